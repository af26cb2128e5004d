"""Uploading, removing and downloading attachments, and the panels that list them."""

from collections.abc import Iterable
from typing import Any

from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.html import format_html
from django.views.decorators.http import require_GET, require_POST

from attestations import uploads
from attestations.attachments import storage
from companies.access import SignedInRequest, allow
from core.errors import Refused
from filings.viewing import Viewing, any_reader, company_staff
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Cell, Page
from rbccalc.formula.wording import join


@allow(company_staff)
@require_POST
def attach(request: SignedInRequest, viewing: Viewing, address: str) -> HttpResponse:
    page_url = _page_url(viewing, address)
    files = request.FILES.getlist("files")
    problems = [] if files else ["Choose a file to attach."]
    for upload in files:
        try:
            storage.attach(viewing.filing, request.user, address, upload)
        except (InputError, Refused) as error:
            problems.append(str(error))
    for problem in dict.fromkeys(problems):
        messages.error(request, f"Not attached. {problem}")
    # A problem is told at the top of the page, so stay there.
    return redirect(page_url if problems else f"{page_url}#attachments")


@allow(company_staff)
@require_POST
def detach(request: SignedInRequest, viewing: Viewing, address: str, file_id: int) -> HttpResponse:
    page_url = _page_url(viewing, address)
    storage.detach(viewing.filing, request.user, address, file_id)
    return redirect(f"{page_url}#attachments")


@allow(any_reader)
@require_GET
def download(request: SignedInRequest, viewing: Viewing, file_id: int) -> FileResponse:
    return uploads.download_from(viewing.snapshot.attachments, file_id)


def page_tool(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    """The panel is below the page's Save buttons, where people would not look."""
    lines = [cell.address.partition(".")[2] for cell in storage.cells_taking_files(page)]
    if not lines or not viewing.can_edit:
        return ""
    link = '<p class="small"><a href="#attachments">Attach files to line {}</a></p>'
    return format_html(link, join(lines, "or"))


def page_panel(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    cells = storage.cells_taking_files(page)
    return _panel(request, viewing, cells, editing=viewing.can_edit) if cells else ""


def whole_panel(request: HttpRequest, viewing: Viewing) -> str:
    pages = blank_for(viewing.filing.year).pages.values()
    cells = [cell for page in pages for cell in storage.cells_taking_files(page)]
    return _panel(request, viewing, cells, editing=False)


def _panel(request: HttpRequest, viewing: Viewing, cells: Iterable[Cell], editing: bool) -> str:
    attached = [each | {"url": _file_url(viewing, each)} for each in viewing.snapshot.attachments]
    questions = [
        (cell, files)
        for cell in cells
        if (files := [each for each in attached if each["address"] == cell.address]) or editing
    ]
    if not questions:
        return ""
    context = {"viewing": viewing, "questions": questions, "editing": editing, "uploads": uploads}
    return render_to_string("attestations/attachments.html", context, request)


def _file_url(viewing: Viewing, attachment: dict[str, Any]) -> str:
    url = reverse("attestations:attachment", args=[viewing.filing.pk, attachment["file"]])
    return f"{url}?version={viewing.version.number}" if viewing.version else url


def _page_url(viewing: Viewing, address: str) -> str:
    cell = blank_for(viewing.filing.year).cells.get(address)
    if cell is None:
        raise Http404
    return viewing.url("filings:page", cell.page)

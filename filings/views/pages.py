"""One page of the blank: shown, filled in and saved."""

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from companies.access import SignedInRequest, allow
from core.errors import Refused
from filings import plugins, rights
from filings.editing import confirm_cells, mark_no_exposure, save_cells
from filings.editor import chrome
from filings.editor.fields import add_last_year, fields_of, sections_of
from filings.editor.progress import next_page
from filings.editor.saving import Posted, read_form, save_form
from filings.editor.shortcuts import shortcut_for
from filings.editor.updates import updates_after
from filings.origins import CARRIED
from filings.viewing import Viewing, any_reader, panels, view_filing
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Page


@allow(any_reader)
@require_GET
def first_page(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    page = next_page(viewing.snapshot)
    return redirect(viewing.url("filings:page", page.id if page else "PR027"))


@allow(any_reader)
@require_http_methods(["GET", "POST"])
def filing_page(request: SignedInRequest, viewing: Viewing, page_id: str) -> HttpResponse:
    page = blank_for(viewing.filing.year).pages.get(page_id)
    if page is None:
        raise Http404
    if request.method == "GET":
        return _show(request, viewing, page)
    rights.require_staff(request.user, viewing.filing)
    posted = read_form(page, request.POST)
    try:
        if not viewing.can_edit:
            raise Refused("This filing has been submitted, so it cannot be changed.")
        save_form(viewing.filing, request.user, posted)
    except Refused as refusal:
        if request.htmx:
            raise
        return _show_refused(request, viewing, posted, refusal)
    if request.htmx:
        revision = request.POST.get("revision", "")
        shown = int(revision) if revision.isdecimal() and len(revision) < 10 else 0
        return HttpResponse(updates_after(viewing, posted, shown))
    if posted.unsaved:
        return _show(request, viewing, page, posted)
    return _follow_button(request, viewing, page)


def _follow_button(request: SignedInRequest, viewing: Viewing, page: Page) -> HttpResponse:
    form, filing = request.POST, viewing.filing
    if page.peril and "no_exposure" in form:
        mark_no_exposure(filing, request.user, [page.peril], form["no_exposure"] == "mark")
    if "confirm" in form:
        confirm_cells(filing, request.user, form["confirm"].split())
    if page.peril and form.get("no_exposure") == "mark":
        messages.success(request, f"Marked as having no {page.peril.name} exposure.")
        return redirect(_url_after(viewing, page))
    if "continue" in form:
        messages.success(request, f"{page.id} is saved.")
        return redirect(_url_after(viewing, page))
    if "shortcut" in form:
        return _take_shortcut(request, viewing, page)
    messages.success(request, "Saved.")
    cell = form.get("keep") or form.get("take")
    return redirect(viewing.url("filings:page", page.id) + (f"#{cell}" if cell else ""))


def _take_shortcut(request: SignedInRequest, viewing: Viewing, page: Page) -> HttpResponse:
    url, shortcut = viewing.url("filings:page", page.id), shortcut_for(viewing, page)
    if shortcut is None:
        messages.info(request, "Nothing was filled in, because that section already has answers.")
        return redirect(url)
    empty = dict.fromkeys(shortcut.cells, "")
    save_cells(viewing.filing, request.user, shortcut.cells, seen=empty, keep_the_rest=True)
    return redirect(f"{url}#{next(iter(shortcut.cells))}")


def _url_after(viewing: Viewing, page: Page) -> str:
    if following := next_page(viewing.snapshot, after=page):
        return viewing.url("filings:page", following.id)
    return viewing.url("filings:findings" if viewing.snapshot.open_findings else "filings:overview")


def _show_refused(
    request: SignedInRequest, viewing: Viewing, posted: Posted, refusal: Refused
) -> HttpResponse:
    for address in posted.changes:
        posted.hold(address, refusal.message)
    # The filing may have been submitted a moment ago, so look at it afresh.
    response = _show(request, view_filing(request.user, viewing.filing.pk), posted.page, posted)
    response.status_code = 409
    return response


def _show(
    request: SignedInRequest, viewing: Viewing, page: Page, posted: Posted | None = None
) -> HttpResponse:
    unsaved = posted.unsaved if posted else {}
    result = viewing.snapshot.result
    fields = fields_of(
        viewing, page, editable=viewing.can_edit, unsaved=unsaved if viewing.can_edit else None
    )
    if viewing.can_edit and (earlier := viewing.last_year()):
        add_last_year(fields.values(), earlier.snapshot.result)
    for notes in plugins.cell_notes:
        for address, badge in notes(viewing, page).items():
            if address in fields:
                fields[address].badges.append(badge)
    origins = {address: each.origin for address, each in fields.items() if each.origin}
    context = {
        "viewing": viewing,
        "page": page,
        "editing": viewing.can_edit,
        "sections": sections_of(page, fields, result),
        "unsaved": [(fields[address].cell, each) for address, each in unsaved.items()],
        "put_away": page.id not in result.applicable and not page.supplementary,
        "facts": page.peril and result.perils[page.peril.key],
        "carried": [at for at, origin in origins.items() if origin.source.kind == CARRIED],
        "shortcut": shortcut_for(viewing, page),
        "sources": {each.source: None for each in origins.values() if each.source.kind != CARRIED},
        "page_list": chrome.page_list(viewing, page),
        "page_findings": chrome.page_findings(viewing, page),
        "tools": panels(plugins.page_tools, request, viewing, page),
        "panels": panels(plugins.page_panels, request, viewing, page),
    }
    return render(request, "filings/page.html", context)

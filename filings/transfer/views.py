"""The import and export pages."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.template.defaultfilters import pluralize
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from companies.access import SignedInRequest, allow
from core.errors import Refused
from core.files import download
from core.forms import add_problems
from core.limits import limit_rate
from core.paging import page_of
from filings.transfer import importing
from filings.transfer.exporting import export
from filings.transfer.last_year import carried_cells
from filings.transfer.models import Import, Stage
from filings.transfer.plans import by_page, changes_made, plan_for
from filings.viewing import Viewing, any_reader, company_staff
from rbccalc.documents import WRITERS
from rbccalc.documents.reading import MAX_FILING_BYTES
from rbccalc.errors import InputError
from rbccalc.formula.wording import join

UPLOADS_A_MINUTE = 60


class UploadForm(forms.Form):
    file = forms.FileField(
        label="Filing file",
        help_text="A workbook (.xlsx), CSV or JSON, of up to 5 MB.",
        error_messages={"required": "Choose a file to import."},
    )


def own_import(request: SignedInRequest, filing_id: int, import_id: int) -> dict[str, Any]:
    viewing = company_staff(request, filing_id)["viewing"]
    return {"viewing": viewing, "incoming": get_object_or_404(viewing.filing.imports, pk=import_id)}


@allow(any_reader)
@require_GET
def files(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    return _files_page(request, viewing, UploadForm())


@allow(any_reader)
@require_GET
def export_file(request: SignedInRequest, viewing: Viewing, suffix: str) -> FileResponse:
    if suffix not in WRITERS:
        raise Http404
    return download(*export(viewing, suffix))


@allow(company_staff)
@require_http_methods(["GET", "POST"])
def upload(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    if request.method == "GET":
        return redirect("transfer:files", viewing.filing.pk)
    limit_rate(f"import:{request.user.pk}", limit=UPLOADS_A_MINUTE)
    form = UploadForm(request.POST, request.FILES)
    if form.is_valid():
        file = form.cleaned_data["file"]
        content = file.read(MAX_FILING_BYTES + 1)
        try:
            return redirect(
                importing.preview_file(viewing.filing, request.user, file.name, content)
            )
        except InputError as error:
            add_problems(form, error)
    return _files_page(request, viewing, form, status=422)


@allow(company_staff)
@require_POST
def last_year(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    return redirect(importing.preview_last_year(viewing.filing, request.user))


@allow(own_import)
@require_http_methods(["GET", "POST"])
def preview(request: SignedInRequest, viewing: Viewing, incoming: Import) -> HttpResponse:
    empty_the_rest = request.GET.get("rest") == "empty"
    if request.method == "GET":
        return _import_page(request, viewing, incoming, empty_the_rest)
    try:
        importing.apply_import(
            incoming,
            request.user,
            seal=request.POST.get("seal", ""),
            empty_the_rest=empty_the_rest,
            mismatch_accepted="accept_mismatch" in request.POST,
        )
    except (InputError, Refused) as error:
        # Otherwise it is a second click on the same button.
        if incoming.stage != Stage.APPLIED:
            return _import_page(request, viewing, incoming, empty_the_rest, error)
    return redirect(incoming)


@allow(own_import)
@require_POST
def undo(request: SignedInRequest, viewing: Viewing, incoming: Import) -> HttpResponse:
    try:
        restored, left = importing.undo_import(incoming, request.user)
    except Refused as error:
        if incoming.stage != Stage.UNDONE:
            return _import_page(request, viewing, incoming, False, error)
    else:
        count = len(restored)
        messages.success(request, f"Undid the {incoming}: {count} cell{pluralize(count)} put back.")
        if left:
            messages.warning(request, f"Changed since, and so left as they are: {join(left)}.")
    return redirect("transfer:files", viewing.filing.pk)


def _files_page(
    request: SignedInRequest, viewing: Viewing, form: UploadForm, status: int = 200
) -> HttpResponse:
    context: dict[str, Any] = {"viewing": viewing, "form": form}
    if viewing.can_edit:
        context["carried"] = carried_cells(viewing.filing)
    if viewing.is_staff:
        made = viewing.filing.imports.exclude(stage=Stage.PREVIEWED).select_related("actor")
        context["imports"] = page_of(request, made, 20)
    return render(request, "filings/transfer/files.html", context, status=status)


def _import_page(
    request: SignedInRequest,
    viewing: Viewing,
    incoming: Import,
    empty_the_rest: bool,
    error: Exception | None = None,
) -> HttpResponse:
    filing = viewing.filing
    context = {"viewing": viewing, "incoming": incoming, "error": error}
    if incoming.stage == Stage.PREVIEWED:
        plan = plan_for(filing, incoming, empty_the_rest=empty_the_rest)
        template, changes = "preview.html", plan.changes
        context |= {"plan": plan, "empty_the_rest": empty_the_rest}
    else:
        template, changes = "applied.html", changes_made(filing, incoming)
    context["pages"] = by_page(filing.year, changes)
    status = 200 if error is None else 409 if isinstance(error, Refused) else 422
    return render(request, f"filings/transfer/{template}", context, status=status)

"""The import's pages: files, mapping, questions and preview."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from companies.access import SignedInRequest, allow, signed_in
from core.errors import Refused
from core.files import download
from core.forms import posted
from filings.modelling import samples
from filings.modelling.models import LossImport
from filings.modelling.pages import LossPage, loss_pages
from filings.modelling.sources import import_behind
from filings.modelling.tower.storage import carried_from, current_tower
from filings.modelling.views.access import staff_on_import, staff_on_page
from filings.modelling.wizard import importing
from filings.modelling.wizard.filling import fill, previewed_pages
from filings.modelling.wizard.forms import FilesForm, MappingForm
from filings.modelling.wizard.previewing import preview_context
from filings.modelling.wizard.questions import Questions
from filings.viewing import Viewing
from rbccalc.catloss.layouts import TABLE_KINDS
from rbccalc.catloss.terms import PERILS
from rbccalc.formula.wording import join


@allow(staff_on_page)
def start(request: SignedInRequest, viewing: Viewing, page: LossPage) -> HttpResponse:
    filing, user = viewing.filing, request.user
    if not viewing.can_edit:
        return _closed(request, viewing, page)
    origins = viewing.snapshot.origins
    own = import_behind(filing.pk, origins, page)
    base = loss_pages(filing.year)[page.peril.page]
    earlier = {"own": own, "base": page.increase and import_behind(filing.pk, origins, base)}
    form = FilesForm()
    if request.method == "POST":
        if "sample" in request.POST and settings.DEMO:
            return redirect(samples.import_sample(filing, user, page))
        if original := earlier.get(request.POST.get("reuse", "")):
            return redirect(importing.reuse(original, user, page))
        form = FilesForm(request.POST, request.FILES)
        if form.is_valid():
            return redirect(importing.start_import(filing, user, page, *form.stored()))
    unfinished = filing.loss_imports.filter(page=page.id, applied=None)[:5]
    treaties = current_tower(filing).for_peril(page.peril.key).treaties
    context = {"form": form, "earlier": earlier, "unfinished": unfinished, "treaties": treaties}
    return _step(request, "start", viewing, page, context, failed=bool(form.errors))


@allow(staff_on_import)
def show(request: SignedInRequest, viewing: Viewing, loss_import: LossImport) -> HttpResponse:
    """Whichever step the import has reached."""
    page, job = loss_import.loss_page, loss_import.job
    if loss_import.applied or not viewing.can_edit:
        return _closed(request, viewing, page, loss_import)
    if request.method == "POST":
        return _act(request, viewing, loss_import)
    context: dict[str, Any] = {"loss_import": loss_import}
    if job and (job.is_active or (job.can_retry and loss_import.unread)):
        context["computing"] = not loss_import.unread
        return _step(request, "working", viewing, page, context)
    if unread := loss_import.unread:
        if not unread[0].problems:
            return redirect("modelling:mapping", viewing.filing.pk, loss_import.pk, unread[0].pk)
        return _step(request, "unreadable", viewing, page, context | {"file": unread[0]})
    if not loss_import.preview:
        return redirect("modelling:questions", viewing.filing.pk, loss_import.pk)
    return _step(request, "preview", viewing, page, context | preview_context(loss_import))


def _act(request: SignedInRequest, viewing: Viewing, loss_import: LossImport) -> HttpResponse:
    sent, user = request.POST, request.user
    page_url = viewing.url("filings:page", loss_import.page)
    try:
        if "discard" in sent:
            importing.discard(loss_import, user)
            return redirect("modelling:start", viewing.filing.pk, loss_import.page)
        if "fill" in sent:
            job_id, revision = _number(sent["fill"]), _number(sent.get("revision"))
            fill(loss_import, user, job_id=job_id, revision=revision)
            filled = join(page.id for page in previewed_pages(loss_import))
            messages.success(request, f"Filled {filled} from {loss_import}.")
            return redirect(page_url)
        if "remove" in sent:
            importing.remove_model(loss_import, user, _number(sent["remove"]))
        elif "again" in sent and loss_import.preview:
            importing.compute(loss_import, user, loss_import.answers)
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect(loss_import)


@allow(staff_on_import)
@require_POST
def control_job(
    request: SignedInRequest, viewing: Viewing, loss_import: LossImport, action: str
) -> HttpResponse:
    with importing.changing(loss_import, request.user):
        job = loss_import.job
        if job and action == "cancel":
            job.cancel()
        elif job and job.can_retry:
            job.retry()
    return redirect(loss_import)


@allow(staff_on_import)
def files(request: SignedInRequest, viewing: Viewing, loss_import: LossImport) -> HttpResponse:
    if loss_import.applied or not viewing.can_edit:
        return redirect(loss_import)
    replacing = _number(request.GET.get("replace"))
    form = FilesForm(request.POST, request.FILES) if request.method == "POST" else FilesForm()
    if form.is_valid():
        importing.put_files(loss_import, request.user, *form.stored(), replacing)
        return redirect(loss_import)
    context = {"loss_import": loss_import, "form": form, "replacing": replacing}
    return _step(request, "files", viewing, loss_import.loss_page, context, bool(form.errors))


@allow(staff_on_import)
def mapping(
    request: SignedInRequest, viewing: Viewing, loss_import: LossImport, file_id: int
) -> HttpResponse:
    file = get_object_or_404(loss_import.files, pk=file_id)
    if loss_import.applied or not viewing.can_edit or not file.head:
        return redirect(loss_import)
    kind = request.GET.get("kind") or file.mapping.get("kind") or file.survey.get("kind", "years")
    if kind not in TABLE_KINDS:
        raise Http404
    form = MappingForm(file, kind, posted(request))
    if form.is_valid():
        importing.map_columns(file, request.user, kind, form.headers)
        return redirect(loss_import)
    context = {"loss_import": loss_import, "file": file, "form": form, "kinds": TABLE_KINDS}
    return _step(request, "mapping", viewing, loss_import.loss_page, context, bool(form.errors))


@allow(staff_on_import)
def questions(request: SignedInRequest, viewing: Viewing, loss_import: LossImport) -> HttpResponse:
    if loss_import.applied or not viewing.can_edit or loss_import.unread:
        return redirect(loss_import)
    page, tower = loss_import.loss_page, current_tower(viewing.filing)
    asked = Questions(loss_import, tower, posted(request))
    if answers := asked.answers():
        importing.compute(loss_import, request.user, answers)
        return redirect(loss_import)
    context = {
        "loss_import": loss_import,
        "questions": asked,
        "treaties": tower.for_peril(page.peril.key).treaties,
        "carried_from": carried_from(viewing.filing),
        "can_blend": len(loss_import.runs) < importing.MOST_MODELS,
    }
    return _step(request, "questions", viewing, page, context, asked.has_errors)


@signed_in
@require_safe
def sample(request: SignedInRequest, peril: str) -> HttpResponseBase:
    if peril not in PERILS:
        raise Http404
    return download(samples.sample_table(peril), samples.sample_name(peril))


def _step(
    request: SignedInRequest,
    name: str,
    viewing: Viewing,
    page: LossPage,
    context: dict[str, Any],
    failed: bool = False,
) -> HttpResponse:
    title = viewing.snapshot.result.blank.pages[page.id].short_title
    context = context | {"viewing": viewing, "page": page, "page_name": title, "step": name}
    return render(request, f"filings/modelling/{name}.html", context, status=422 if failed else 200)


def _closed(
    request: SignedInRequest, viewing: Viewing, page: LossPage, done: LossImport | None = None
) -> HttpResponse:
    if done and done.applied:
        messages.info(request, f"{page.id} has already been filled from {done}.")
    else:
        messages.warning(request, "This filing has been submitted, so its pages cannot be filled.")
    return redirect(viewing.url("filings:page", page.id))


def _number(text: object) -> int:
    """Zero, which names nothing, for anything that is not a number."""
    return int(text) if isinstance(text, str) and text.isdecimal() and len(text) < 10 else 0

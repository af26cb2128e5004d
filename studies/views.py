"""The catalog, the form that starts a run, and a run's pages and downloads."""

from itertools import groupby
from uuid import UUID

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from companies.access import SignedInRequest, role_holder
from core.errors import Refused
from core.files import download
from core.jobs import Job
from core.paging import page_of
from rbccalc.errors import InputError
from rbccalc.extras import install_advice
from studies import runs
from studies.access import run_or_404, run_owner
from studies.exports.facts import run_facts
from studies.exports.pdf import PDF_NAME, request_pdf
from studies.exports.workbook import report_workbook
from studies.forms import RunForm, default_form
from studies.models import Run
from studies.owners import owners_for
from studies.study import Study, all_studies

RUNS_A_PAGE = 25


@role_holder
@require_safe
def home(request: SignedInRequest) -> HttpResponse:
    studies = all_studies().values()
    listed = Run.objects.visible_to(request.user).defer("settings_json", "result_json")
    listed = listed.select_related("job", "state", "company", "created_by")
    context = {
        "topics": [(topic, list(each)) for topic, each in groupby(studies, lambda s: s.topic)],
        "advice": "" if all(study.available for study in studies) else install_advice(),
        "page": page_of(request, listed, RUNS_A_PAGE),
    }
    return render(request, "studies/home.html", context)


@role_holder
@require_http_methods(["GET", "HEAD", "POST"])
def start(request: SignedInRequest, kind: str) -> HttpResponse:
    study = all_studies().get(kind)
    if study is None:
        raise Http404
    if not study.available:
        context = {"study": study, "advice": install_advice()}
        return render(request, "studies/start.html", context)
    form = _form(request, study)
    if form.is_valid():
        try:
            return redirect(form.start(kind))
        except InputError as error:
            form.add_problems(error.problems)
        except Refused as refusal:
            form.add_problems([refusal.message])
    context = {"study": study, "form": form, "lost_files": form.is_bound and bool(request.FILES)}
    return render(request, "studies/start.html", context)


def _form(request: SignedInRequest, study: Study) -> RunForm:
    earlier = _earlier_run(request, study)
    if request.method != "POST":
        form = study.form(user=request.user, earlier=earlier)
        form.prefill(request.GET)
        return form
    if "one_click" not in request.POST:
        return study.form(request.POST, request.FILES, user=request.user, earlier=earlier)
    if len(owners_for(request.user)) == 1:
        return default_form(study, request.user, **study.one_click_settings)
    # Someone with several roles must choose who will see the run.
    return study.form(user=request.user, initial=dict(study.one_click_settings))


def _earlier_run(request: SignedInRequest, study: Study) -> Run | None:
    if "earlier" not in request.GET:
        return None
    try:
        earlier = run_or_404(request.user, UUID(request.GET["earlier"]))
    except ValueError:
        raise Http404 from None
    if earlier.kind != study.kind:
        raise Http404
    return earlier


@run_owner
@require_safe
def run_page(request: SignedInRequest, run: Run, slug: str = "") -> HttpResponse:
    if not run.is_done:
        return render(request, "studies/run.html", {"run": run})
    pages = run.study.report(run).pages
    shown = next((page for page in pages if slug in ("", page.slug)), None)
    if shown is None:
        raise Http404
    return render(request, "studies/run.html", {"run": run, "pages": pages, "shown": shown})


@run_owner
@require_POST
def cancel(request: SignedInRequest, run: Run) -> HttpResponse:
    runs.cancel_run(request.user, run)
    return redirect(run)


@run_owner
@require_POST
def retry(request: SignedInRequest, run: Run) -> HttpResponse:
    runs.retry_run(request.user, run)
    return redirect(run)


@run_owner
@require_POST
def repeat(request: SignedInRequest, run: Run) -> HttpResponse:
    return redirect(runs.repeat_run(request.user, run))


@run_owner
@require_POST
def delete(request: SignedInRequest, run: Run) -> HttpResponse:
    runs.delete_run(request.user, run)
    messages.success(request, f"{run.name} was deleted.")
    return redirect("studies:home")


@run_owner
@require_safe
def workbook(request: SignedInRequest, run: Run) -> HttpResponseBase:
    _require_done(run)
    content = report_workbook(run.name, run_facts(run), run.study.report(run))
    return download(content, _file_name(run, "xlsx"))


@run_owner
@require_http_methods(["GET", "HEAD", "POST"])
def pdf(request: SignedInRequest, run: Run) -> HttpResponse:
    _require_done(run)
    if request.method == "POST":
        request_pdf(run)
        return redirect("studies:pdf", run.pk)
    made = run.pdf_job is not None and run.pdf_job.status == Job.Status.DONE
    return render(request, "studies/pdf.html", {"run": run, "pdf": made and run.output(PDF_NAME)})


@run_owner
@require_safe
def file(request: SignedInRequest, run: Run, file_id: int) -> HttpResponseBase:
    found = get_object_or_404(run.files.select_related("stored"), pk=file_id)
    is_report = (found.role, found.name) == (found.OUTPUT, PDF_NAME)
    return download(found.stored, _file_name(run, "pdf") if is_report else found.name)


def _require_done(run: Run) -> None:
    if not run.is_done:
        raise Refused("This run has no result to export yet.")


def _file_name(run: Run, suffix: str) -> str:
    return f"{slugify(run.name) or run.kind}.{suffix}"

"""Companies from and to a spreadsheet."""

from django.contrib import messages
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render

from companies import loading
from companies.access import SignedInRequest, administrator
from companies.administration.forms import UploadForm
from core.errors import Refused
from core.files import StoredFile, download, safe_name, store
from core.forms import errors_on, posted
from core.paging import page_of
from rbccalc.errors import InputError
from rbccalc.tabular.source import SMALL_FILE_BYTES

# In the session, not the address: the same store holds filings' attachments.
UPLOAD = "companies_upload"


@administrator
def upload(request: SignedInRequest) -> HttpResponse:
    form = UploadForm(posted(request), request.FILES or None)
    if form.is_valid():
        file = form.cleaned_data["file"]
        content = file.read(SMALL_FILE_BYTES + 1)
        with errors_on(form):
            loading.plan_load(content, safe_name(file.name))
            request.session[UPLOAD] = store(file.name, content).pk
            return redirect("companies:load_preview")
    return render(request, "companies/load.html", {"form": form})


@administrator
def preview(request: SignedInRequest) -> HttpResponse:
    file = StoredFile.objects.filter(pk=request.session.get(UPLOAD, 0)).first()
    if file is None:
        return redirect("companies:load")
    if request.method == "POST":
        return _apply(request, file)
    plan = loading.plan_load(file.read(), file.name)
    context = {"plan": plan, "page": page_of(request, plan.companies, 100)}
    return render(request, "companies/load_preview.html", context)


def _apply(request: SignedInRequest, file: StoredFile) -> HttpResponse:
    fingerprint = request.POST.get("fingerprint", "")
    try:
        plan = loading.load(file.read(), file.name, fingerprint, request.user)
    except (Refused, InputError) as error:
        messages.error(request, f"Nothing was loaded. {error}")
        return redirect("companies:load_preview")
    del request.session[UPLOAD]
    messages.success(request, f"Loaded {file}: {plan.added:,} added, {plan.changed:,} changed.")
    return redirect("companies:companies")


@administrator
def export(request: SignedInRequest) -> HttpResponseBase:
    return download(loading.companies_csv(), "companies.csv")

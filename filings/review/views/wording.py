"""The administrator's page for the certification's wording."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_http_methods, require_POST

from companies.access import SignedInRequest, administrator
from core.forms import add_problems, posted
from filings.certification import DEFAULT_WORDING
from filings.models import CertificationWording
from filings.review.forms import WordingForm
from filings.review.wording import remove_wording, set_wording
from filings.season import current_year
from rbccalc.errors import InputError


@administrator
@require_http_methods(["GET", "POST"])
def wordings(request: SignedInRequest, wording_id: int | None = None) -> HttpResponse:
    listed = CertificationWording.objects.select_related("state")
    initial: dict[str, object] = {"year": current_year()}
    if wording_id is not None:
        wording = get_object_or_404(listed, pk=wording_id)
        initial = {"year": wording.year, "state": wording.state, "text": wording.text}
    form = WordingForm(posted(request), initial=initial)
    if form.is_valid():
        try:
            set_wording(request.user, **form.cleaned_data)
        except InputError as error:
            add_problems(form, error, "text")
        else:
            messages.success(request, "Saved. Signers see this wording from now on.")
            return redirect("review:wordings")
    context = {"form": form, "wordings": listed, "default": DEFAULT_WORDING}
    status = 422 if form.errors else 200
    return render(request, "filings/review/wordings.html", context, status=status)


@administrator
@require_POST
def remove(request: SignedInRequest, wording_id: int) -> HttpResponse:
    remove_wording(request.user, get_object_or_404(CertificationWording, pk=wording_id))
    messages.success(request, "Removed. Versions already certified keep their wording.")
    return redirect("review:wordings")

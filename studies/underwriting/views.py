"""Saving capped factors as a set, and the example files."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods, require_safe

from companies.access import SignedInRequest, role_holder
from core.errors import Refused
from core.files import download
from core.forms import add_problems, posted
from filings.capital.models import LONGEST_NAME
from rbccalc.errors import InputError
from rbccalc.underwriting.company_list import company_list_template
from rbccalc.underwriting.example import schedule_p_template
from studies.access import run_owner
from studies.models import Run
from studies.underwriting.capping import save_capped_set


class NameForm(forms.Form):
    name = forms.CharField(
        label="Name of the factor set",
        max_length=LONGEST_NAME,
        help_text="It is shown wherever the set is used.",
    )


@run_owner
@require_http_methods(["GET", "HEAD", "POST"])
def save_set(request: SignedInRequest, run: Run) -> HttpResponse:
    if run.kind != "capping":
        raise Http404
    form = NameForm(posted(request))
    if form.is_valid():
        try:
            saved = save_capped_set(request.user, run, form.cleaned_data["name"])
        except InputError as error:
            add_problems(form, error, "name")
        except Refused as refusal:
            form.add_error("name", refusal.message)
        else:
            messages.success(request, "The factor set is saved. Impact studies now offer it.")
            return redirect(saved)
    return render(request, "studies/underwriting/save.html", {"run": run, "form": form})


@role_holder
@require_safe
def schedule_p_example(request: SignedInRequest) -> HttpResponseBase:
    return download(schedule_p_template(), "schedule-p.csv")


@role_holder
@require_safe
def company_list_example(request: SignedInRequest) -> HttpResponseBase:
    return download(company_list_template(), "companies.csv")

"""The home page: what each of a person's companies has to do, and by when."""

from typing import Any

from django import forms
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.utils import timezone
from django.views.decorators.http import require_GET, require_POST

from companies.access import SignedInRequest, roles_of, signed_in, staff_of_company
from companies.models import Company
from filings import lifecycle, plugins
from filings.models import Filing
from filings.season import current_year
from filings.viewing import Viewing, panels
from rbccalc.errors import InputError
from rbccalc.formula.edition import reporting_years


class StartForm(forms.Form):
    year = forms.IntegerField()


@signed_in
@require_GET
def home(request: SignedInRequest) -> HttpResponse:
    roles = roles_of(request.user)
    if roles.is_administrator:
        return redirect("companies:overview")
    companies = Company.objects.filter(pk__in=list(roles.companies)).select_related("state")
    context = {
        "companies": [_standing(request, company) for company in companies],
        "panels": panels(plugins.home_panels, request),
    }
    return render(request, "filings/home.html", context)


@staff_of_company
@require_POST
def start(request: SignedInRequest, company: Company) -> HttpResponse:
    form = StartForm(request.POST)
    if not form.is_valid():
        raise InputError("Choose the reporting year.")
    try:
        filing = lifecycle.start(company, form.cleaned_data["year"], request.user)
    except lifecycle.AlreadyStarted as started:
        filing = started.filing
    return redirect(filing)


def _standing(request: SignedInRequest, company: Company) -> dict[str, Any]:
    season = current_year()
    filings = list(company.filings.select_related("state", "latest_version"))
    started = {filing.year for filing in filings}
    due = company.state.due_date(season)
    return {
        "company": company,
        "to_start": season not in started and company.active and season,
        "due": due,
        "days_left": (due - timezone.localdate()).days,
        "current": [_row(request, each) for each in filings if each.is_open or each.year >= season],
        "earlier": [each for each in filings if not each.is_open and each.year < season],
        "other_years": [
            year for year in reversed(reporting_years()) if year not in (*started, season)
        ],
    }


def _row(request: SignedInRequest, filing: Filing) -> dict[str, Any]:
    viewing = Viewing(request.user, filing, None if filing.is_open else filing.latest_version)
    is_first_draft = filing.latest_version_id is None
    openings = filter(None, (opening(viewing) for opening in plugins.opening))
    return {
        "viewing": viewing,
        "url": next(openings, filing.get_absolute_url()),
        "to_certify": viewing.is_signer and is_first_draft and not viewing.snapshot.open_findings,
        "days_left": (filing.due - timezone.localdate()).days,
    }

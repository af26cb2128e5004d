"""The overview, the log and the settings."""

from typing import Any

from django.conf import settings
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse

from companies import log
from companies.access import SignedInRequest, administrator
from companies.administration.forms import SettingsForm
from companies.administration.pages import form_page, search_of
from companies.directory import save_settings
from companies.models import Company, CompanyRole, Invitation, Role, SiteSettings, State, User
from companies.people import administrators
from core.files import download
from core.forms import errors_on, posted
from core.mail import OutgoingMail
from core.paging import page_of
from rbccalc.tabular.writers import write_csv


def companies_without_signer() -> QuerySet[Company]:
    signers = CompanyRole.objects.filter(role=Role.SIGNER, user__is_active=True)
    return Company.objects.filter(active=True).exclude(pk__in=signers.values("company_id"))


def states_without_reviewer() -> QuerySet[State]:
    """Of those in which an active company is domiciled."""
    domiciles = Company.objects.filter(active=True).values("state_id")
    return State.objects.filter(pk__in=domiciles).exclude(reviewer_roles__user__is_active=True)


def told(events: Any) -> list[tuple[Any, str]]:
    return [(event, log.sentence(event)) for event in events]


@administrator
def overview(request: SignedInRequest) -> HttpResponse:
    companies = Company.objects.filter(active=True).count()
    no_signer, no_reviewer = companies_without_signer().count(), states_without_reviewer().count()
    done = {
        "settings": bool(SiteSettings.current().organization),
        "mail": settings.MAIL_IS_SET_UP,
        "companies": companies > 0,
        "reviewers": companies > 0 and not no_reviewer,
        "signers": companies > 0 and not no_signer,
        "two_factor": SiteSettings.current().require_two_factor,
        "deputy": administrators().count() > 1,
    }
    context = {
        "done": done,
        "steps_done": sum(done.values()),
        "companies": companies,
        "no_signer": no_signer,
        "no_reviewer": no_reviewer,
        "people": User.objects.filter(is_active=True).count(),
        "invited": Invitation.objects.filter(user__is_active=True).count(),
        "stuck_mail": OutgoingMail.objects.filter(attempts__gt=1).count(),
        "entries": told(log.entries()[:6]),
    }
    return render(request, "companies/overview.html", context)


@administrator
def log_page(request: SignedInRequest) -> HttpResponseBase:
    chain = log.SIGN_INS if request.GET.get("show") == log.SIGN_INS else log.CHANGES
    found = log.entries(chain, search_of(request))
    if request.GET.get("format") == "csv":
        rows = [
            (each.number, each.at.isoformat(), each.actor_label, log.sentence(each), each.hash)
            for each in found.iterator()
        ]
        return download(write_csv(("Number", "When", "Who", "What", "Hash"), rows), "log.csv")
    page = page_of(request, found)
    context = {"page": page, "entries": told(page), "sign_ins": chain == log.SIGN_INS}
    return render(request, "companies/log.html", context)


@administrator
def settings_page(request: SignedInRequest) -> HttpResponse:
    form = SettingsForm(posted(request), initial=vars(SiteSettings.current()))
    if form.is_valid():
        with errors_on(form):
            save_settings(form.cleaned_data, request.user)
            messages.success(request, "The settings are saved.")
            return redirect("companies:overview")
    return form_page(request, form, "Settings", "Save", reverse("companies:overview"))

"""People and their roles."""

from typing import Any

from django.contrib import messages
from django.db import transaction
from django.db.models import Q
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST

from companies import invitations, log, people
from companies.access import SignedInRequest, administrator
from companies.administration import forms
from companies.administration.pages import form_page, search_of
from companies.administration.site_views import told
from companies.models import Company, State, User
from companies.signin.two_factor import has_two_factor, people_without_two_factor
from core.errors import Refused
from core.forms import errors_on, posted
from core.paging import page_of

ACTIONS = {
    "deactivate": (people.deactivate, "{} is deactivated and signed out."),
    "reactivate": (people.reactivate, "{} can sign in again."),
    "reset-two-factor": (people.reset_two_factor, "Two-factor sign-in is reset for {}."),
    "remove-administrator": (people.remove_administrator, "{} is no longer an administrator."),
}


@administrator
def people_list(request: SignedInRequest) -> HttpResponse:
    views = {
        "invited": User.objects.filter(is_active=True, invitation__isnull=False),
        "administrators": people.administrators(),
        "no-two-factor": people_without_two_factor(),
        "deactivated": User.objects.filter(is_active=False),
    }
    found = views.get(request.GET.get("show", ""), User.objects.all())
    if search := search_of(request):
        found = found.filter(Q(name__icontains=search) | Q(email__icontains=search))
    found = found.select_related("invitation").prefetch_related(
        "company_roles__company", "reviewer_roles__state"
    )
    return render(request, "companies/people.html", {"page": page_of(request, found)})


@administrator
def person_page(request: SignedInRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=person_id)
    context = {
        "person": person,
        "company_roles": person.company_roles.select_related("company").order_by("company__name"),
        "reviewer_roles": person.reviewer_roles.select_related("state").order_by("state__name"),
        "has_two_factor": has_two_factor(person),
        "entries": told(log.entries().filter(data__person__endswith=f"({person.email})")[:10]),
    }
    return render(request, "companies/person.html", context)


@administrator
def rename(request: SignedInRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=person_id)
    form = forms.NameForm(posted(request), initial={"name": person.name})
    back = reverse("companies:person", args=[person.pk])
    if form.is_valid():
        people.rename(person, form.cleaned_data["name"], request.user)
        return redirect(back)
    return form_page(request, form, f"Rename {person}", "Save", back)


@administrator
def grant(request: SignedInRequest, **where: Any) -> HttpResponse:
    """Opened from the list of people, or from a person, a company or a state."""
    settled, title, back = _origin(**where)
    form = forms.GrantForm(posted(request), **settled)
    if form.is_valid():
        with errors_on(form):
            person, link = _grant(form.cleaned_data, request.user)
            if link:
                return _show_link(request, person, link, back)
            invited = "" if form.cleaned_data["person"] else " An invitation is on its way."
            messages.success(request, f"{person} has the role.{invited}")
            return redirect(back)
    lines = [] if "person" in settled else ["Someone new to the site gets an invitation."]
    return form_page(request, form, title, "Give the role", back, lines=lines)


def _origin(
    person_id: int | None = None, company_id: int | None = None, code: str = ""
) -> tuple[dict[str, Any], str, str]:
    """What is already settled, the page's title, and the page to go back to."""
    if person_id is not None:
        person = get_object_or_404(User, pk=person_id)
        back = reverse("companies:person", args=[person.pk])
        return {"person": person}, f"Give {person} a role", back
    if company_id is not None:
        company = get_object_or_404(Company, pk=company_id)
        back = reverse("companies:company", args=[company.pk])
        return {"company": company}, f"Add a person at {company}", back
    if code:
        state = get_object_or_404(State, code=code)
        back = reverse("companies:state", args=[code])
        return {"state": state}, f"Add a reviewer for {state}", back
    return {}, "Add a person", reverse("companies:people")


@transaction.atomic
def _grant(values: dict[str, Any], actor: User) -> tuple[User, str]:
    person, link = values["person"], ""
    if person is None:
        person, link = people.add_person(values["email"], values["name"], actor)
    if values["role"] == forms.ADMINISTRATOR:
        people.grant_administrator(person, actor)
    elif values["role"] == forms.REVIEWER:
        people.grant_reviewer_role(person, values["state"], actor)
    else:
        people.grant_company_role(person, values["company"], values["role"], actor)
    return person, link


def _show_link(request: SignedInRequest, person: User, link: str, back: str) -> HttpResponse:
    context = {"person": person, "link": link, "back": back, "days": invitations.DAYS_VALID}
    return render(request, "companies/invitation_link.html", context)


@administrator
@require_POST
def invite_again(request: SignedInRequest, person_id: int) -> HttpResponse:
    person = get_object_or_404(User, pk=person_id)
    back = reverse("companies:person", args=[person.pk])
    if link := invitations.invite(person, request.user):
        return _show_link(request, person, link, back)
    messages.success(request, f"A new invitation is on its way to {person.email}.")
    return redirect(back)


@administrator
@require_POST
def act(request: SignedInRequest, person_id: int, action: str) -> HttpResponse:
    person = get_object_or_404(User, pk=person_id)
    if action not in ACTIONS:
        raise Http404
    change, done = ACTIONS[action]
    try:
        change(person, request.user)
        messages.success(request, done.format(person))
    except Refused as error:
        messages.error(request, error.message)
    return redirect("companies:person", person.pk)


@administrator
@require_POST
def remove_role(request: SignedInRequest, person_id: int, role_id: int, held: str) -> HttpResponse:
    person = get_object_or_404(User, pk=person_id)
    if role := getattr(person, held).filter(pk=role_id).first():
        people.remove_role(role, request.user)
        messages.success(request, f"{person} no longer has the role: {role}.")
    return redirect("companies:person", person.pk)

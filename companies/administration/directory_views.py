"""Companies, groups and states."""

from django.contrib import messages
from django.db.models import Count, Exists, OuterRef, Q
from django.forms.models import model_to_dict
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse

from companies import directory
from companies.access import SignedInRequest, administrator
from companies.administration import forms
from companies.administration.pages import form_page, search_of
from companies.administration.site_views import companies_without_signer, states_without_reviewer
from companies.models import Company, Group, ReviewerRole, State
from core.forms import errors_on, posted
from core.paging import page_of


@administrator
def company_list(request: SignedInRequest) -> HttpResponse:
    lacking = companies_without_signer().filter(pk=OuterRef("pk"))
    found = Company.objects.select_related("state", "group").annotate(no_signer=Exists(lacking))
    if search := search_of(request):
        found = found.filter(Q(name__icontains=search) | Q(code__startswith=search))
    if state := request.GET.get("state"):
        found = found.filter(state__code=state)
    if request.GET.get("show") == "no-signer":
        found = found.filter(no_signer=True)
    context = {"page": page_of(request, found), "states": State.objects.all()}
    return render(request, "companies/companies.html", context)


@administrator
def company_page(request: SignedInRequest, company_id: int) -> HttpResponse:
    company = get_object_or_404(Company, pk=company_id)
    roles = company.roles.select_related("user__invitation").order_by("user__name")
    return render(request, "companies/company.html", {"company": company, "roles": roles})


@administrator
def edit_company(request: SignedInRequest, company_id: int | None = None) -> HttpResponse:
    company = None if company_id is None else get_object_or_404(Company, pk=company_id)
    form_class = forms.ExistingCompanyForm if company else forms.CompanyForm
    form = form_class(posted(request), initial=model_to_dict(company) if company else None)
    if form.is_valid():
        with errors_on(form):
            saved = directory.save_company(company, form.cleaned_data, request.user)
            messages.success(request, f"{saved} is saved.")
            return redirect("companies:company", saved.pk)
    if company is None:
        return form_page(request, form, "Add a company", "Add", reverse("companies:companies"))
    back = reverse("companies:company", args=[company.pk])
    return form_page(request, form, f"Change {company}", "Save", back)


@administrator
def change_domicile(request: SignedInRequest, company_id: int) -> HttpResponse:
    company = get_object_or_404(Company, pk=company_id)
    form = forms.DomicileForm(posted(request))
    if form.is_valid():
        moved = directory.save_company(company, form.cleaned_data, request.user)
        messages.success(request, f"{moved} is domiciled in {moved.state}.")
        return redirect("companies:company", company.pk)
    lines = [
        f"{company} is domiciled in {company.state}.",
        "A filing that has ever been submitted stays with the state that received it, amendments "
        "included. Every other filing goes to the new state.",
    ]
    back = reverse("companies:company", args=[company.pk])
    return form_page(request, form, "Change of domicile", "Change domicile", back, lines=lines)


@administrator
def group_list(request: SignedInRequest) -> HttpResponse:
    found = Group.objects.select_related("lead_state").annotate(members=Count("companies"))
    if search := search_of(request):
        found = found.filter(Q(name__icontains=search) | Q(code=search.lstrip("0")))
    page = page_of(request, found.order_by("name", "code"))
    return render(request, "companies/groups.html", {"page": page})


@administrator
def group_page(request: SignedInRequest, group_id: int | None = None) -> HttpResponse:
    group = None if group_id is None else get_object_or_404(Group, pk=group_id)
    form = forms.GroupForm(posted(request), initial=model_to_dict(group) if group else None)
    if form.is_valid():
        with errors_on(form):
            saved = directory.save_group(group, form.cleaned_data, request.user)
            messages.success(request, f"{saved} is saved.")
            return redirect("companies:groups")
    members = group.companies.select_related("state") if group else ()
    context = {"group": group, "form": form, "members": members}
    return render(request, "companies/group.html", context)


@administrator
def state_list(request: SignedInRequest) -> HttpResponse:
    states = State.objects.annotate(domestic=Count("companies", filter=Q(companies__active=True)))
    reviewers = ReviewerRole.objects.filter(user__is_active=True).values_list("state_id")
    counts = dict(reviewers.annotate(Count("pk")))
    rows = [(state, counts.get(state.pk, 0)) for state in states.order_by("name")]
    context = {
        # Those in use come first: a site for one state has no use for the other 55.
        "rows": sorted(rows, key=lambda row: not (row[0].domestic or row[1])),
        "lacking": set(states_without_reviewer()),
    }
    return render(request, "companies/states.html", context)


@administrator
def state_page(request: SignedInRequest, code: str) -> HttpResponse:
    state = get_object_or_404(State, code=code)
    initial = {"month": state.due_month, "day": state.due_day}
    form = forms.DueDateForm(posted(request), initial=initial)
    if form.is_valid():
        with errors_on(form):
            directory.set_due_date(state, **form.cleaned_data, actor=request.user)
            messages.success(request, "The due date is saved.")
            return redirect("companies:state", code)
    roles = state.reviewer_roles.select_related("user__invitation").order_by("user__name")
    return render(request, "companies/state.html", {"state": state, "form": form, "roles": roles})

"""The list of permissions, a new request, one permission, and its steps."""

from typing import Any

from django.contrib import messages
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import Http404, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET, require_http_methods

from attestations.models import Dossier, Outcome, Permission, Standing
from attestations.permissions import asking, reliance, rights
from attestations.permissions.forms import RefilingForm, RequestForm, StepForm
from attestations.permissions.history import history_for
from attestations.permissions.items import Item, items_of
from attestations.permissions.offers import OFFERS, offered_to
from attestations.uploads import Listed
from companies.access import SignedInRequest, allow, role_holder, roles_of, staff_of_company
from companies.models import Company, User
from core.errors import Refused
from core.forms import posted
from core.paging import page_of
from rbccalc.errors import InputError


def reader(request: SignedInRequest, permission_id: int, **rest: Any) -> dict[str, Any]:
    visible = rights.visible_permissions(request.user)
    return {"permission": get_object_or_404(visible, pk=permission_id), **rest}


def waiting_for(user: User) -> QuerySet[Permission]:
    """Requests, renewals and returns to vendor models that the person's states must decide."""
    sent = Dossier.objects.filter(permission=OuterRef("pk"), outcome=Outcome.WAITING)
    ours = rights.visible_permissions(user).filter(state__in=list(roles_of(user).states))
    return ours.filter(Exists(sent) | Q(return_asked__isnull=False)).order_by("pk")


@role_holder
@require_GET
def permissions(request: SignedInRequest) -> HttpResponse:
    roles, visible = roles_of(request.user), rights.visible_permissions(request.user)
    if words := request.GET.get("q", "").strip():
        alone = Q(group=None) & (Q(company__name__icontains=words) | Q(company__code=words))
        visible = visible.filter(alone | Q(group__name__icontains=words))
    context = {
        "waiting": waiting_for(request.user) if roles.states else (),
        "page": page_of(request, visible, 50),
        "companies": Company.objects.filter(pk__in=list(roles.companies), active=True),
        "reviews": bool(roles.states),
        "words": words,
    }
    return render(request, "attestations/permissions.html", context)


@staff_of_company
@require_http_methods(["GET", "POST"])
def ask(request: SignedInRequest, company: Company) -> HttpResponse:
    form = RequestForm(company, request.POST or None, initial=request.GET.dict())
    if form.is_valid():
        try:
            permission = asking.start_request(company, request.user, **form.cleaned_data)
            return redirect("attestations:evidence", permission.pk)
        except asking.AlreadyAsked as already:
            messages.info(request, f"{already} Here it is.")
            return redirect(already.permission)
        except InputError as error:
            form.add_error(None, str(error))
    context = {"form": form, "company": company, "state": rights.deciding_state(company, None)}
    return render(request, "attestations/ask.html", context)


@allow(reader)
@require_http_methods(["GET", "POST"])
def permission_page(request: SignedInRequest, permission: Permission) -> HttpResponse:
    """A POST requires filings to be filed again."""
    user = request.user
    rows = reliance.relying_filings(permission, user)
    refiling = RefilingForm(rows, posted(request))
    if refiling.is_bound and not any(row.may_require for row in rows):
        raise PermissionDenied("Only the state that received a filing can have it filed again.")
    if refiling.is_valid() and _require_refiling(user, permission, refiling):
        messages.success(request, "The company has been told to file again.")
        return redirect(permission)
    dossiers = list(rights.readable_dossiers(user, permission).order_by("-number"))
    is_revoked = permission.standing == Standing.REVOKED
    context = {
        "permission": permission,
        "state": permission.state or rights.deciding_state(permission.company, permission.group),
        "is_asker": rights.is_asker(user, permission),
        "is_decider": rights.is_decider(user, permission),
        "offers": offered_to(user, permission),
        "dossiers": [(dossier, evidence_in(dossier)) for dossier in dossiers],
        "latest": dossiers[0] if dossiers else None,
        "other_states": rights.other_states(permission) if dossiers else (),
        "was_granted": permission.standing in rights.EVER_GRANTED,
        "rows": rows,
        "refiling": refiling if is_revoked and (refiling.rows or refiling.is_bound) else None,
        "entries": history_for(user, permission),
    }
    return render(request, "attestations/permission.html", context)


@allow(reader)
@require_http_methods(["GET", "POST"])
def step(request: SignedInRequest, permission: Permission, name: str) -> HttpResponse:
    if (offer := OFFERS.get(name)) is None:
        raise Http404
    offer.require(request.user, permission)
    if request.method == "GET" and not offer.is_open(permission):
        messages.info(request, "That step is no longer open.")
        return redirect(permission)
    examines = rights.is_regulator(request.user, permission)
    form = StepForm(offer, permission, examines, posted(request))
    status = 200
    if form.is_valid():
        try:
            offer.take(permission, request.user, **form.cleaned_data)
            messages.success(request, "Done, and added to the history.")
            return redirect(permission)
        except (InputError, Refused) as error:
            form.add_error(None, str(error))
            status = 409 if isinstance(error, Refused) else 200
    context = {
        "permission": permission,
        "offer": offer,
        "form": form,
        "rows": reliance.relying_filings(permission, request.user) if name == "revoke" else (),
    }
    return render(request, "attestations/step.html", context, status=status)


def evidence_in(dossier: Dossier) -> list[tuple[Item, str, list[Listed]]]:
    def linked(file: Listed) -> Listed:
        arguments = [dossier.permission_id, file["file"]]
        return file | {"url": reverse("attestations:evidence_file", args=arguments)}

    return [
        (
            item,
            dossier.texts.get(item.number, ""),
            list(map(linked, dossier.files.get(item.number, ()))),
        )
        for item in items_of(dossier)
    ]


def _require_refiling(user: User, permission: Permission, form: RefilingForm) -> bool:
    comment = form.cleaned_data["comment"]
    try:
        with transaction.atomic():
            for row in form.chosen():
                reliance.require_refiling(
                    permission, user, row.filing, version=row.number, comment=comment
                )
    except (InputError, Refused) as error:
        form.add_error(None, str(error))
        for row in form.chosen():
            row.filing.refresh_from_db()
        return False
    return True

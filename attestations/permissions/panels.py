"""Permissions as a filing and the home page show them."""

from typing import Any

from django.db.models import Q
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.template.loader import render_to_string
from django.views.decorators.http import require_GET

from attestations import checks
from attestations.models import Permission, Standing
from attestations.permissions import reliance, rights
from attestations.permissions.offers import offered_to
from attestations.permissions.views import waiting_for
from companies.access import SignedInRequest, allow, roles_of
from filings.models import Status
from filings.rights import reviewable_filings
from filings.viewing import Viewing, any_reader
from rbccalc.formula.layout import Page
from rbccalc.formula.perils import PERILS

FINDINGS = (checks.NOT_PERMITTED, checks.EVIDENCE_DUE, checks.ABANDONED)
RETURN = "ask-to-return"


@allow(any_reader)
@require_GET
def own_models(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    """Where each own-model finding leads."""
    company = viewing.filing.company
    ours = rights.visible_permissions(request.user).filter(
        Q(group=None, company=company) | Q(group=company.group_id or 0),
        standing__in=(Standing.DRAFT, Standing.WAITING, Standing.GRANTED),
    )
    perils = {peril.page: peril for peril in PERILS.values()}
    troubles = [
        {
            "finding": finding,
            "peril": perils[finding.page],
            "permissions": (held := list(ours.filter(peril=perils[finding.page].key))),
            "to_leave": [
                each
                for each in held
                if finding.id == checks.ABANDONED and RETURN in offered_to(request.user, each)
            ],
            "needs_request": finding.id == checks.NOT_PERMITTED and viewing.can_edit,
        }
        for finding in viewing.snapshot.findings
        if finding.id in FINDINGS
    ]
    context = {"viewing": viewing, "troubles": troubles, "relied": filing_panel(request, viewing)}
    return render(request, "attestations/own_models.html", context)


def filing_panel(request: HttpRequest, viewing: Viewing, page: Page | None = None) -> str:
    """The permissions as frozen, and a warning if one has been revoked since."""
    if page and (page.peril is None or page.peril.page != page.id):
        return ""
    frozen = [
        each
        for each in reliance.frozen_in(viewing.snapshot)
        if page is None or PERILS[each["peril"]] is page.peril
    ]
    if not frozen:
        return ""
    ids = [each["permission"] for each in frozen]
    visible = rights.visible_permissions(viewing.user).in_bulk(ids)
    revoked = Permission.objects.filter(standing=Standing.REVOKED).in_bulk(ids)
    relied = [
        {
            "peril": PERILS[each["peril"]],
            "facts": reliance.facts_of(each),
            "permission": visible.get(each["permission"]),
            "is_revoked": each["permission"] in revoked,
        }
        for each in frozen
    ]
    return render_to_string("attestations/relied_on.html", {"relied": relied}, request)


def home_panel(request: Any) -> str:
    """For reviewers: what waits for a decision, and undecided filings whose permission is gone."""
    states = roles_of(request.user).states
    if not states:
        return ""
    undecided = reviewable_filings(request.user).filter(state__in=states, status=Status.SUBMITTED)
    context = {
        "waiting": list(waiting_for(request.user)),
        "revoked": list(
            rights.visible_permissions(request.user)
            .filter(
                standing=Standing.REVOKED,
                reliances__version__in=undecided.values("latest_version_id"),
            )
            .distinct()
        ),
    }
    if not any(context.values()):
        return ""
    return render_to_string("attestations/waiting.html", context, request)

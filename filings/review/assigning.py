"""Giving companies to reviewers, and sharing a filing with another state."""

from collections.abc import Collection

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q

from companies.access import roles_of
from companies.models import Company, CompanyRole, State, User
from core.events import record
from core.mail import notify
from filings.editing import locked
from filings.models import Filing
from filings.review.models import Assignment
from filings.rights import require_reviewer
from rbccalc.errors import InputError
from rbccalc.formula.wording import join

SHARED, UNSHARED = "shared_with_state", "sharing_ended"


def assign(
    actor: User, state: State, year: int, company_ids: Collection[int], reviewer: User | None
) -> int:
    """Give the companies to `reviewer`, or to nobody. Returns how many there were."""
    if state.pk not in roles_of(actor).states:
        raise PermissionDenied(f"Only a reviewer for {state} can assign its companies.")
    received = Filing.objects.filter(state=state, year=year).values("company_id")
    companies = list(
        Company.objects.filter(Q(state=state) | Q(pk__in=received), pk__in=company_ids)
    )
    if not companies:
        raise InputError("Choose at least one company to assign.")
    if len(companies) != len(set(company_ids)):
        raise InputError(f"One of those companies is not on the desk of {state}. Reload the page.")
    if reviewer:
        _require_fit(reviewer, state, companies)
    with transaction.atomic():
        # Recorded first, because its lock makes two reviewers assigning at once take turns.
        record(
            f"desk:{state.pk}",
            "assigned",
            actor,
            year=year,
            companies=[company.code for company in companies],
            reviewer=reviewer.label if reviewer else None,
        )
        Assignment.objects.filter(company__in=companies, year=year, state=state).delete()
        if reviewer:
            Assignment.objects.bulk_create(
                Assignment(company=company, year=year, state=state, reviewer=reviewer)
                for company in companies
            )
    return len(companies)


def assignee(filing: Filing) -> User | None:
    state = filing.receiving_state
    given = Assignment.objects.filter(company_id=filing.company_id, year=filing.year, state=state)
    return state.reviewers().filter(pk__in=given.values("reviewer_id")).first()


def share(filing: Filing, reviewer: User, state: State) -> None:
    """Let another state's reviewers read the filing's submitted versions."""
    require_reviewer(reviewer, filing)
    if state.pk == filing.state_id:
        raise InputError(f"{state} received this filing. Choose another state.")
    with locked(filing):
        if filing.shared_with.contains(state):
            return
        filing.shared_with.add(state)
        record(filing.chain, SHARED, reviewer, state=state.name, code=state.code)
        notify(
            state.reviewers(),
            f"Shared with {state}: {filing}",
            f"{filing.state} has shared this catastrophe filing with your state, to read only.",
            filing.get_absolute_url(),
        )


def stop_sharing(filing: Filing, reviewer: User, state: State) -> None:
    require_reviewer(reviewer, filing)
    with locked(filing):
        if filing.shared_with.contains(state):
            filing.shared_with.remove(state)
            record(filing.chain, UNSHARED, reviewer, state=state.name, code=state.code)


def _require_fit(reviewer: User, state: State, companies: list[Company]) -> None:
    if not state.reviewers().contains(reviewer):
        raise InputError(f"That person is not a reviewer for {state}.")
    roles = CompanyRole.objects.filter(user=reviewer, company__in=companies)
    if own := list(roles.values_list("company__name", flat=True)):
        raise InputError(f"{reviewer} holds a role at {join(own)}. Choose another reviewer.")

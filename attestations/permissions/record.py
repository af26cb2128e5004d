"""A permission's lock, its hash chain and its mail."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.db import models, transaction

from attestations.models import Permission, Standing
from attestations.permissions.rights import EVER_GRANTED, covered_companies, other_states
from companies.models import Company, State, User
from core.errors import Refused
from core.events import Event, lock_chain, plain_json, record
from core.mail import notify
from filings.models import Filing


class Step(models.TextChoices):
    STARTED = "permission_started", "Request started"
    EVIDENCE_SAVED = "evidence_saved", "Evidence changed"
    SENT = "permission_sent", "Request sent"
    WITHDRAWN = "permission_withdrawn", "Request withdrawn"
    GRANTED = "permission_granted", "Permission granted"
    REFUSED = "permission_refused", "Permission refused"
    LAPSED = "evidence_lapsed", "Evidence lapsed"
    RENEWAL_STARTED = "renewal_started", "Renewal started"
    RENEWAL_SENT = "renewal_sent", "Renewed evidence sent"
    RENEWAL_WITHDRAWN = "renewal_withdrawn", "Renewed evidence withdrawn"
    RENEWED = "evidence_renewed", "Renewed evidence accepted"
    RENEWAL_REFUSED = "renewal_refused", "Renewed evidence not accepted"
    RETURN_ASKED = "return_asked", "Asked to return to vendor models"
    RETURN_DECLINED = "return_declined", "Return to vendor models declined"
    RETURN_AGREED = "return_agreed", "Return to vendor models agreed"
    REVOKED = "permission_revoked", "Permission revoked"
    REFILING_REQUIRED = "permission_refiling", "Refiling required"


# What the other domestic states are told of. Those after the first two change what may be filed.
_RESULTS = (Step.SENT, Step.REFUSED)
_NEW_TERMS = (Step.GRANTED, Step.LAPSED, Step.RENEWED, Step.RETURN_AGREED, Step.REVOKED)
_TERMS = (
    *("company_id", "group_id", "peril", "model_name", "accepted_abroad", "state_id", "standing"),
    *("first_year", "return_asked", "return_year", "evidence_due", "lapse"),
)


def lock_requests(company: Company) -> None:
    """One lock for a whole group, so that no two permissions for one peril can cross."""
    lock_chain(f"permissions:{company.group_id}" if company.group_id else f"asker:{company.pk}")


@contextmanager
def locked(permission: Permission, seen: int | None, *standings: Standing) -> Iterator[None]:
    """A transaction in which the permission is as the person saw it, and in one of `standings`."""
    with transaction.atomic():
        lock_requests(permission.company)
        permission.refresh_from_db(from_queryset=Permission.objects.select_for_update())
        if permission.standing not in standings:
            now = permission.get_standing_display().lower()
            raise Refused(f"That step is not open: the standing is now “{now}”.")
        if seen not in (None, permission.revision):
            raise Refused("Someone took another step since you looked. Read the history first.")
        yield


def terms_of(permission: Permission) -> dict[str, Any]:
    """Logged with every step, so that a row changed by hand can be told from the record."""
    return dict(plain_json({name: getattr(permission, name) for name in _TERMS}))


def take(permission: Permission, actor: User | None, step: Step, **data: Any) -> Event:
    """Within `locked`: save the permission, log the step and tell those concerned."""
    permission.revision += 1
    permission.save()
    others = list(other_states(permission)) if step in (*_RESULTS, *_NEW_TERMS) else []
    told = [state.name for state in others]
    event = record(
        permission.chain, step.value, actor, terms=terms_of(permission), told=told, **data
    )
    if permission.state:
        _tell(permission, actor, step, [permission.state, *others])
    return event


def _tell(permission: Permission, actor: User | None, step: Step, states: list[State]) -> None:
    companies = {permission.company}
    if step in _NEW_TERMS and permission.standing in EVER_GRANTED:
        companies |= set(covered_companies(permission))
    if step == Step.REVOKED:
        relied = Filing.objects.filter(versions__in=permission.reliances.values("version_id"))
        states = [*states, *State.objects.filter(filings__in=relied)]
    people = {person for company in companies for person in company.people()}
    people |= {person for state in states for person in state.reviewers()}
    notify(
        people - {actor},
        f"{step.label}: own model of {permission.holder}",
        f"{step.label}, for an own catastrophe model of {permission.holder}. "
        f"{permission.state} is the deciding state. Sign in to read more.",
        permission.get_absolute_url(),
    )

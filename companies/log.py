"""The administrators' log: every grant, and every change to who may see what."""

from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import Q, QuerySet

from companies.models import User
from core.events import Event, lock_chain, record

CHANGES = "site"
SIGN_INS = "sign-ins"

# The log shows only these kinds, so another app's event can never put a figure in it.
SENTENCES = {
    "person_added": "Added {person}",
    "person_renamed": "Renamed {old} to {person}",
    "person_deactivated": "Deactivated {person}",
    "person_reactivated": "Reactivated {person}",
    "invitation_mailed": "Mailed an invitation to {person}",
    "invitation_shown": "Was shown an invitation link for {person}",
    "invitation_accepted": "Accepted an invitation",
    "role_granted": "Granted {person} the role: {role}",
    "role_removed": "Removed from {person} the role: {role}",
    "sign_in_reset": "Cleared the password, second factor and tokens of {person}",
    "password_changed": "Changed their password",
    "password_reset": "Reset their password by mail",
    "two_factor_added": "Turned on two-factor sign-in",
    "two_factor_removed": "Turned off two-factor sign-in for {person}",
    "token_issued": "Made the API token “{name}” for {person}",
    "token_revoked": "Revoked the API token “{name}” of {person}",
    "company_added": "Added the company {subject}: {changes}",
    "company_changed": "Changed the company {subject}: {changes}",
    "domicile_changed": "Moved {subject} from {old} to {new}",
    "group_added": "Added the group {subject}: {changes}",
    "group_changed": "Changed the group {subject}: {changes}",
    "state_changed": "Changed {subject}: {changes}",
    "companies_loaded": "Loaded {file}: {added} added, {changed} changed",
    "settings_changed": "Changed the site's settings: {changes}",
    "signed_in": "Signed in from {address}",
}
_SEARCHED = ("person", "role", "subject", "changes", "old", "new", "address")


def log(kind: str, actor: User | None, /, **data: Any) -> None:
    record(SIGN_INS if kind == "signed_in" else CHANGES, kind, actor, **data)


@contextmanager
def administering(actor: User | None) -> Iterator[None]:
    """One administrator's change at a time. No actor means a command run on the server."""
    with transaction.atomic():
        lock_chain(CHANGES)
        # Read under the lock, so two administrators cannot remove each other at once.
        administrators = User.objects.filter(is_active=True, is_administrator=True)
        if actor is not None and not administrators.filter(pk=actor.pk).exists():
            raise PermissionDenied("Only an administrator can do this.")
        yield


def entries(chain: str = CHANGES, search: str = "") -> QuerySet[Event]:
    """Newest first."""
    found = Event.objects.filter(chain=chain, kind__in=SENTENCES).order_by("-number")
    if not search:
        return found
    matches = Q(actor_label__icontains=search)
    for key in _SEARCHED:
        matches |= Q(**{f"data__{key}__icontains": search})
    return found.filter(matches)


def sentence(event: Event) -> str:
    return SENTENCES[event.kind].format_map(defaultdict(str, event.data))

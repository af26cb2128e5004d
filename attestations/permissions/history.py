"""A permission's record, as each person may read it."""

from attestations.models import Lapse, Permission
from attestations.permissions import rights
from attestations.permissions.record import Step
from companies.models import User
from core.events import Event
from filings.history import Entry
from filings.rights import visible_filings
from rbccalc.formula.wording import join

DRAFTING = (Step.STARTED, Step.EVIDENCE_SAVED, Step.RENEWAL_STARTED)


def history_for(user: User, permission: Permission) -> list[Entry]:
    """Newest first. Reviewers see no drafting, and nobody a filing that they may not read."""
    events = permission.events().order_by("-number")
    if not rights.is_asker(user, permission):
        if not rights.is_regulator(user, permission):
            return []
        events = events.exclude(kind__in=DRAFTING)
    refiled = [event.data["filing"] for event in events if "filing" in event.data]
    readable = set(visible_filings(user).filter(pk__in=refiled).values_list("pk", flat=True))
    return [
        Entry(event.at, event.actor_label, _sentence(event), event.data.get("comment", ""))
        for event in events
        if "filing" not in event.data or event.data["filing"] in readable
    ]


def _sentence(event: Event) -> str:
    data, sentence = event.data, Step(event.kind).label
    if "year" in data:
        sentence += f", from {data['year']}"
    if "cause" in data:
        sentence += f": {Lapse(data['cause']).label}"
    if "item" in data:
        sentence += f": item {data['item']}"
    if "name" in data:
        sentence += f": {data['name']}"
    return f"{sentence}. Shared with {join(data['told'])}" if data.get("told") else sentence

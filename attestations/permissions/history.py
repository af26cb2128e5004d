"""A permission's record, as each person may read it."""

from itertools import groupby

from django.template.defaultfilters import pluralize
from django.utils import timezone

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
    shown = (
        each for each in events if "filing" not in each.data or each.data["filing"] in readable
    )
    return [_entry(list(run)) for _, run in groupby(shown, key=_sitting)]


def _sitting(event: Event) -> object:
    """One person's edits to the evidence on one day are told as one."""
    is_edit = event.kind == Step.EVIDENCE_SAVED
    return (event.actor_id, timezone.localdate(event.at)) if is_edit else event.number


def _entry(run: list[Event]) -> Entry:
    event, sentence = run[0], _sentence(run[0])
    if items := sorted({each.data["item"] for each in run if "item" in each.data}):
        sentence += f": item{pluralize(items)} {join(items)}"
    return Entry(event.at, event.actor_label, sentence, event.data.get("comment", ""))


def _sentence(event: Event) -> str:
    data, sentence = event.data, Step(event.kind).label
    if "year" in data:
        sentence += f", from {data['year']}"
    if "cause" in data:
        sentence += f": {Lapse(data['cause']).label}"
    if "name" in data:
        sentence += f": {data['name']}"
    return f"{sentence}. Shared with {join(data['told'])}" if data.get("told") else sentence

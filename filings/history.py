"""A filing's record, as each person may read it. Reviewers see submissions, never draft edits."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime

from django.db.models import QuerySet

from core.events import Event
from filings import plugins
from filings.editing import CELLS_CHANGED, CELLS_CONFIRMED, QUERY_ANSWERED
from filings.models import Action, Filing
from filings.viewing import Viewing
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Cell, Value
from rbccalc.formula.wording import join, show


@dataclass(frozen=True)
class Change:
    cell: Cell
    old: Value | None
    new: Value | None

    @property
    def before(self) -> str:
        return show(self.cell, self.old)

    @property
    def after(self) -> str:
        return show(self.cell, self.new)


@dataclass(frozen=True)
class Entry:
    at: datetime
    who: str
    sentence: str
    comment: str = ""
    changes: list[Change] = field(default_factory=list)


def readable_events(viewing: Viewing) -> QuerySet[Event]:
    """Newest first."""
    kinds = set(plugins.event_sentences)
    if not viewing.is_staff:
        kinds &= plugins.events_for_reviewers
    return viewing.filing.events().filter(kind__in=kinds).order_by("-number")


def entry_for(event: Event, year: int) -> Entry:
    sentence = plugins.event_sentences[event.kind](event)
    comment = event.data.get("new" if event.kind == QUERY_ANSWERED else "comment", "")
    return Entry(event.at, event.actor_label, sentence, comment, _changes(event, year))


def cell_history(viewing: Viewing, cell: Cell) -> list[Entry]:
    """Newest first: each edit for the company's people, and otherwise each version's change."""
    filing = viewing.filing
    if cell.computed or not viewing.is_staff:
        return list(_by_version(filing, cell))[::-1]
    return [
        Entry(event.at, event.actor_label, event.data["via"] or "Typed", changes=[change])
        for event in _edits(filing)
        for change in _changes(event, filing.year)
        if change.cell is cell
    ]


def last_change(filing: Filing, address: str) -> Event | None:
    return _edits(filing).filter(data__revision=filing.changed_in.get(address, 0)).first()


def edits_since(filing: Filing, revision: int) -> list[Entry]:
    events = filing.events().filter(kind__in=plugins.event_sentences, data__revision__gt=revision)
    return [entry_for(event, filing.year) for event in events.order_by("-number")]


def _edits(filing: Filing) -> QuerySet[Event]:
    return filing.events().filter(kind=CELLS_CHANGED).order_by("-number")


def _changes(event: Event, year: int) -> list[Change]:
    cells = blank_for(year).cells
    changes = event.data["changes"] if event.kind == CELLS_CHANGED else ()
    return [Change(cells[address], old, new) for address, old, new in changes]


def _by_version(filing: Filing, cell: Cell) -> Iterator[Entry]:
    before = None
    for version in filing.versions.select_related("submitted_by"):
        value = version.content["result"]["values"].get(cell.address)
        if value != before:
            changes = [Change(cell, before, value)]
            who = version.submitted_by.label
            yield Entry(version.submitted_at, who, f"Version {version.number}", changes=changes)
        before = value


def _cells_changed(event: Event) -> str:
    count = len(event.data["changes"])
    what = {0: "Updated where cells came from", 1: "Changed 1 cell"}.get(
        count, f"Changed {count} cells"
    )
    return f"{what}: {event.data['via']}" if event.data["via"] else what


def _query_answered(event: Event) -> str:
    check, _, page = event.data["key"].partition(":")
    did = "Answered" if event.data["new"] else "Took back the answer to"
    return f"{did} the query {check} on {page}"


def _step(event: Event) -> str:
    version = event.data.get("version")
    return Action(event.kind).label + (f" (version {version})" if version else " the filing")


def register_sentences() -> None:
    plugins.event_sentences |= dict.fromkeys(Action.values, _step) | {
        CELLS_CHANGED: _cells_changed,
        QUERY_ANSWERED: _query_answered,
        CELLS_CONFIRMED: lambda event: f"Confirmed that {join(event.data['addresses'])} still hold",
    }
    plugins.events_for_reviewers |= set(Action.values) - {Action.STARTED}

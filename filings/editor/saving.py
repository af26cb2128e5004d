"""Saving a page's form. What can be read is saved; what cannot comes back with its reason.

A field is `ADDRESS`, sent with `seen:ADDRESS`, the fingerprint of the value that the person last
saw there. The buttons of a conflict send `keep` or `take` with its address.
"""

from dataclasses import dataclass, field

from django.http import QueryDict

from companies.models import User
from filings.editing import fingerprint, save_cells
from filings.editor.places import cells_on
from filings.history import last_change
from filings.models import Filing
from rbccalc.errors import InputError
from rbccalc.formula.layout import Cell, Kind, Page, Value
from rbccalc.formula.parsing import parse_cell
from rbccalc.formula.wording import show


@dataclass(frozen=True)
class Rival:
    """Another person's value for the same cell."""

    shown: str
    fingerprint: str
    who: str


@dataclass(frozen=True)
class Unsaved:
    typed: str
    seen: str
    reason: str = ""
    rival: Rival | None = None


@dataclass
class Posted:
    """One page's form, parsed."""

    page: Page
    typed: dict[str, str] = field(default_factory=dict)
    seen: dict[str, str] = field(default_factory=dict)
    changes: dict[str, Value | None] = field(default_factory=dict)
    unsaved: dict[str, Unsaved] = field(default_factory=dict)

    def hold(self, address: str, reason: str = "", rival: Rival | None = None) -> None:
        self.unsaved[address] = Unsaved(self.typed[address], self.seen[address], reason, rival)


def read_form(page: Page, form: QueryDict) -> Posted:
    posted = Posted(page)
    for address, cell in cells_on(page).items():
        if cell.computed or f"seen:{address}" not in form or form.get("take") == address:
            continue
        seen = "theirs" if form.get("keep") == address else "seen"
        posted.seen[address] = form.get(f"{seen}:{address}", "")
        posted.typed[address] = _typed(cell, form)
        try:
            value = parse_cell(cell, posted.typed[address])
        except InputError as error:
            posted.hold(address, str(error))
            continue
        # A field left as it was must not undo what someone else has saved there since.
        if fingerprint(value) != posted.seen[address]:
            posted.changes[address] = value
    return posted


def save_form(filing: Filing, actor: User, posted: Posted) -> None:
    if not posted.changes:
        return
    saved = save_cells(filing, actor, posted.changes, seen=posted.seen, keep_the_rest=True)
    for address, theirs in saved.conflicts.items():
        change = last_change(filing, address)
        who = "Someone" if change is None else change.actor_label
        if change and change.actor_id == actor.pk:
            who = "You, in another window,"
        shown = show(cells_on(posted.page)[address], theirs)
        posted.hold(address, rival=Rival(shown, fingerprint(theirs), who))


def _typed(cell: Cell, form: QueryDict) -> str:
    if cell.kind is Kind.MODELS:
        return ", ".join(filter(None, form.getlist(cell.address)))
    return form.get(cell.address, "")

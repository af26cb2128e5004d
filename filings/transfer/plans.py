"""What an import would change in the draft as it now stands."""

from dataclasses import dataclass
from functools import cached_property
from itertools import groupby

from core.events import canonical_hash
from filings.history import Change
from filings.models import Filing
from filings.transfer.models import Import
from rbccalc.formula import Result
from rbccalc.formula.blank import blank_for
from rbccalc.formula.computing import compute_parsed
from rbccalc.formula.layout import Kind, Page, Value


@dataclass(frozen=True)
class Plan:
    filing: Filing
    changes: list[Change]
    # Filled cells of the draft that the file does not name.
    unnamed: int
    # Filled cells of the draft in which last year's entry differs, and is left out.
    kept: int

    @property
    def cells(self) -> dict[str, Value | None]:
        return {change.cell.address: change.new for change in self.changes}

    @property
    def seal(self) -> str:
        """Changes if any old or new value does, so that only what was shown gets applied."""
        return canonical_hash([(each.cell.address, each.old, each.new) for each in self.changes])

    @property
    def emptied(self) -> int:
        return sum(change.new is None for change in self.changes)

    @cached_property
    def result(self) -> Result:
        merged = self.filing.cells | self.cells
        entered = {address: value for address, value in merged.items() if value is not None}
        return compute_parsed(self.filing.year, entered)


@dataclass(frozen=True)
class PageChanges:
    page: Page
    changes: list[Change]

    @property
    def has_figures(self) -> bool:
        return any(change.cell.kind in (Kind.AMOUNT, Kind.RATIO) for change in self.changes)


def plan_for(filing: Filing, pending: Import, *, empty_the_rest: bool = False) -> Plan:
    current, wanted = filing.cells, pending.cells
    unnamed = set() if pending.from_last_year else current.keys() - wanted.keys()
    kept = 0
    if pending.from_last_year:
        kept = sum(current.get(address, value) != value for address, value in wanted.items())
        wanted = {address: value for address, value in wanted.items() if address not in current}
    elif empty_the_rest:
        wanted = wanted | dict.fromkeys(unnamed)
    changes = [
        Change(cell, current.get(address), wanted[address])
        for address, cell in blank_for(filing.year).cells.items()
        if address in wanted and wanted[address] != current.get(address)
    ]
    return Plan(filing, changes, len(unnamed), kept)


def changes_made(filing: Filing, applied: Import) -> list[Change]:
    cells = blank_for(filing.year).cells
    return [
        Change(cell, *applied.changes[at]) for at, cell in cells.items() if at in applied.changes
    ]


def by_page(year: int, changes: list[Change]) -> list[PageChanges]:
    pages = blank_for(year).pages
    grouped = groupby(changes, key=lambda change: change.cell.page)
    return [PageChanges(pages[page], list(group)) for page, group in grouped]

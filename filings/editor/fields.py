"""A page of the blank, made ready for its template: each cell with its text, marks and links."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from filings.editing import fingerprint
from filings.editor.places import cells_on
from filings.editor.saving import Unsaved
from filings.origins import CARRIED, Origin
from filings.viewing import Viewing
from rbccalc.formula import Finding, Result
from rbccalc.formula.layout import Cell, Grid, Kind, Page, Questions, Section, Value
from rbccalc.formula.pages.peril import peril_lines
from rbccalc.formula.perils import MODEL_NAMES
from rbccalc.formula.wording import show

YES_NO = (("Y", "Yes"), ("N", "No"))


@dataclass
class Field:
    cell: Cell
    value: Value | None
    shown: str
    editable: bool
    url: str
    # "error", "query" or nothing.
    flag: str = ""
    unsaved: Unsaved | None = None
    origin: Origin | None = None
    last_year: str = ""
    badges: list[str] = field(default_factory=list)

    @property
    def text(self) -> str:
        return self.unsaved.typed if self.unsaved else self.shown

    @property
    def seen(self) -> str:
        return self.unsaved.seen if self.unsaved else fingerprint(self.value)

    @property
    def label(self) -> str:
        """Names a grid's input, which has no label of its own beside it."""
        place = self.cell.place.removeprefix(self.cell.page).strip()
        return self.cell.label if place == self.cell.label else f"{self.cell.label}, {place}"

    @property
    def options(self) -> list[tuple[str, str, bool]]:
        """Each choice's value and words, and whether it is chosen."""
        if self.cell.kind not in (Kind.YES_NO, Kind.MODELS, Kind.CHOICE):
            return []
        chosen = self.text.split(", ") if self.cell.kind is Kind.MODELS else [self.text]
        offered = dict(self.cell.choices or (YES_NO if self.cell.kind is Kind.YES_NO else ()))
        # A file can name a model that is not approved. It must stay in view, to be unticked.
        offered |= {name: MODEL_NAMES.get(name, name) for name in chosen if name not in offered}
        return [(value, words, value in chosen) for value, words in offered.items() if value]

    @property
    def reading(self) -> str:
        """The value in words, where it cannot be changed."""
        return ", ".join(words for _, words, chosen in self.options if chosen) or self.text

    @property
    def provenance(self) -> str:
        return provenance(self.origin, self.value)


def provenance(origin: Origin | None, value: Value | None) -> str:
    if origin is None:
        return ""
    if origin.source.kind == CARRIED:
        return "Carried over"
    return "Overridden" if origin.is_overridden(value) else "Filled"


def flags_of(findings: Iterable[Finding]) -> dict[str, str]:
    """The gravest finding on each cell. Errors come first among findings."""
    return {at: each.severity for each in reversed(list(findings)) for at in each.cells}


def fields_of(
    viewing: Viewing,
    page: Page,
    *,
    editable: bool = False,
    unsaved: Mapping[str, Unsaved] | None = None,
) -> dict[str, Field]:
    snapshot = viewing.snapshot
    flags = flags_of(snapshot.open_findings)
    # A form holds what was entered, without the mark that "no exposure" implies.
    entered = viewing.filing.cells if editable else snapshot.result.values
    cell_url = viewing.url("filings:cell", "ADDRESS")
    return {
        address: Field(
            cell,
            (snapshot.result.values if cell.computed else entered).get(address),
            snapshot.result.shown(address) if cell.computed else show(cell, entered.get(address)),
            editable and not cell.computed,
            cell_url.replace("ADDRESS", address),
            flags.get(address, ""),
            (unsaved or {}).get(address),
            snapshot.origins.get(address),
        )
        for address, cell in cells_on(page).items()
    }


def add_last_year(fields: Iterable[Field], earlier: Result) -> None:
    for each in fields:
        before = earlier.blank.by_meaning.get(each.cell.meaning)
        if before and each.editable and each.cell.kind is Kind.AMOUNT:
            each.last_year = earlier.shown(before.address)


def sections_of(
    page: Page, fields: Mapping[str, Field], result: Result, *, with_companion: bool = True
) -> list[dict[str, Any]]:
    sections = list(page.sections)
    if page.companion and with_companion:
        sections.insert(0 if page.peril else len(sections), page.companion)
    rare = _rarely_needed(page, result)
    return [
        _section(section, fields)
        | {"rare": rare.issuperset(cell.address for cell in section.cells)}
        for section in sections
    ]


def _section(section: Section, fields: Mapping[str, Field]) -> dict[str, Any]:
    own = [fields[cell.address] for cell in section.cells]
    common = {"section": section, "fields": own, "has_text": any(each.text for each in own)}
    if isinstance(section, Questions):
        questions = [(each, each.cell and fields[each.cell.address]) for each in section.questions]
        return common | {"questions": questions}
    rows = [
        (row, [fields[cell.address] if isinstance(cell, Cell) else cell for cell in row.cells])
        for row in section.rows
    ]
    return common | {
        "rows": [
            (row, list(zip(section.columns, cells, strict=True)), _is_spare(section, cells))
            for row, cells in rows
        ]
    }


def _is_spare(grid: Grid, cells: list[Any]) -> bool:
    entered = [each for each in cells if isinstance(each, Field) and not each.cell.computed]
    return grid.sparse and bool(entered) and not any(each.text for each in entered)


def _rarely_needed(page: Page, result: Result) -> frozenset[str]:
    """An empty rare grid, or the disclosure in lieu of a model until it is marked or filled in."""
    for grid in page.sections:
        if isinstance(grid, Grid) and grid.rare and not grid.rows_in_use(result.values):
            return frozenset(cell.address for cell in grid.cells)
    peril = page.peril
    lieu = peril_lines(result.blank.edition, peril).in_lieu if peril else None
    if not peril or not lieu or result.values.keys() & {peril.premium_mark, *lieu.addresses}:
        return frozenset()
    return frozenset(lieu.addresses)

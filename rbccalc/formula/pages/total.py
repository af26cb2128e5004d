"""PR027: the perils' charges and Rcat."""

from dataclasses import dataclass
from functools import cache

from rbccalc.formula.edition import Edition
from rbccalc.formula.layout import Cell, Column, Grid, Kind, Page, Row
from rbccalc.formula.pages.peril import peril_lines
from rbccalc.formula.perils import Peril


@dataclass(frozen=True)
class TotalLine:
    line: str
    reference: str
    reads: tuple[str, ...]

    @property
    def address(self) -> str:
        return f"PR027.{self.line}.1"


@dataclass(frozen=True)
class TotalLines:
    perils: dict[Peril, TotalLine]
    rcat: TotalLine
    informational: TotalLine | None


@cache
def total_lines(edition: Edition) -> TotalLines:
    perils = {}
    for number, peril in enumerate(edition.perils, start=1):
        lines = peril_lines(edition, peril)
        reference = f"{peril.page} L({lines.total.number}) C(7)"
        perils[peril] = TotalLine(str(number), reference, (lines.charge,))

    def root(line: str, included: tuple[Peril, ...]) -> TotalLine:
        squares = " + ".join(f"L({perils[peril].line})²" for peril in included)
        return TotalLine(line, f"√({squares})", tuple(perils[peril].address for peril in included))

    line = str(len(perils) + 1)
    informational = root(f"{line}a", edition.perils) if edition.informational else None
    return TotalLines(perils, root(line, edition.in_rcat), informational)


def total_page(edition: Edition) -> Page:
    lines = total_lines(edition)

    def row(line: TotalLine, caption: str, role: str) -> Row:
        cell = Cell(line.address, Kind.AMOUNT, caption, role, computed=True)
        return Row(line.line, caption, (cell,), line.reference, emphasis=line is lines.rcat)

    rows = [
        row(line, f"Total {peril.name} risk", peril.key) for peril, line in lines.perils.items()
    ]
    rows.append(row(lines.rcat, "Total catastrophe risk (Rcat)", "rcat"))
    notes: tuple[str, ...] = ()
    if lines.informational:
        rows.append(row(lines.informational, "Rcat with the informational perils", "informational"))
        numbers = ", ".join(lines.perils[peril].line for peril in edition.informational)
        notes = (f"Lines {numbers} and {lines.informational.line} are informational only.",)
    return Page(
        id="PR027",
        title="Catastrophe risk charge",
        short_title="Rcat",
        sections=(Grid("Charges by peril", (Column("1", "RBC amount"),), tuple(rows), notes),),
        intro="Rcat is the square root of the sum of the squared charges.",
    )

"""The parts that a page of the blank is made of. The site, packet and workbook all draw these."""

from collections.abc import Container
from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property

from rbccalc.formula.perils import Peril

# A value in its normal form: whole dollars as int, and everything else as text.
Value = int | str


class Kind(StrEnum):
    AMOUNT = "amount"
    RATIO = "ratio"
    YES_NO = "yes_no"
    MARK = "mark"
    DATE = "date"
    TEXT = "text"
    NARRATIVE = "narrative"
    MODELS = "models"
    CHOICE = "choice"


@dataclass(frozen=True, eq=False)
class Cell:
    address: str
    kind: Kind
    label: str
    # Names the cell across years whose line numbers differ; empty where the address does.
    role: str = ""
    computed: bool = False
    choices: tuple[tuple[str, str], ...] = ()
    may_be_negative: bool = False
    percent: bool = False

    @property
    def meaning(self) -> str:
        return f"{self.page}:{self.role}" if self.role else self.address

    @cached_property
    def page(self) -> str:
        return self.address.partition(".")[0]

    @cached_property
    def place(self) -> str:
        """Where a reader finds it: "PR027A line 2, column 1"."""
        page, line, *rest = self.address.split(".")
        if not line[0].isdigit():
            return self.label
        if not rest:
            return f"{page} line {line}"
        if rest[0].isdigit():
            return f"{page} line {line}, column {rest[0]}"
        return f"{page} line {line} ({self.label.lower()})"


@dataclass(frozen=True)
class Column:
    number: str
    caption: str


@dataclass(frozen=True)
class Row:
    line: str
    caption: str
    # One for each column: a cell, fixed text such as a factor, or nothing.
    cells: tuple[Cell | str | None, ...]
    reference: str = ""
    emphasis: bool = False


@dataclass(frozen=True)
class Grid:
    title: str
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    notes: tuple[str, ...] = ()
    # Most filers use only a few of its rows, so the others may be folded away.
    sparse: bool = False
    # Most filers use none of it, so it may be folded away whole while it is empty.
    rare: bool = False

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(cell for row in self.rows for cell in row.cells if isinstance(cell, Cell))

    @property
    def has_references(self) -> bool:
        return any(row.reference for row in self.rows)

    def rows_in_use(self, values: Container[str]) -> tuple[Row, ...]:
        """Every row, or in a sparse grid those with a cell among `values`."""
        if not self.sparse:
            return self.rows
        return tuple(
            row
            for row in self.rows
            if any(isinstance(cell, Cell) and cell.address in values for cell in row.cells)
        )


@dataclass(frozen=True)
class Question:
    line: str
    text: str
    # None for a sentence that only leads into the lines after it.
    cell: Cell | None = None
    help: str = ""
    takes_attachments: bool = False


@dataclass(frozen=True)
class Questions:
    title: str
    questions: tuple[Question, ...]
    notes: tuple[str, ...] = ()

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(question.cell for question in self.questions if question.cell)


Section = Grid | Questions


@dataclass(frozen=True, eq=False)
class Page:
    id: str
    title: str
    short_title: str
    sections: tuple[Section, ...]
    intro: str = ""
    help: tuple[str, ...] = ()
    peril: Peril | None = None
    informational: bool = False
    # Ours, not a page of the NAIC's blank.
    supplementary: bool = False
    # Open to every filer, but neither computed, checked nor printed until something is entered.
    optional: bool = False
    # Cells of the SUPPORT page that the site also shows here, where people think of them.
    companion: Questions | None = None

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        return tuple(cell for section in self.sections for cell in section.cells)

    @cached_property
    def entered(self) -> frozenset[str]:
        return frozenset(cell.address for cell in self.cells if not cell.computed)


def ask(
    address: str, kind: Kind, label: str, text: str, help: str = "", attachments: bool = False
) -> Question:
    line = address.split(".")[1]
    shown_line = line if line[0].isdigit() else ""
    return Question(shown_line, text, Cell(address, kind, label), help, attachments)

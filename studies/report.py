"""A study's findings as plain data, from which the page, the workbook and the PDF are all made."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from decimal import ROUND_HALF_UP, Decimal
from typing import ClassVar, Literal

MISSING = "–"
WIDE_COLUMNS = 9
PHONE_COLUMNS = 4
# Enough for a row for each line of business.
MOST_ROWS_STACKED = 19


@dataclass(frozen=True)
class Format:
    """How a number is shown. The workbook keeps the whole number and shows it the same way."""

    places: int = 0
    percent: bool = False
    signed: bool = False
    money: bool = False
    grouped: bool = True

    def text(self, number: Decimal) -> str:
        scaled = number.scaleb(self.places + (2 if self.percent else 0))
        rounded = scaled.to_integral_value(ROUND_HALF_UP).scaleb(-self.places)
        sign = "-" if rounded < 0 else "+" if rounded > 0 and self.signed else ""
        digits = f"{abs(rounded):{',' if self.grouped else ''}.{self.places}f}"
        return f"{sign}{'$' if self.money else ''}{digits}{'%' if self.percent else ''}"

    @property
    def excel(self) -> str:
        code = ("$" if self.money else "") + ("#,##0" if self.grouped else "0")
        code += ("." + "0" * self.places if self.places else "") + ("%" if self.percent else "")
        return f"+{code};-{code};{code}" if self.signed else code


TEXT = None
COUNT = Format()
MONEY = Format(money=True)
YEAR = Format(grouped=False)
FACTOR = Format(places=3)
PERCENT = Format(places=1, percent=True)
CHANGE = Format(places=1, percent=True, signed=True)


@dataclass(frozen=True)
class Link:
    label: str
    href: str


Value = str | int | float | Decimal | Link | None


@dataclass(frozen=True)
class Cell:
    value: Value
    format: Format | None = TEXT
    heading: str = field(default="", compare=False)

    @property
    def number(self) -> Decimal | None:
        if self.value is None or isinstance(self.value, str | Link | bool):
            return None
        return Decimal(str(self.value)) if math.isfinite(self.value) else None

    @property
    def missing(self) -> bool:
        return self.number is None and not isinstance(self.value, str | Link | bool)

    @property
    def href(self) -> str:
        return self.value.href if isinstance(self.value, Link) else ""

    @property
    def text(self) -> str:
        if isinstance(self.value, Link):
            return self.value.label
        if isinstance(self.value, bool):
            return "Yes" if self.value else "No"
        if isinstance(self.value, str):
            return self.value
        if self.number is None:
            return MISSING
        return self.format.text(self.number) if self.format else f"{self.number:f}"


@dataclass(frozen=True)
class Column:
    heading: str
    format: Format | None = TEXT


@dataclass(frozen=True)
class Rows:
    """The rows that one medium shows, and how many it leaves to the workbook."""

    shown: list[list[Cell]]
    left_out: int


@dataclass(frozen=True)
class Table:
    """The first column heads each row. With `total`, the last row is a total."""

    kind: ClassVar[str] = "table"
    title: str
    columns: Sequence[Column]
    rows: Sequence[Sequence[Value | Cell]]
    note: str = ""
    total: bool = False
    screen_rows: int = 500
    print_rows: int = 200

    def cells(self, limit: int | None = None) -> Rows:
        rows = list(self.rows)
        if limit is not None and len(rows) > limit:
            rows = rows[:limit] + (rows[-1:] if self.total else [])
        shown = [
            [
                replace(value, heading=column.heading)
                if isinstance(value, Cell)
                else Cell(value, column.format, column.heading)
                for value, column in zip(row, self.columns, strict=True)
            ]
            for row in rows
        ]
        return Rows(shown, len(self.rows) - len(shown))

    @property
    def is_wide(self) -> bool:
        return len(self.columns) >= WIDE_COLUMNS

    @property
    def stacks(self) -> bool:
        """On a phone each row of a short table becomes a block. A long one scrolls instead."""
        return len(self.columns) > PHONE_COLUMNS and len(self.rows) <= MOST_ROWS_STACKED

    def on_screen(self) -> Rows:
        return self.cells(self.screen_rows)

    def in_print(self) -> Rows:
        return self.cells(self.print_rows)


@dataclass(frozen=True)
class Text:
    kind: ClassVar[str] = "text"
    text: str


@dataclass(frozen=True)
class Notice:
    kind: ClassVar[str] = "notice"
    text: str
    tone: Literal["warning", "info"] = "warning"


@dataclass(frozen=True)
class Bullets:
    kind: ClassVar[str] = "bullets"
    items: Sequence[str]


@dataclass(frozen=True)
class Links:
    """Shown on the site only."""

    kind: ClassVar[str] = "links"
    links: Sequence[Link]


@dataclass(frozen=True)
class Tile:
    label: str
    value: Value
    format: Format | None = TEXT
    note: str = ""

    @property
    def cell(self) -> Cell:
        return Cell(self.value, self.format)


@dataclass(frozen=True)
class Tiles:
    kind: ClassVar[str] = "tiles"
    tiles: Sequence[Tile]


@dataclass(frozen=True)
class Chart:
    """`svg` comes from `core.charts`. The workbook holds only the table."""

    kind: ClassVar[str] = "chart"
    title: str
    svg: str
    table: Table | None = None
    note: str = ""

    @property
    def prints_beside_table(self) -> bool:
        """The pair cannot be split between pages, so only a small table goes beside its chart."""
        return bool(self.table and len(self.table.columns) <= 4 and len(self.table.rows) <= 32)


Block = Text | Notice | Bullets | Links | Tiles | Table | Chart


@dataclass(frozen=True)
class Section:
    title: str
    blocks: Sequence[Block]


@dataclass(frozen=True)
class Page:
    """One page on the site, one sheet in the workbook and one chapter in the PDF."""

    slug: str
    title: str
    # A function is called only when its page is shown or exported.
    sections: Sequence[Section] | Callable[[], Sequence[Section]]
    group: str = ""

    def contents(self) -> Sequence[Section]:
        return self.sections() if callable(self.sections) else self.sections


@dataclass(frozen=True)
class Report:
    pages: Sequence[Page]

"""The one way in for tables: CSV as people save it, gzip, Excel and Parquet."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, TypeVar

from rbccalc.errors import InputError
from rbccalc.tabular import grid as grids
from rbccalc.tabular.columns import ROW, Column, header_key, is_empty
from rbccalc.tabular.delimited import HEAD_BYTES
from rbccalc.tabular.problems import EMPTY_CELL, MOST_LISTED, Problems
from rbccalc.tabular.source import LARGE_FILE_BYTES, SMALL_FILE_BYTES, Source, decode, load_bytes
from rbccalc.tabular.values import as_text, detect_decimal_mark
from rbccalc.tabular.workbook import BrokenCell, Workbook, is_workbook

if TYPE_CHECKING:
    import polars as pl

__all__ = [
    "ROW",
    "Column",
    "Preview",
    "Row",
    "Table",
    "header_key",
    "peek",
    "read_frame",
    "read_table",
    "refuse_rows",
]

Parsed = TypeVar("Parsed")
_PREVIEW_ROWS = 5


@dataclass(frozen=True)
class Row:
    number: int
    cells: dict[str, object]

    def __getitem__(self, column: str) -> object:
        """The raw value, or None where the cell is blank or the column absent."""
        return self.cells.get(column)


class Table:
    """Rows of raw values, and the problems found in them so far."""

    def __init__(self, grid: grids.Grid, columns: Sequence[Column]) -> None:
        positions = grid.positions(columns)
        self.place = grid.place
        self._problems = Problems(grid.place)
        self._never_blank = {column.name for column in positions if not column.blank_ok}
        self.headers = {column.name: grid.header[index] for column, index in positions.items()}
        self.rows = [
            Row(number, dict(zip(self.headers, cells, strict=True)))
            for number, cells in grid.cells(positions.values(), self._problems)
        ]
        numeric = [column.name for column in positions if column.kind != "text"]
        self.decimal_mark = detect_decimal_mark(row[name] for row in self.rows for name in numeric)

    def parse(self, row: Row, column: str, parser: Callable[[object], Parsed]) -> Parsed | None:
        """The parsed cell. A blank or bad one gives None, and a bad one is recorded."""
        raw = row[column]
        if isinstance(raw, BrokenCell):
            self.report(row, column, raw.cause)
        elif raw is not None:
            try:
                return parser(raw)
            except InputError as error:
                self.report(row, column, str(error))
        elif column in self._never_blank:
            self.report(row, column, EMPTY_CELL)
        return None

    def report(self, row: Row, column: str | None, cause: str) -> None:
        self._problems.add(row.number, self.headers.get(column or "", column), cause)

    def problems(self) -> list[str]:
        return self._problems.messages()

    def raise_problems(self) -> None:
        """Call this once the rows are parsed: it also raises rows that could not be split."""
        self._problems.raise_any()


@dataclass(frozen=True)
class Preview:
    header: list[str]
    header_row: int
    rows: list[list[str]]
    sheet: str | None

    @property
    def keys(self) -> frozenset[str]:
        return frozenset(header_key(name) for name in self.header if name)


def read_table(source: Source, name: str, columns: Sequence[Column]) -> Table:
    """A small file's rows, for the caller to parse cell by cell."""
    data = load_bytes(source, name, SMALL_FILE_BYTES)
    return Table(grids.open_grid(data, name, columns, None, SMALL_FILE_BYTES), columns)


def read_frame(
    source: Source,
    name: str,
    columns: Sequence[Column],
    *,
    max_bytes: int = LARGE_FILE_BYTES,
    sheet: str | None = None,
) -> "pl.DataFrame":
    """A large file's wanted columns, typed, with each row's number in the file as ROW."""
    from rbccalc.tabular.frames import load_frame

    return load_frame(load_bytes(source, name, max_bytes), name, columns, sheet, max_bytes)


def refuse_rows(frame: "pl.DataFrame", name: str, bad: "pl.Expr", column: str, cause: str) -> None:
    """Raise for every row of a frame that breaks the caller's own rule."""
    numbers = frame.lazy().filter(bad).select(ROW).collect().to_series()
    problems = Problems(name)
    for number in numbers.head(MOST_LISTED):
        problems.add(number, column, cause)
    problems.add_unlisted(max(len(numbers) - MOST_LISTED, 0))
    problems.raise_any()


def peek(source: Source, name: str, *, known: Iterable[str] = ()) -> Preview:
    """The header and first rows. `known` names help to choose the header row and the sheet."""
    columns = [Column(header, required=False) for header in known]
    head = load_bytes(source, name, LARGE_FILE_BYTES, head=HEAD_BYTES)
    if is_workbook(head):
        book = Workbook(load_bytes(source, name, LARGE_FILE_BYTES), name)
        grid = grids.sheet_grid(book, columns, None)
    elif grids.is_parquet(head):
        data = load_bytes(source, name, LARGE_FILE_BYTES)
        grid = grids.parquet_grid(data, name, LARGE_FILE_BYTES, _PREVIEW_ROWS)
    else:
        text = decode(head, name, partial=len(head) == HEAD_BYTES)
        grid = grids.text_grid(text, name, grids.known_keys(columns))
    filled = (record for _, record in grid.records if not is_empty(record))
    first = [[as_text(cell) for cell in record] for record in islice(filled, _PREVIEW_ROWS)]
    return Preview(grid.header, grid.header_row, first, grid.sheet)

"""Any table file as a header and the numbered records below it."""

import io
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from rbccalc.errors import InputError
from rbccalc.tabular import delimited
from rbccalc.tabular.columns import (
    HEADER_SEARCH_ROWS,
    Column,
    Record,
    best_header,
    header_key,
    is_empty,
    match_columns,
)
from rbccalc.tabular.problems import Problems
from rbccalc.tabular.source import decode, too_large
from rbccalc.tabular.values import as_text, is_blank, quoted
from rbccalc.tabular.workbook import Workbook, column_letters, is_workbook

# No cell takes less room than this once it is read, however well Parquet packed it.
_BYTES_A_CELL = 8


@dataclass
class Grid:
    place: str
    header: list[str]
    header_row: int
    records: Iterable[tuple[int, Record]]
    is_text: bool = False
    sheet: str | None = None

    def positions(self, columns: Sequence[Column]) -> dict[Column, int]:
        return match_columns(self.header, columns, self.place, self.header_row)

    def cells(
        self, positions: Collection[int], problems: Problems
    ) -> Iterator[tuple[int, list[object]]]:
        """The wanted cells of each row that is neither empty nor the header over again."""
        width = len(self.header)
        named = max((index + 1 for index, name in enumerate(self.header) if name), default=0)
        lengths: Counter[int] = Counter()
        overlong = []
        try:
            for number, record in self.records:
                if is_empty(record) or self._repeats_header(record):
                    continue
                if self.is_text and len(record) > named and self._spills(record, named):
                    _report_spill(problems, number, record, named)
                    continue
                lengths[len(record)] += 1
                if len(record) > width and not is_empty(record[max(positions) + 1 :]):
                    overlong.append((number, record))
                cells = [record[index] if index < len(record) else None for index in positions]
                yield number, [self._clean(cell) for cell in cells]
        except InputError as error:
            raise InputError(problems.messages() + error.problems) from None
        # A split number can also push into an unwanted column, leaving only an empty cell over.
        for number, record in overlong:
            if lengths[len(record)] * 2 <= lengths.total():
                _report_spill(problems, number, record, max(positions) + 1)

    def _clean(self, cell: object) -> object:
        if is_blank(cell):
            return None
        if isinstance(cell, str):
            return delimited.unguard_text(cell.strip()) if self.is_text else cell.strip()
        return cell

    def _repeats_header(self, record: Record) -> bool:
        pairs = zip(record, self.header, strict=False)
        return len(record) == len(self.header) and all(as_text(a) == b for a, b in pairs)

    def _spills(self, record: Record, named: int) -> bool:
        """Whether a value was split at a separator. Words under an empty header are a note."""
        beyond = not is_empty(record[len(self.header) :])
        return beyond or as_text(record[named])[:1].isdigit()


def is_parquet(data: bytes) -> bool:
    return data.startswith(b"PAR1")


def known_keys(columns: Sequence[Column]) -> set[str]:
    return {key for column in columns for key in column.keys}


def open_grid(
    data: bytes, name: str, columns: Sequence[Column], sheet: str | None, max_bytes: int
) -> Grid:
    if is_workbook(data):
        return sheet_grid(Workbook(data, name), columns, sheet)
    if is_parquet(data):
        return parquet_grid(data, name, max_bytes)
    return text_grid(decode(data, name), name, known_keys(columns))


def text_grid(text: str, name: str, known: Collection[str]) -> Grid:
    dialect = delimited.sniff(text, name, known)
    records = delimited.records(text, name, dialect)
    return Grid(name, dialect.header, dialect.header_row, records, is_text=True)


def sheet_grid(book: Workbook, columns: Sequence[Column], sheet: str | None) -> Grid:
    """The sheet with the best header. Two that both have every required column are refused."""
    titles = [t for t in book.titles if sheet is None or t.casefold() == sheet.casefold()]
    if sheet is not None and not titles:
        sheets = ", ".join(book.titles)
        raise InputError(f"{book.name} has no sheet {quoted(sheet)}. Its sheets are {sheets}.")
    ranked = []
    for title in titles:
        rows = book.rows(title)
        score, index = best_header(rows[:HEADER_SEARCH_ROWS], known_keys(columns))
        if score:
            header = [as_text(cell) for cell in rows[index]]
            below = [(n, r) for n, r in enumerate(rows[index + 1 :], index + 2) if not is_empty(r)]
            place = f"{book.name}, sheet {title}"
            grid = Grid(place, header, index + 1, below, sheet=title)
            usable = bool(below) and _has_required(header, columns)
            ranked.append(((usable, title not in book.hidden, score), grid))
    if not ranked:
        raise InputError(f"{book.name} is empty.")
    rank, best = max(ranked, key=lambda entry: entry[0])
    rivals = [str(grid.sheet) for other, grid in ranked if rank[0] and other[:2] == rank[:2]]
    if len(rivals) > 1:
        raise InputError(
            f"{book.name} has the table on more than one sheet: {', '.join(rivals)}. "
            "Save the one you mean as a file of its own."
        )
    return best


def parquet_grid(data: bytes, name: str, max_bytes: int, limit: int | None = None) -> Grid:
    import polars as pl

    with reading_parquet(name):
        header = list(pl.read_parquet_schema(io.BytesIO(data)))

    def records() -> Iterator[tuple[int, Record]]:
        with reading_parquet(name):
            if limit is None:
                check_parquet_size(data, name, len(header), max_bytes)
            rows = pl.read_parquet(io.BytesIO(data), n_rows=limit).rows()
        yield from enumerate(rows, 1)

    return Grid(name, header, 0, records())


def check_parquet_size(data: bytes, name: str, width: int, max_bytes: int) -> None:
    import polars as pl

    height = pl.scan_parquet(io.BytesIO(data)).select(pl.len()).collect().item()
    if height * width * _BYTES_A_CELL > max_bytes:
        raise too_large(name, max_bytes, unpacked=True)


@contextmanager
def reading_parquet(name: str) -> Iterator[None]:
    from polars.exceptions import PanicException, PolarsError

    try:
        yield
    except (PolarsError, PanicException, OSError):
        raise InputError(f"{name} is a damaged or incomplete Parquet file.") from None


def _has_required(header: Sequence[str], columns: Sequence[Column]) -> bool:
    keys = set(map(header_key, header))
    required = [column for column in columns if column.required]
    return bool(required) and all(keys.intersection(column.keys) for column in required)


def _report_spill(problems: Problems, number: int, record: Record, start: int) -> None:
    index = next(index for index in range(start, len(record)) if not is_blank(record[index]))
    problems.add(
        number,
        column_letters(index),
        f"The row has more cells than the header names, from {quoted(record[index])} on. "
        "Put quotation marks around a value that contains the separator.",
    )

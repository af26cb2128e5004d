"""Large tables as polars columns, each by the quickest route that cannot misread it.

A clean CSV is parsed straight to numbers. One that is rectangular but untidy is split by polars
and converted from text. Anything else is split record by record, as a small file is.
"""

import io
import re
from collections.abc import Sequence
from itertools import islice

import polars as pl

from rbccalc.tabular import delimited
from rbccalc.tabular import grid as grids
from rbccalc.tabular.columns import ROW, Column
from rbccalc.tabular.conversion import cell_text, convert, plain_text, polars_type, within_limits
from rbccalc.tabular.problems import Problems
from rbccalc.tabular.source import decode, wide_encoding
from rbccalc.tabular.values import detect_decimal_mark
from rbccalc.tabular.workbook import BrokenCell, Workbook, is_workbook

_SAMPLE_ROWS = 100
_CHUNK_ROWS = 50_000


def load_frame(
    data: bytes, name: str, columns: Sequence[Column], sheet: str | None, max_bytes: int
) -> pl.DataFrame:
    if grids.is_parquet(data):
        return _from_parquet(data, name, columns, max_bytes)
    if is_workbook(data):
        return _from_records(grids.sheet_grid(Workbook(data, name), columns, sheet), columns)
    for route in (_from_clean_csv, _from_rectangular_csv):
        try:
            frame = route(data, name, columns)
        except pl.exceptions.PolarsError:
            continue
        if frame is not None:
            return frame
    return _from_records(grids.open_grid(data, name, columns, sheet, max_bytes), columns)


def _from_clean_csv(data: bytes, name: str, columns: Sequence[Column]) -> pl.DataFrame | None:
    head = data[: delimited.HEAD_BYTES]
    if wide_encoding(head) or re.search(rb"\r[^\n]", head):
        return None
    text = decode(head, name, partial=True)
    dialect = delimited.sniff(text, name, grids.known_keys(columns))
    positions = grids.Grid(name, dialect.header, dialect.header_row, ()).positions(columns)
    # Where every column is a wanted number, a row that is not whole fails to parse or has a null.
    figures_only = all(column.kind != "text" and not column.blank_ok for column in positions)
    height = None
    if not figures_only or len(set(positions.values())) < len(dialect.header) or b'"' in data:
        height = _whole_rows(data, dialect, b"\r\n" if b"\r" in head else b"\n")
        if not height:
            return None
    # Until the file has shown that a point is its decimal mark, 75.000 must not pass as 75.
    whole_lines = _first_lines(text + "\n" * (head == data), dialect)
    sample = (row.split(dialect.delimiter) for row in whole_lines if '"' not in row)
    numeric = [index for column, index in positions.items() if column.kind != "text"]
    has_points = (
        detect_decimal_mark(
            row[index] for row in sample if len(row) == len(dialect.header) for index in numeric
        )
        == "."
    )
    types = {
        index: pl.Int64 if column.kind == "number" and not has_points else polars_type(column)
        for column, index in positions.items()
    }
    frame = (
        _scan(data, dialect, types, skip=dialect.header_lines)
        .select(_typed(pl.col(str(index)), column) for column, index in positions.items())
        .collect()
        .rechunk()
        .select(_row_numbers(dialect.header_row + 1), pl.all())
    )
    if frame.is_empty() or height not in (None, frame.height):
        return None
    # With no column of numbers, nothing would have tripped over a repeated header.
    return frame if numeric and _is_clean(frame, [*positions]) else None


def _whole_rows(data: bytes, dialect: delimited.Dialect, line_end: bytes) -> int:
    """The number of rows, or 0 unless each has as many cells as the header."""
    lines = _outline(data, dialect, skip=dialect.header_lines) or b""
    line = _separators(dialect) + line_end
    height = len(lines) // len(line)
    return height if lines == line * height else 0


def _from_rectangular_csv(data: bytes, name: str, columns: Sequence[Column]) -> pl.DataFrame | None:
    text = decode(data, name)
    dialect = delimited.sniff(text, name, grids.known_keys(columns))
    positions = grids.Grid(name, dialect.header, dialect.header_row, ()).positions(columns)
    body = delimited.body(text, dialect).encode()
    lines = _outline(body, dialect, skip=0)
    if not lines or not set(lines.split(b"\n")) <= {_separators(dialect), b""}:
        return None
    cells = pl.all().exclude(ROW)
    is_header = [pl.col(str(i)).eq_missing(header) for i, header in enumerate(dialect.header)]
    frame = _scan(body, dialect, {}, skip=0).collect()
    if frame.height != lines.count(b"\n"):
        return None
    texts = (
        frame.lazy()
        .with_columns(plain_text(pl.all()))
        .with_columns(_row_numbers(dialect.header_row + 1))
        .filter(~pl.all_horizontal(cells.is_null()), ~pl.all_horizontal(is_header))
        .select(ROW, *(_unguarded(pl.col(str(i))).alias(c.name) for c, i in positions.items()))
        .collect()
    )
    return convert(texts, _headers(dialect.header, positions), Problems(name))


def _from_records(grid: grids.Grid, columns: Sequence[Column]) -> pl.DataFrame:
    positions = grid.positions(columns)
    headers = _headers(grid.header, positions)
    problems = Problems(grid.place)
    schema = pl.Schema({ROW: pl.Int64(), **{column.name: pl.String() for column in positions}})
    rows = grid.cells(positions.values(), problems)
    chunks = [pl.DataFrame(schema=schema)]
    while chunk := list(islice(rows, _CHUNK_ROWS)):
        texts = []
        for number, cells in chunk:
            pairs = zip(headers.values(), cells, strict=True)
            broken = [(header, cell) for header, cell in pairs if isinstance(cell, BrokenCell)]
            for header, cell in broken:
                problems.add(number, header, cell.cause)
            if not broken:
                texts.append((number, *map(cell_text, cells, positions)))
        chunks.append(pl.DataFrame(texts, schema=schema, orient="row"))
    return convert(pl.concat(chunks), headers, problems)


def _from_parquet(
    data: bytes, name: str, columns: Sequence[Column], max_bytes: int
) -> pl.DataFrame:
    grid = grids.parquet_grid(data, name, max_bytes)
    positions = grid.positions(columns)
    headers = _headers(grid.header, positions)
    with grids.reading_parquet(name):
        grids.check_parquet_size(data, name, len(positions), max_bytes)
        wanted = (pl.nth(index).alias(column.name) for column, index in positions.items())
        stored = pl.scan_parquet(io.BytesIO(data)).select(_row_numbers(1), *wanted).collect()
    if all(_holds(stored.schema[column.name], column) for column in positions):
        frame = stored.select(ROW, *(_typed(pl.col(c.name), c, guarded=False) for c in headers))
        if _is_clean(frame, list(positions)):
            return frame
    records = ((row[0], row[1:]) for row in stored.iter_rows())
    return _from_records(grids.Grid(name, list(headers.values()), 0, records), list(positions))


def _holds(stored: pl.DataType, column: Column) -> bool:
    if column.kind == "text":
        return stored in (pl.String, pl.Categorical, pl.Enum) or stored.is_integer()
    if column.kind == "integer":
        return stored.is_integer() and stored not in (pl.UInt64, pl.Int128)
    return stored.is_numeric()


def _outline(data: bytes, dialect: delimited.Dialect, *, skip: int) -> bytes | None:
    """Only the separators and line ends, which show at little cost whether every row is whole.

    Polars does not notice a row that is too long when it reads some of the columns.
    """
    if not dialect.delimiter.isascii() or not dialect.header[-1] or len(dialect.header) == 1:
        return None
    delimiter = dialect.delimiter.encode()
    dropped = bytes(set(range(256)) - set(delimiter + b'"\r\n'))
    outline = b"".join(data.translate(None, dropped).split(b"\n", skip)[skip:])
    if b'"' in outline:
        if b'" ' + delimiter in data or delimiter + b' "' in data:
            return None
        outline = re.sub(rb'"[^"\r\n]*"', b"", outline.replace(b'""', b""))
    if data.endswith(b"\n") or not data:
        return outline
    return outline + (b"\r\n" if b"\r" in outline else b"\n")


def _separators(dialect: delimited.Dialect) -> bytes:
    return dialect.delimiter.encode() * (len(dialect.header) - 1)


def _first_lines(text: str, dialect: delimited.Dialect) -> list[str]:
    return delimited.body(text, dialect).split("\n", _SAMPLE_ROWS)[:-1]


def _scan(
    data: bytes, dialect: delimited.Dialect, types: dict[int, type[pl.DataType]], *, skip: int
) -> pl.LazyFrame:
    schema = {str(index): types.get(index, pl.String) for index in range(len(dialect.header))}
    return pl.scan_csv(
        data, has_header=False, separator=dialect.delimiter, skip_lines=skip, schema=schema
    )


def _row_numbers(first: int) -> pl.Expr:
    return pl.int_range(first, pl.len() + first, dtype=pl.Int64).alias(ROW)


def _typed(cells: pl.Expr, column: Column, *, guarded: bool = True) -> pl.Expr:
    cells = cells.cast(polars_type(column))
    if column.kind == "text":
        cells = _unguarded(plain_text(cells)) if guarded else plain_text(cells)
    return cells.alias(column.name)


def _unguarded(texts: pl.Expr) -> pl.Expr:
    return texts.str.replace(delimited.GUARDED, "${1}")


def _is_clean(frame: pl.DataFrame, columns: list[Column]) -> bool:
    has_nulls = {column: frame[column.name].null_count() > 0 for column in columns}
    if all(has_nulls.values()) or any(has_nulls[c] and not c.blank_ok for c in columns):
        return False
    checks = [within_limits(pl.col(c.name)).all() for c in columns if c.kind != "text"]
    return not checks or all(frame.select(checks).row(0))


def _headers(header: list[str], positions: dict[Column, int]) -> dict[Column, str]:
    return {column: header[index] for column, index in positions.items()}

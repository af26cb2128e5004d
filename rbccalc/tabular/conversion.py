"""Columns of text to numbers: plain figures by polars, and the rest by the value parsers."""

from decimal import Decimal

import polars as pl

from rbccalc.errors import InputError
from rbccalc.tabular.columns import ROW, Column
from rbccalc.tabular.problems import EMPTY_CELL, MOST_LISTED, Problems
from rbccalc.tabular.values import (
    NUMBER_LIMIT,
    as_text,
    detect_decimal_mark,
    parse_number,
    parse_ratio,
    quoted,
)

_WHOLE = r"^-?[0-9]+$"
_DECIMAL = r"^-?[0-9]+(MARK[0-9]+)?([eE][-+]?[0-9]{1,3})?$"
_EITHER_READING = r"^-?[1-9][0-9]{0,2}[.,][0-9]{3}$"
_PLAIN_SAMPLE = 1000


def polars_type(column: Column) -> type[pl.DataType]:
    return {"text": pl.String, "integer": pl.Int64}.get(column.kind, pl.Float64)


def plain_text(texts: pl.Expr) -> pl.Expr:
    return texts.str.strip_chars().replace("", None)


def within_limits(numbers: pl.Expr) -> pl.Expr:
    return numbers.is_between(-NUMBER_LIMIT, NUMBER_LIMIT, closed="none")


def cell_text(cell: object, column: Column) -> str | None:
    """A stored number is written so that its point cannot be taken for a thousands mark."""
    if cell is None:
        return None
    text = as_text(cell)
    is_fraction = isinstance(cell, float | Decimal) and text[-4:-3] == "."
    return f"{text}0" if is_fraction and column.kind != "text" and "e" not in text.lower() else text


def convert(texts: pl.DataFrame, headers: dict[Column, str], problems: Problems) -> pl.DataFrame:
    """Type every column, or raise with each cell that is bad."""
    numeric = [column for column in headers if column.kind != "text"]
    mark = detect_decimal_mark(value for c in numeric for value in _evidence(texts[c.name]))
    converted = []
    for column, header in headers.items():
        cells = texts[column.name]
        causes: dict[str, str] = {}
        converted.append(cells if column.kind == "text" else _numbers(cells, column, mark, causes))
        is_bad = cells.is_in(list(causes)).fill_null(not column.blank_ok)
        bad = texts.select(ROW, column.name).filter(is_bad)
        for number, text in bad.head(MOST_LISTED).iter_rows():
            problems.add(number, header, causes.get(text, EMPTY_CELL))
        problems.add_unlisted(max(bad.height - MOST_LISTED, 0))
    problems.raise_any()
    return texts.select(ROW).with_columns(converted)


def _evidence(cells: pl.Series) -> list[str]:
    """Values that could show the decimal mark: a sample of the plain ones, and all the others."""
    marked = cells.filter(cells.str.contains("[.,]"))
    either = marked.str.contains(_EITHER_READING)
    point, comma = (marked.str.contains(_DECIMAL.replace("MARK", m)) for m in (r"\.", ","))
    with_point = marked.filter(point & ~either).head(_PLAIN_SAMPLE)
    # Doubtful commas are weighed against thousands, so these are sampled evenly.
    with_comma = marked.filter(comma).gather_every(int(comma.sum()) // _PLAIN_SAMPLE + 1)
    return pl.concat([with_point, with_comma, marked.filter(~point & ~comma).unique()]).to_list()


def _numbers(
    cells: pl.Series, column: Column, mark: str | None, causes: dict[str, str]
) -> pl.Series:
    figures = cells.str.replace(",", ".", literal=True) if mark == "," else cells
    pattern = _DECIMAL.replace("MARK", "," if mark == "," else r"\.")
    is_plain = cells.str.contains(_WHOLE if column.kind == "integer" else pattern)
    if mark not in (".", ",") and column.kind != "ratio":
        is_plain &= ~cells.str.contains(_EITHER_READING)
    numbers = figures.cast(polars_type(column), strict=False)
    is_plain &= pl.select(within_limits(pl.lit(numbers))).to_series().fill_null(False)
    parsed = {}
    for text in cells.filter(~is_plain).drop_nulls().unique():
        try:
            parsed[text] = _parse(text, column, mark)
        except InputError as error:
            causes[text] = str(error)
    if not parsed:
        return numbers
    others = cells.replace_strict(parsed, default=None, return_dtype=polars_type(column))
    return numbers.zip_with(is_plain.fill_null(False), others)


def _parse(text: str, column: Column, mark: str | None) -> int | float:
    number = (parse_ratio if column.kind == "ratio" else parse_number)(text, mark)
    if column.kind != "integer":
        return float(number)
    if number != number.to_integral_value():
        raise InputError(f"{quoted(text)} is not a whole number.")
    return int(number)

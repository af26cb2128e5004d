"""Reads Schedule P from people's files: our long form, or the CAS's files as downloaded."""

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import polars as pl

from rbccalc.errors import InputError
from rbccalc.tabular.reader import header_key, peek, read_frame, refuse_rows
from rbccalc.tabular.values import parse_number, parse_yes_no
from rbccalc.underwriting import layout
from rbccalc.underwriting.options import FIRST_YEAR, LAST_YEAR
from rbccalc.underwriting.schedule import PRIOR, ScheduleP

_NO_CODE = ("0", "-", "N/A", "NA", "NONE")
_SERIES = ["company", "line", "part", "accident_year", "statement"]
_YEAR_ADVICE = "Write it with four digits, like 2014"


def read_schedule_p(files: Iterable[tuple[str, bytes | Path]]) -> ScheduleP:
    """One data set from files given as (name, content or path)."""
    frames = {
        f"{number}:{name}": _read(name, source) for number, (name, source) in enumerate(files)
    }
    if not frames:
        raise InputError("Give at least one file of Schedule P data.")
    undated = [
        key.partition(":")[2] for key, rows in frames.items() if rows["statement"].has_nulls()
    ]
    if 0 < len(undated) < len(frames):
        raise InputError(
            f"{undated[0]} has no Statement year column, and another file has one. "
            "Give it in every file or in none."
        )
    rows = pl.concat(frames.values(), how="diagonal_relaxed")
    return ScheduleP.from_frame(_add_split_parts(_spread_yearly_figures(_spread_pools(rows))))


def _read(name: str, source: bytes | Path) -> pl.DataFrame:
    part = layout.part_in_headings(peek(source, name, known=layout.known_headings()).keys)
    frame = read_frame(source, name, layout.columns(part))
    # A square grid saved in long form has rows for evaluations that have not happened yet.
    frame = frame.filter(pl.col("incurred").is_not_null() | pl.col("paid").is_not_null())
    if frame.is_empty():
        raise InputError(f"{name} has no figures under its headings.")
    if "line" not in frame.columns:
        frame = frame.with_columns(line=pl.lit(part or layout.part_in_file_name(name)))
    frame = frame.with_columns(
        _code("company"),
        line=_parsed(frame, name, "line", layout.line_code, pl.String),
        part=_parsed(frame, name, "line", _split_part, pl.String),
        accident_year=_parsed(frame, name, "accident_year", _accident_year, pl.Int64),
        statement=pl.col("statement_year") if "statement_year" in frame else pl.lit(None, pl.Int64),
        pool=_pool(frame, name),
    )
    frame = _with_evaluation_year(frame, name)
    _check(frame, name)
    return frame


def _parsed(
    frame: pl.DataFrame, name: str, column: str, parse: Callable[[str], Any], kind: Any
) -> pl.Expr:
    """A column of few distinct values, each put through a parser once."""
    values = {}
    for written in frame[column].drop_nulls().unique(maintain_order=True):
        try:
            values[written] = parse(written)
        except InputError as error:
            first = frame.filter(pl.col(column) == written).head(1)
            refuse_rows(first, name, pl.lit(True), column, str(error))
    return pl.col(column).replace_strict(values, default=None, return_dtype=kind)


def _accident_year(written: str) -> int:
    if "prior" in written.casefold():
        return PRIOR
    try:
        year = parse_number(written)
        if year == int(year) and FIRST_YEAR <= year <= LAST_YEAR:
            return int(year)
    except InputError:
        pass
    raise InputError(f"This is not an accident year. {_YEAR_ADVICE}, or write Prior.")


def _split_part(written: str) -> str:
    return key if (key := header_key(written)) in layout.SPLIT_PARTS else ""


def _code(column: str) -> pl.Expr:
    """One spelling for a code, whether or not a spreadsheet took it for a number."""
    code = pl.col(column).str.strip_chars().str.to_uppercase()
    return code.str.replace(r"^0*([0-9]+)(?:[.,]0{1,2})?$", "${1}")


def _pool(frame: pl.DataFrame, name: str) -> pl.Expr:
    """A pool id; or else the group, for a member with a pooling share or a Schedule F note."""

    def given(column: str) -> pl.Expr:
        code = _code(column) if column in frame else pl.lit(None, pl.String)
        return pl.when(~code.is_in(_NO_CODE)).then(code)

    pooled = pl.lit(False)
    if "pooling_share" in frame:
        pooled |= pl.col("pooling_share") > 0
    if "pooling_note" in frame:
        pooled |= _parsed(frame, name, "pooling_note", parse_yes_no, pl.Boolean)
    nameless = pooled & given("pool_id").is_null() & given("group_code").is_null()
    cause = "The company is marked as pooled, but has no group code or pool id. Give one."
    refuse_rows(frame, name, nameless.fill_null(False), "group_code", cause)
    return pl.coalesce(given("pool_id"), pl.when(pooled).then("group " + given("group_code")))


def _with_evaluation_year(frame: pl.DataFrame, name: str) -> pl.DataFrame:
    if "evaluation_year" in frame:
        return frame
    if "lag" not in frame:
        raise InputError(
            f"{name} has no Evaluation year column. Add the year-end at which each row's "
            "incurred and paid were reported. The CAS files call it DevelopmentYear."
        )
    year, lag = pl.col("accident_year"), pl.col("lag")
    # A first evaluation of 12 is in months, and would put every row decades ahead.
    unusable = (year == PRIOR) | lag.is_null() | (lag < 1) | (lag.min() >= 12)
    cause = "This gives no evaluation year. Count years from 1, or add an Evaluation year column."
    refuse_rows(frame, name, unusable, "lag", cause)
    return frame.with_columns(evaluation_year=year + lag - 1)


def _check(frame: pl.DataFrame, name: str) -> None:
    evaluation = pl.col("evaluation_year")
    not_a_year = f"This is not a year. {_YEAR_ADVICE}."
    blank = "This is blank, and the row has other figures. Enter 0 if that is meant."
    rules = [
        (~evaluation.is_between(FIRST_YEAR, LAST_YEAR), "evaluation_year", not_a_year),
        (~pl.col("statement").is_between(FIRST_YEAR, LAST_YEAR), "statement_year", not_a_year),
        (
            evaluation < pl.col("accident_year"),
            "evaluation_year",
            "It is before the accident year.",
        ),
        (evaluation > pl.col("statement"), "evaluation_year", "It is after the statement year."),
        (pl.col("incurred").is_null(), "incurred", blank),
        (pl.col("paid").is_null(), "paid", blank),
    ]
    for bad, column, cause in rules:
        refuse_rows(frame, name, bad.fill_null(False), column, cause)


def _spread_pools(rows: pl.DataFrame) -> pl.DataFrame:
    """A company is in a pool for a whole statement, though only some of its rows may say so."""
    filer = ["company", "statement"]
    pools = rows.select(*filer, "pool").drop_nulls("pool").unique().sort(*filer, "pool")
    if len(torn := pools.filter(pl.len().over(filer) > 1)):
        company, statement, _ = torn.row(0)
        advice = "Keep one." if statement else "If it moved, add a Statement year column."
        where = f" in its {statement} statement" if statement else ""
        raise InputError(f"Company {company} is in more than one pool{where}. {advice}")
    return rows.with_columns(pl.max("pool").over(filer)) if len(pools) else rows


def _spread_yearly_figures(rows: pl.DataFrame) -> pl.DataFrame:
    """Part 1 gives one figure for an accident year, which may be on any one of its rows."""

    def latest_given(column: str) -> pl.Expr:
        return pl.col(column).sort_by("evaluation_year").drop_nulls().last().over(_SERIES)

    for column in ("premium", "all_lines_premium"):
        if column in rows and rows[column].has_nulls():
            rows = rows.with_columns(pl.col(column).fill_null(latest_given(column)))
    if "loss_and_expense" in rows and not rows["statement"].has_nulls():
        # A statement's Part 1 is as of its own year-end, and says nothing of earlier ones.
        last = pl.col("evaluation_year") == pl.max("evaluation_year").over(_SERIES)
        rows = rows.with_columns(pl.when(last).then(latest_given("loss_and_expense")))
    return rows


def _add_split_parts(rows: pl.DataFrame) -> pl.DataFrame:
    split = rows.filter(pl.col("part") != "")
    if split.select(pl.col("part").n_unique() == pl.col("line").n_unique()).item():
        return rows
    cell = ["company", "line", "accident_year", "statement", "evaluation_year"]
    amounts = [name for name in ("incurred", "paid", "premium", "loss_and_expense") if name in rows]
    split = split.unique([*cell, "part", *amounts], maintain_order=True)
    # A cell given twice within one part stays twice, to be refused as a conflict.
    added = split.group_by(*cell, copy=pl.int_range(pl.len()).over(*cell, "part")).agg(
        *(pl.when(pl.col(name).count() > 0).then(pl.sum(name)) for name in amounts),
        pl.exclude(*cell, *amounts).first(),
    )
    return pl.concat([rows.filter(pl.col("part") == ""), added.select(rows.columns)])

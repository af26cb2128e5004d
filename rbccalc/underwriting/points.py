"""Data points: one loss ratio and one runoff ratio for each book and year, before any filter.

A book is one company, or one pool, in one line.
"""

from dataclasses import dataclass

import numpy as np
import polars as pl

from rbccalc.capital.factors import Risk
from rbccalc.errors import InputError
from rbccalc.underwriting.options import LAST_YEAR, STATEMENT_YEARS, TESTED_TOGETHER, Options
from rbccalc.underwriting.schedule import LINE, NO_STATEMENT, PRIOR, ScheduleP, ends_run

BOOK = ["line", "book"]
POINT = [*BOOK, "year"]
_ACCIDENT_YEAR = ["line", "company", "accident_year"]
_IS_PRIOR = pl.col("accident_year") == PRIOR


@dataclass(frozen=True)
class Experience:
    """Each frame of `points` has POINT and these columns.

    amount      the losses, or the movement in incurred
    size        the premium, or the reserve held
    ratio       amount / size, where size is above 0
    evaluation  the year at which the ratio is measured; `maturity` follows from it
    age, share  what the age and minor-line filters test
    own_share   the share without adding other and products liability together
    filed       whether the company, or a member of the pool, reported in the statement year

    `rows` are the rows of Schedule P that were used.
    """

    statement_year: int
    rows: pl.DataFrame
    points: dict[Risk, pl.DataFrame]


def statement_year_for(data: ScheduleP, options: Options) -> int:
    if options.statement_year is not None:
        return options.statement_year
    last_year, last_evaluation = data.rows.select("accident_year", "evaluation_year").max().row(0)
    return last_year if options.method == "current" and last_year != PRIOR else last_evaluation


def experience(data: ScheduleP, options: Options) -> Experience:
    statement_year = statement_year_for(data, options)
    rows = _rows_in_view(data, options, statement_year)
    if rows.is_empty():
        first, last = data.rows["evaluation_year"].min(), data.rows["evaluation_year"].max()
        raise InputError(
            f"Statement year {statement_year} leaves no data. "
            f"Choose a year within the evaluations, which run from {first!s} to {last!s}."
        )
    years = _accident_years(rows)
    shares, books = _premium_history(years)
    premium = _premium_points(years).join(shares, on=[*POINT, "statement"], how="left")
    points: dict[Risk, pl.DataFrame] = {
        "premium": premium.join(books.drop("share", "own_share"), on=BOOK, how="left"),
        "reserve": _reserve_points(rows, data.has_statements).join(books, on=BOOK, how="left"),
    }
    return Experience(statement_year, rows, points)


def ratios_at(
    data: ScheduleP, options: Options, statement_year: int, year: int
) -> dict[Risk, pl.DataFrame]:
    """The points whose ratio was measured at the end of `year`, as they stood then."""
    if options.method == "current":
        rows = _rows_in_view(data, options, statement_year).filter(
            pl.col("evaluation_year") <= year
        )
    else:
        rows = _rows_in_view(data, options, year)
    measured = pl.col("evaluation") == year
    return {
        "premium": _premium_points(_accident_years(rows)).filter(measured),
        "reserve": _reserve_points(rows, data.has_statements).filter(measured),
    }


def _rows_in_view(data: ScheduleP, options: Options, statement_year: int) -> pl.DataFrame:
    """What was known at the statement year. A missing statement is cut from the next one."""
    wanted = pl.col("evaluation_year") <= statement_year
    statement = pl.col("statement")
    if data.has_statements:
        newest = statement.filter(statement >= statement_year).min().fill_null(statement.max())
        wanted &= statement == newest if options.method == "current" else statement <= newest
    if options.method == "current":
        wanted &= _IS_PRIOR | (pl.col("accident_year") > statement_year - STATEMENT_YEARS)
    pooled = options.method == "proposed" and options.pooling
    return data.rows.filter(wanted).with_columns(book=pl.col("pool" if pooled else "company"))


def _accident_years(rows: pl.DataFrame) -> pl.DataFrame:
    """Each company's accident years as each statement last shows them."""
    evaluation = pl.col("evaluation_year")
    return (
        rows.filter(ends_run([*_ACCIDENT_YEAR, "statement"]) & ~_IS_PRIOR)
        .with_columns(
            latest=ends_run(_ACCIDENT_YEAR),
            filed=(evaluation.max().over("company") == evaluation.max()),
            premium=pl.col("premium").fill_null(0),
        )
        .rename({"accident_year": "year"})
    )


def _latest_statement(frame: pl.DataFrame, keys: list[str]) -> pl.DataFrame:
    if (frame["statement"] == NO_STATEMENT).all():
        return frame
    return frame.filter(pl.col("statement") == pl.col("statement").max().over(keys))


def _premium_history(years: pl.DataFrame) -> tuple[pl.DataFrame, pl.DataFrame]:
    """A line's share of all premium in each year; and each book's age and share over all years."""
    premium = pl.col("premium")
    totals = (
        years.group_by("book", "company", "year", "statement")
        .agg(total=pl.col("all_lines_premium").max().fill_null(premium.sum()))
        .group_by("book", "year", "statement")
        .agg(pl.col("total").sum())
    )
    first, second = (pl.lit(line, LINE) for line in TESTED_TOGETHER)
    history = (
        years.group_by(*POINT, "statement")
        .agg(premium.sum())
        .with_columns(tested=pl.when(pl.col("line") == second).then(first).otherwise("line"))
    )
    yearly = history.join(totals, on=["book", "year", "statement"]).select(
        *POINT, "statement", *_shares("book", "tested", "year", "statement")
    )
    all_years = _latest_statement(totals, ["book", "year"]).group_by("book").agg(pl.sum("total"))
    filed = years.group_by("book").agg(pl.col("filed").any())
    books = (
        _latest_statement(history, POINT)
        .group_by(*BOOK, "tested")
        .agg(premium.sum(), age=(premium > 0).sum())
        .join(all_years, on="book")
        .join(filed, on="book")
        .select(*BOOK, "age", "filed", *_shares("book", "tested"))
    )
    return yearly, books


def _shares(*tested_together: str) -> list[pl.Expr]:
    premium, total = pl.col("premium"), pl.when(pl.col("total") > 0).then("total")
    return [
        (premium.sum().over(tested_together) / total).alias("share"),
        (premium / total).alias("own_share"),
    ]


def _premium_points(years: pl.DataFrame) -> pl.DataFrame:
    # Companies are brought to their latest statement first, so that one that joins or leaves a
    # pool is not counted both in it and outside it.
    companies = years.filter("latest").with_columns(
        amount=pl.coalesce("loss_and_expense", "incurred"),
        size="premium",
        evaluation="evaluation_year",
        from_part_1=pl.col("loss_and_expense").is_not_null(),
    )
    points = _add_pool_members(companies, pl.col("from_part_1").any())
    return _with_ratio(_latest_statement(points, POINT))


def _reserve_points(rows: pl.DataFrame, has_statements: bool) -> pl.DataFrame:
    # Prior means different years in each statement, so it develops only within one.
    is_last = ends_run(_ACCIDENT_YEAR) | (_IS_PRIOR & ends_run(["statement"]))
    last = pl.when(pl.col("is_last")).then(pl.int_range(pl.len(), dtype=pl.UInt32)).backward_fill()
    cells = (
        rows.with_columns(is_last=is_last)
        .with_columns(last=last)
        .select(
            "line",
            "company",
            "accident_year",
            pl.col("book", "statement").gather(pl.col("last")),
            shown_in="statement",
            year="evaluation_year",
            evaluation=pl.col("evaluation_year").gather(pl.col("last")),
            amount=pl.col("incurred").gather(pl.col("last")) - pl.col("incurred"),
            size=pl.col("incurred") - pl.col("paid"),
        )
        .filter(pl.col("year") < pl.col("evaluation"))
    )
    if has_statements:
        cells = _one_view_of_each_year(cells)
    points = _add_pool_members(_by_year_end(cells), pl.col("own").any())
    return _with_ratio(_latest_statement(points.filter("own").drop("own"), POINT))


def _add_pool_members(companies: pl.DataFrame, *flags: pl.Expr) -> pl.DataFrame:
    keys = [*POINT, "statement"]
    figures = [pl.sum("amount"), pl.sum("size"), pl.max("evaluation"), *flags]
    if (companies["book"] == companies["company"]).all():
        return companies.select(*keys, *(figure.meta.output_name() for figure in figures))
    return companies.group_by(keys).agg(figures)


def _one_view_of_each_year(cells: pl.DataFrame) -> pl.DataFrame:
    """Each cell from the last statement to show it, less the years that a later Prior absorbs."""
    shown_in, year_end = pl.col("shown_in"), ["line", "company", "year"]
    last_prior = pl.when(_IS_PRIOR).then(shown_in).max().over(year_end).fill_null(NO_STATEMENT)
    return cells.filter(
        shown_in == shown_in.max().over(*year_end, "accident_year"), shown_in >= last_prior
    )


def _by_year_end(cells: pl.DataFrame) -> pl.DataFrame:
    """Each company's accident years added up. `own` is whether the year itself is among them.

    The cells are in order, so counting into numbered slots does a group-by's work in far less time.
    """
    years = cells["year"].to_numpy()
    first, last = years.min(initial=LAST_YEAR), years.max(initial=0)
    book_ends = cells.select(ends_run(["line", "company"])).to_series().to_numpy()
    slots = (book_ends.cumsum() - book_ends) * int(last - first + 1) + (years - first)
    filled = np.bincount(slots) > 0

    def total(column: str) -> pl.Series:
        return pl.Series(np.bincount(slots, cells[column].to_numpy())[filled], dtype=pl.Float64)

    def greatest(values: np.ndarray) -> np.ndarray:
        found = np.zeros(len(filled), values.dtype)
        np.maximum.at(found, slots, values)
        return found[filled]

    # The youngest accident year comes last, and is the one in the latest statement.
    return cells[greatest(np.arange(len(cells)))].with_columns(
        amount=total("amount"),
        size=total("size"),
        evaluation=greatest(cells["evaluation"].to_numpy()),
        own=pl.col("accident_year") == pl.col("year"),
    )


def _with_ratio(points: pl.DataFrame) -> pl.DataFrame:
    return points.with_columns(
        ratio=pl.when(pl.col("size") > 0).then(pl.col("amount") / pl.col("size")),
        maturity=pl.col("evaluation") - pl.col("year") + 1,
    )

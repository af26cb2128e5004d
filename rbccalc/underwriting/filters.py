"""Each method's filters, in order. A dropped point carries the first filter that it failed."""

from collections.abc import Mapping
from dataclasses import dataclass

import polars as pl

from rbccalc.capital.factors import Risk
from rbccalc.capital.lines import LINE_CODES
from rbccalc.figures import short_percent
from rbccalc.underwriting.options import (
    CURRENT_LIMITS,
    RESERVE_ROUNDING,
    STATEMENT_YEARS,
    TESTED_TOGETHER,
    Options,
)
from rbccalc.underwriting.points import BOOK, Experience
from rbccalc.underwriting.schedule import PRIOR
from rbccalc.underwriting.thresholds import size_thresholds

AGE, MATURITY = "Age", "Maturity"
# A figure exactly on a computed limit must not fall under it by floating-point error.
_JUST_UNDER = 1 - 1e-12
_TRIANGLE_CELLS = STATEMENT_YEARS * (STATEMENT_YEARS + 1) // 2


@dataclass(frozen=True, eq=False)
class Filter:
    """Where lines differ, `figures` has each one's text for the {} in `rule`."""

    name: str
    rule: str
    drops: pl.Expr
    figures: Mapping[str, str] | None = None

    def rule_for(self, line: str) -> str:
        return self.rule.format(self.figures[line]) if self.figures else self.rule


@dataclass(frozen=True)
class Screened:
    """`points` gains `reason`, null for a point kept, and `used`, its ratio within any limit."""

    filters: list[Filter]
    points: pl.DataFrame
    thresholds: pl.DataFrame | None = None

    @property
    def kept(self) -> pl.DataFrame:
        return self.points.filter(pl.col("reason").is_null())

    def kept_but_for(self, name: str) -> pl.DataFrame:
        """The points that pass every other filter, with the size thresholds as they are."""
        others = [each for each in self.filters if each.name != name]
        return self.points.filter(_passes(others))


def screen(experience: Experience, risk: Risk, options: Options) -> Screened:
    if options.method == "current":
        return _screen_current(experience, risk, options)
    points = experience.points[risk]
    filters = _before_size(risk, options)
    thresholds = None
    if options.size_percentile:
        thresholds = size_thresholds(points.filter(_passes(filters)), options)
        points = points.join(thresholds.drop("raw"), on=["line", "year"], how="left")
    filters += _from_size(risk, options)
    return Screened(filters, points.with_columns(reason=_reason(filters), used="ratio"), thresholds)


def is_minor(share: pl.Expr, least: pl.Expr | float) -> pl.Expr:
    """A company whose premium over all lines is not above 0 has no share, and so fails."""
    return (share < least * _JUST_UNDER).fill_null(True)


def _passes(filters: list[Filter]) -> pl.Expr:
    return ~pl.any_horizontal(each.drops for each in filters).fill_null(False)


def _reason(filters: list[Filter]) -> pl.Expr:
    names = [each.name for each in filters]
    first = pl.coalesce(pl.when(each.drops).then(index) for index, each in enumerate(filters))
    return pl.lit(pl.Series(names, dtype=pl.Enum(names))).gather(first)


def _by_line(figures: Mapping[str, float]) -> pl.Expr:
    in_order = pl.Series([figures[line] for line in LINE_CODES], dtype=pl.Float64)
    return pl.lit(in_order).gather(pl.col("line").to_physical())


def _no_volume(risk: Risk) -> Filter:
    name = "No premium" if risk == "premium" else "No reserve"
    size = "Net earned premium" if risk == "premium" else "The reserve held"
    return Filter(name, f"{size} is 0 or less, so there is no ratio.", pl.col("size") <= 0)


def _before_size(risk: Risk, options: Options) -> list[Filter]:
    """The filters whose survivors set the size thresholds."""
    filters = [_no_volume(risk)]
    if not options.survivorship:
        rule = "The company reported nothing in the statement year."
        filters.append(Filter("No longer filing", rule, ~pl.col("filed").fill_null(False)))
    if options.minor_lines:
        shares = options.shares_by_line()
        least = _by_line(shares)
        period = "in that accident year" if risk == "premium" else "over all years"
        rule = f"The line's share of the company's premium {period} is under {{}}."
        figures = {line: _share_text(line, share) for line, share in shares.items()}
        minor = (least > 0) & is_minor(pl.col("share"), least)
        filters.append(Filter("Minor line", rule, minor, figures))
    if options.minimum_age:
        rule = f"The book has premium in fewer than {options.minimum_age} accident years."
        filters.append(Filter(AGE, rule, pl.col("age").fill_null(0) < options.minimum_age))
    if options.anomalous and risk == "premium":
        filters.append(Filter("Negative ratio", "The loss ratio is below 0.", pl.col("ratio") < 0))
    return filters


def _share_text(line: str, share: float) -> str:
    if not share:
        return "its threshold, and this line has none"
    together = f", with {' and '.join(TESTED_TOGETHER)} added together" * (line in TESTED_TOGETHER)
    return f"{short_percent(share)}{together}"


def _from_size(risk: Risk, options: Options) -> list[Filter]:
    filters = []
    if options.size_percentile:
        rule = (
            f"The {risk} is under the threshold for its line and year, "
            f"set at percentile {options.size_percentile * 100:g} of size."
        )
        filters.append(Filter("Size", rule, pl.col("size") < pl.col("threshold") * _JUST_UNDER))
    if options.maturity:
        needed = options.maturity_by_line(risk)
        figures = {
            line: f"{years} years" + ", so none is dropped" * (not years)
            for line, years in needed.items()
        }
        young = pl.col("maturity") < _by_line(needed)
        filters.append(Filter(MATURITY, "The ratio's maturity is under {}.", young, figures))
    if options.anomalous and risk == "reserve":
        rule = f"The runoff ratio is beyond ±{short_percent(options.runoff_limit)}."
        filters.append(Filter("Extreme runoff", rule, pl.col("ratio").abs() > options.runoff_limit))
    return filters


def _screen_current(experience: Experience, risk: Risk, options: Options) -> Screened:
    filters = [_no_volume(risk)]
    if options.full_history:
        rule = "The book lacks premium in one of the ten accident years."
        filters.append(
            Filter("Under ten years", rule, pl.col("age").fill_null(0) < STATEMENT_YEARS)
        )
    points = experience.points[risk]
    if risk == "premium":
        filters += _current_premium_filters(options)
    else:
        filters += _current_reserve_filters(options)
        points = points.join(_triangle_checks(experience.rows), on=BOOK, how="left")
    ratio = pl.col("ratio")
    used = ratio.clip(*CURRENT_LIMITS[risk]) if options.limit_ratios else ratio
    return Screened(filters, points.with_columns(reason=_reason(filters), used=used))


def _current_premium_filters(options: Options) -> list[Filter]:
    filters = []
    size = pl.col("size")
    average = size.mean().over(BOOK)
    if least := options.minimum_average_premium:
        rule = f"The book's premium averages under ${least * 1000:,.0f} a year."
        filters.append(Filter("Size", rule, average < least * _JUST_UNDER))
    if options.anomalous:
        rule = "One of the book's accident years has a loss ratio of 0 or less."
        filters.append(Filter("No losses", rule, ((pl.col("ratio") <= 0).any().over(BOOK))))
    if share := options.minimum_year_share:
        rule = f"One of the book's years has under {short_percent(share)} of its average premium."
        uneven = size.min().over(BOOK) < share * average * _JUST_UNDER
        filters.append(Filter("Uneven premium", rule, uneven))
    return filters


def _triangle_checks(rows: pl.DataFrame) -> pl.DataFrame:
    return rows.group_by(BOOK).agg(
        cells=(pl.col("accident_year") != PRIOR).sum(),
        least_paid=pl.min("paid"),
        least_incurred=pl.min("incurred"),
        least_reserve=(pl.col("incurred") - pl.col("paid")).min(),
    )


def _current_reserve_filters(options: Options) -> list[Filter]:
    filters = []
    if options.full_history:
        rule = f"The book's triangle lacks some of its {_TRIANGLE_CELLS} cells."
        filters.append(Filter("Incomplete triangle", rule, pl.col("cells") < _TRIANGLE_CELLS))
    if options.anomalous:
        somewhere = "somewhere in the book's triangle."
        filters += [
            Filter("Negative paid", f"Paid is below 0 {somewhere}", pl.col("least_paid") < 0),
            Filter(
                "Negative reserve",
                f"Paid exceeds incurred by over ${-RESERVE_ROUNDING * 1000:,} {somewhere}",
                pl.col("least_reserve") < RESERVE_ROUNDING,
            ),
            Filter(
                "Negative incurred",
                f"Incurred is below 0 {somewhere}",
                pl.col("least_incurred") < 0,
            ),
        ]
    return filters

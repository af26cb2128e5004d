"""Appendix 4: how a line's factor moves as its years mature, and the filter that matches it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate
from operator import mul
from statistics import fmean

import polars as pl

from rbccalc.capital.factors import Risk
from rbccalc.underwriting.calibration import Calibration, percentile
from rbccalc.underwriting.filters import MATURITY
from rbccalc.underwriting.options import CURRENT_LIMITS, MATURITY_FILTERS, RISKS, STATEMENT_YEARS
from rbccalc.underwriting.points import POINT, ratios_at

# A runoff ratio is near 0 and may change sign, so it is 1 + the ratio that develops.
_BASE: dict[Risk, int] = {"premium": 0, "reserve": 1}

Triangle = Mapping[int, Sequence[float | None]]


@dataclass(frozen=True)
class Development:
    """`triangle` has each year's percentile at maturities 1 to 10; the factors start from 1 to 9.

    `developed` is the risk factor once every point is brought to maturity 10. `filtered` is the
    factor under each maturity filter instead, and `closest` is the filter that comes nearest.
    """

    triangle: list[tuple[int, list[float | None]]]
    incremental: list[float | None]
    cumulative: list[float]
    developed: float
    filtered: list[tuple[int, float]]
    closest: int
    least_maturity: int


def incremental_factors(triangle: Triangle, base: int = 0) -> list[float | None]:
    """Each step's mean development, less its highest and lowest where it has three or more."""
    factors = []
    for step in range(STATEMENT_YEARS - 1):
        pairs = (row[step : step + 2] for row in triangle.values())
        links = sorted(
            (base + later) / (base + earlier)
            for earlier, later in pairs
            if earlier is not None and later is not None and base + earlier > 0
        )
        factors.append(fmean(links[1:-1] or links) if links else None)
    return factors


def cumulative_factors(incremental: Sequence[float | None]) -> list[float]:
    """Chained unrounded. A step that the data never shows is taken as no development."""
    backwards = (1.0 if factor is None else factor for factor in reversed(incremental))
    return list(accumulate(backwards, mul))[::-1]


def maturity_development(calibration: Calibration) -> dict[Risk, dict[str, Development]]:
    """By line, on the points that pass every filter but maturity."""
    options = calibration.options
    earlier = [
        ratios_at(calibration.data, options, calibration.statement_year, year)
        for year in calibration.experience.rows["evaluation_year"].unique()
    ]
    developments: dict[Risk, dict[str, Development]] = {}
    for risk in RISKS:
        points = calibration.screened[risk].kept_but_for(MATURITY)
        # Ratios with and without adjusting expense must not meet in one triangle.
        same = [*POINT, "from_part_1"] if risk == "premium" else POINT
        history = pl.concat(ratios[risk] for ratios in earlier).join(points, on=same, how="semi")
        if options.method == "current" and options.limit_ratios:
            history = history.with_columns(pl.col("ratio").clip(*CURRENT_LIMITS[risk]))
        cells = history.group_by("line", "year", "maturity").agg(percentile(options, "ratio"))
        developments[risk] = {
            line: _develop(calibration, risk, of_line, cells.filter(line=line))
            for (line,), of_line in points.group_by("line")
        }
    return developments


def _develop(
    calibration: Calibration, risk: Risk, points: pl.DataFrame, cells: pl.DataFrame
) -> Development:
    triangle: dict[int, list[float | None]] = {}
    for _, year, age, ratio in cells.filter(pl.col("maturity") <= STATEMENT_YEARS).iter_rows():
        triangle.setdefault(year, [None] * STATEMENT_YEARS)[age - 1] = ratio
    base, factor, maturity = _BASE[risk], percentile(calibration.options), pl.col("maturity")
    incremental = incremental_factors(triangle, base)
    cumulative = cumulative_factors(incremental)
    to_mature = maturity.replace_strict(dict(enumerate(cumulative, 1)), default=1.0)
    developed = points.select(used=(pl.col("used") + base) * to_mature - base).select(factor).item()
    filtered = {
        least: value
        for least in MATURITY_FILTERS
        if (value := points.filter(maturity >= least).select(factor).item()) is not None
    }
    closest = min(filtered, key=lambda least: abs(filtered[least] - developed))
    return Development(
        sorted(triangle.items()),
        incremental,
        cumulative,
        developed,
        [*filtered.items()],
        closest,
        points.select(maturity.min()).item(),
    )

"""The report's exhibits, worked out on the user's data. Each has a figure by risk and line."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import polars as pl

from rbccalc.capital.factors import Risk
from rbccalc.figures import short_percent
from rbccalc.underwriting.calibration import Calibration, percentile
from rbccalc.underwriting.filters import AGE, is_minor
from rbccalc.underwriting.options import RISKS, STATEMENT_YEARS, Options

ALL_LINES = "All lines"
SHARE_OF_POINTS, SHARE_OF_VOLUME = "Share of points", "Share of volume"
_AGE_CUTS = (5, 10, 15, 20)
_MINOR_SHARES = (0.05, 0.025)
_VOLUME = pl.col("size").clip(0)

ByLine = dict[str, float | None]
# For each risk, labelled columns of figures by line.
Exhibit = dict[Risk, list[tuple[str, ByLine]]]


@dataclass(frozen=True)
class Comparison:
    """`table` is the report's table that it repeats, where there is one."""

    title: str
    table: int | None
    exhibit: Exhibit


def comparisons(calibration: Calibration) -> Iterator[Comparison]:
    """The factors with and without each filter. Each is a whole calibration, thresholds and all."""
    for title, table, option, settings in _variants(calibration.options):
        runs = {label: calibration.varied(**{option: value}) for label, value in settings.items()}
        exhibit: Exhibit = {
            risk: [
                (label, _with_average(calibration, risk, run.values(risk)))
                for label, run in runs.items()
            ]
            for risk in RISKS
        }
        yield Comparison(title, table, exhibit)


def _variants(options: Options) -> list[tuple[str, int | None, str, dict[str, Any]]]:
    def switched(title: str, table: int | None, option: str) -> Any:
        on = getattr(options, option) or getattr(Options(), option)
        return title, table, option, {"with": on, "without": type(on)()}

    if options.method == "current":
        return [
            switched("Ten full years", None, "full_history"),
            switched("Least average premium", None, "minimum_average_premium"),
            switched("Uneven premium", None, "minimum_year_share"),
            switched("Anomalous values", None, "anomalous"),
            switched("Limits on ratios", None, "limit_ratios"),
        ]
    ages = sorted({0, Options.minimum_age, STATEMENT_YEARS, options.minimum_age})
    return [
        switched("Companies no longer filing", 5, "survivorship"),
        switched("Size filter", 6, "size_percentile"),
        switched("Minor lines filter", 8, "minor_lines"),
        ("Age filter", 9, "minimum_age", {f"{n} years" if n else "without": n for n in ages}),
        switched("Maturity filter", 11, "maturity"),
        switched("Pooling", None, "pooling"),
        switched("Anomalous values filter", None, "anomalous"),
    ]


def volume_used(calibration: Calibration) -> Exhibit:
    """Table 4: the share of all premium or reserves that is in the points kept."""
    kept = pl.col("reason").is_null()
    return {risk: [("kept", _volume_share(calibration, risk, kept))] for risk in RISKS}


def minor_line_volume(calibration: Calibration) -> Exhibit:
    """Table 7: the share that one threshold would drop, testing every line by itself."""
    own = pl.col("own_share")
    return {
        risk: [
            (f"at {short_percent(least)}", _volume_share(calibration, risk, is_minor(own, least)))
            for least in _MINOR_SHARES
        ]
        for risk in RISKS
    }


def age_bands(calibration: Calibration) -> Exhibit:
    """Appendix 3: the factor among younger and older books, with every other filter applied."""
    age = pl.col("age").fill_null(0)
    bands: dict[str, pl.Expr] = {}
    for cut in _AGE_CUTS:
        bands |= {f"0–{cut - 1}": age < cut, f"{cut}+": age >= cut}
    exhibit: Exhibit = {}
    for risk in RISKS:
        points = calibration.screened[risk].kept_but_for(AGE)
        exhibit[risk] = []
        for label, within in bands.items():
            band = points.filter(within)
            column = _with_average(
                calibration, risk, _by_line(band, percentile(calibration.options))
            )
            column[SHARE_OF_POINTS] = _ratio(len(band), len(points))
            column[SHARE_OF_VOLUME] = _ratio(band["size"].sum(), points["size"].sum())
            exhibit[risk].append((label, column))
    return exhibit


def industry_averages(calibration: Calibration) -> Exhibit:
    """The industry ratios for the own-experience adjustment, on the filtered data."""
    used, size = pl.col("used"), pl.col("size")
    means = {"mean": used.mean(), "weighted": (used * size).sum() / size.sum()}
    return {
        risk: [
            (
                label,
                _with_average(calibration, risk, _by_line(calibration.screened[risk].kept, mean)),
            )
            for label, mean in means.items()
        ]
        for risk in RISKS
    }


def _by_line(points: pl.DataFrame, figure: pl.Expr) -> ByLine:
    return dict(points.group_by("line").agg(figure).iter_rows())


def _with_average(calibration: Calibration, risk: Risk, figures: ByLine) -> ByLine:
    return figures | {ALL_LINES: calibration.average(risk, figures)}


def _volume_share(calibration: Calibration, risk: Risk, where: pl.Expr) -> ByLine:
    points = calibration.screened[risk].points
    share = pl.when(_VOLUME.sum() > 0).then(_VOLUME.filter(where).sum() / _VOLUME.sum())
    return _by_line(points, share) | {ALL_LINES: points.select(share).item()}


def _ratio(part: Any, whole: Any) -> float | None:
    return part / whole if whole else None

"""The account of each factor: what every filter took, and the two points that set it."""

from dataclasses import dataclass
from typing import Any

import polars as pl

from rbccalc.capital.factors import Risk
from rbccalc.tabular.writers import write_csv
from rbccalc.underwriting import distribution
from rbccalc.underwriting.calibration import Calibration
from rbccalc.underwriting.options import LIMITED_VOLUME, RISKS

_VOLUME = pl.col("size").clip(0)
_POINT_COLUMNS = {
    "risk": "Risk",
    "line": "Line",
    "code": "Company or pool",
    "name": "Name",
    "year": "Year",
    "status": "Status",
    "reason": "Reason dropped",
    "amount": "Losses or movement",
    "size": "Premium or reserve",
    "ratio": "Ratio",
    "used": "Ratio used",
    "statement": "Statement year",
    "evaluation": "Evaluation year",
    "maturity": "Maturity",
    "age": "Age",
    "share": "Share of company premium",
    "threshold": "Size threshold",
}


@dataclass(frozen=True)
class Removal:
    name: str
    rule: str
    points: int
    volume: float


@dataclass(frozen=True)
class Spread:
    """The points kept. The factor is `weight` of the way from the first neighbour to the second."""

    books: int
    interval: tuple[float, float] | None
    weight: float
    neighbours: list[dict[str, Any]]
    volume_covered: float
    edges: list[float]
    counts: list[int]


@dataclass(frozen=True)
class Explanation:
    value: float | None
    points: int
    volume: float
    limited: bool
    removals: list[Removal]
    spread: Spread | None


def explain(calibration: Calibration, risk: Risk, line: str) -> Explanation:
    factor, screened = calibration.factors[risk][line], calibration.screened[risk]
    points = screened.points.filter(line=line)
    totals = points.group_by("reason").agg(pl.len(), _VOLUME.sum())
    removed = {reason: figures for reason, *figures in totals.iter_rows()}
    removals = [
        Removal(each.name, each.rule_for(line), *removed.get(each.name, (0, 0.0)))
        for each in screened.filters
    ]
    kept = points.filter(pl.col("reason").is_null())
    spread = None if factor.value is None else _spread(calibration, kept, factor.value)
    limited = factor.volume < LIMITED_VOLUME
    return Explanation(factor.value, factor.points, factor.volume, limited, removals, spread)


def _spread(calibration: Calibration, kept: pl.DataFrame, factor: float) -> Spread:
    level = calibration.options.safety_level
    place = distribution.position(len(kept), level)
    ranked = kept.sort("used", "book", "year").with_row_index("rank", offset=1)
    neighbours = calibration.data.named(ranked.slice(place.rank - 1, 2), "book")
    return Spread(
        kept["book"].n_unique(),
        distribution.bootstrap_interval(kept, level),
        place.weight,
        neighbours.select("rank", "code", "name", "year", "amount", "size", "used").to_dicts(),
        kept.select(_VOLUME.filter(pl.col("used") <= factor).sum() / _VOLUME.sum()).item(),
        *distribution.histogram(kept["used"], factor),
    )


def every_point(calibration: Calibration) -> pl.DataFrame:
    """Each point, kept or dropped, with the figures that the filters tested, under headings."""
    reason = pl.col("reason").cast(pl.String)
    frames = [
        calibration.data.named(calibration.screened[risk].points, "book").with_columns(
            reason,
            risk=pl.lit(risk),
            status=pl.when(reason.is_null()).then(pl.lit("kept")).otherwise(pl.lit("dropped")),
            used=pl.when(reason.is_null()).then("used"),
            statement=pl.when(pl.col("statement") > 0).then("statement"),
        )
        for risk in RISKS
    ]
    points = pl.concat(frames, how="diagonal").sort("risk", "line", "book", "year")
    return points.select(
        pl.col(name).alias(heading) for name, heading in _POINT_COLUMNS.items() if name in points
    )


def as_csv(frame: pl.DataFrame) -> bytes:
    return write_csv(frame.columns, frame.iter_rows())

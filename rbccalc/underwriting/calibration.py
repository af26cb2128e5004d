"""A calibration: points, filters, and the percentile of what is left."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import polars as pl

from rbccalc.capital.factors import Risk
from rbccalc.underwriting.filters import Screened, screen
from rbccalc.underwriting.options import RISKS, Options
from rbccalc.underwriting.points import Experience, experience
from rbccalc.underwriting.schedule import ScheduleP

# The options that decide which points exist, rather than which are kept.
_SHAPING = {"method", "statement_year", "pooling"}


@dataclass(frozen=True)
class Factor:
    """`value` is None where no point was kept. `volume` is their premium or reserves."""

    value: float | None = None
    points: int = 0
    volume: float = 0.0


@dataclass(frozen=True)
class Calibration:
    data: ScheduleP
    options: Options
    experience: Experience
    screened: dict[Risk, Screened]
    factors: dict[Risk, dict[str, Factor]]

    @property
    def statement_year(self) -> int:
        return self.experience.statement_year

    @property
    def lines(self) -> list[str]:
        return list(self.factors["premium"])

    def varied(self, **changes: Any) -> "Calibration":
        """The same data calibrated with some options changed."""
        options = replace(self.options, **changes)
        if options == self.options:
            return self
        if _SHAPING & changes.keys():
            return calibrate(self.data, options)
        return _calibrated(self.data, options, self.experience)

    def values(self, risk: Risk) -> dict[str, float | None]:
        return {line: factor.value for line, factor in self.factors[risk].items()}

    @cached_property
    def weights(self) -> dict[Risk, dict[str, float]]:
        """Each line's premium or reserves in its latest year, before any filter."""
        latest = pl.col("size").filter(pl.col("year") == pl.max("year")).clip(0).sum()
        return {
            risk: dict(points.group_by("line").agg(latest).iter_rows())
            for risk, points in self.experience.points.items()
        }

    def average(self, risk: Risk, by_line: dict[str, float | None]) -> float | None:
        """The figures' mean under `weights`, over the lines that have one."""
        weights = self.weights[risk]
        known = [
            (weights.get(line, 0), value) for line, value in by_line.items() if value is not None
        ]
        total = sum(weight for weight, _ in known)
        return sum(weight * value for weight, value in known) / total if total else None


def calibrate(data: ScheduleP, options: Options | None = None) -> Calibration:
    """Premium and reserve risk factors for each line of the data."""
    options = options or Options()
    return _calibrated(data, options, experience(data, options))


def percentile(options: Options, column: str = "used") -> pl.Expr:
    """Unweighted and interpolated, as Excel's PERCENTILE.INC."""
    return pl.col(column).quantile(options.safety_level, "linear")


def _calibrated(data: ScheduleP, options: Options, experience: Experience) -> Calibration:
    screened = {risk: screen(experience, risk, options) for risk in RISKS}
    lines = experience.rows["line"].unique().sort().to_list()
    factors = {}
    for risk in RISKS:
        found = (
            screened[risk].kept.group_by("line").agg(percentile(options), pl.len(), pl.sum("size"))
        )
        by_line = {line: Factor(*figures) for line, *figures in found.iter_rows()}
        factors[risk] = {line: by_line.get(line, Factor()) for line in lines}
    return Calibration(data, options, experience, screened, factors)

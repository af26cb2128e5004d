"""The risks that strike a whole block at once: level, trend and the three catastrophes."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from rbccalc.mortality.assumptions import Assumptions
from rbccalc.mortality.basis import Basis
from rbccalc.mortality.tables import Floats


@dataclass(frozen=True, eq=False)
class Shocks:
    """The last axis is the scenario. `trend` is `[year, band]`; the catastrophes are by year."""

    level: Floats
    trend: Floats
    sustained: Floats
    pandemic: Floats
    terrorism: Floats

    @property
    def multiples(self) -> Floats:
        whole_block = np.maximum(1 + self.level, 0) * (1 + self.sustained)
        return whole_block[:, None, :] * np.exp(-self.trend)

    @property
    def additions(self) -> Floats:
        return self.pandemic + self.terrorism


def level_deviations(basis: Basis, assumptions: Assumptions) -> tuple[float, float]:
    """The standard deviations of pricing error from sampling and from natural volatility."""
    rate, exposure = basis.mean_rate, basis.policies * assumptions.study_years
    sampling = math.sqrt(rate * (1 - rate) / exposure) / rate if rate > 0 else 0.0
    return sampling, assumptions.natural_volatility / math.sqrt(assumptions.study_years)


def draw_shocks(
    assumptions: Assumptions, risks: Collection[str], level_deviation: float, batch: int, count: int
) -> Shocks:
    """Each risk has its own stream, drawn year by year.

    So dropping a risk, or lengthening the projection, leaves every other draw as it was.
    """
    level_draws, trend_draws, catastrophe_draws = (
        np.random.default_rng([assumptions.seed, batch, stream]) for stream in range(3)
    )
    years, bands = assumptions.years, len(assumptions.trend_loadings)
    level = np.zeros(count)
    trend = np.zeros((years, bands, count))
    sustained, pandemic, terrorism = np.zeros((3, years, count))
    if "level" in risks:
        level = level_draws.normal(assumptions.level_mean, level_deviation, count)
    if "trend" in risks:
        head_start = assumptions.years_since_study
        walks = trend_draws.standard_normal((head_start + years, bands, count)).cumsum(axis=0)
        for band, loadings in enumerate(assumptions.trend_loadings):
            for source, loading in enumerate(loadings):
                trend[:, band] += loading * walks[head_start:, source]
    if "catastrophe" in risks:
        chances = catastrophe_draws.random((years, 3, count))
        severity = np.searchsorted(np.cumsum(assumptions.pandemic_chances), chances[:, 0], "right")
        pandemic = np.array([*assumptions.pandemic_deaths, 0])[severity] / 1000
        struck = chances[:, 1] < assumptions.terrorism_chance
        terrorism = struck * assumptions.terrorism_deaths / 1000
        begun = np.logical_or.accumulate(chances[:, 2] < assumptions.sustained_chance, axis=0)
        lasting = begun & (begun.cumsum(axis=0) <= assumptions.sustained_years)
        sustained = np.where(lasting, float(assumptions.sustained_increase), 0.0)
    return Shocks(level, trend, sustained, pandemic, terrorism)

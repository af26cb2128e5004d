"""From claims to a factor: the greatest present value of accumulated deficiencies (GPVAD)."""

import math
from dataclasses import dataclass
from functools import cached_property
from statistics import NormalDist

import numpy as np

from rbccalc.mortality.assumptions import Assumptions
from rbccalc.mortality.basis import Basis
from rbccalc.mortality.tables import Floats, Integers

CONFIDENCE = 0.95
HIGHEST_MULTIPLE = 1024
BISECTIONS = 40


@dataclass(frozen=True, eq=False)
class Result:
    """Simulated claims valued on `assumptions`, whose horizon may be shorter than the claims'."""

    basis: Basis
    assumptions: Assumptions
    claims: Floats

    @property
    def nar(self) -> float:
        return self.basis.nar

    @property
    def expected_claims(self) -> Floats:
        return self.basis.best_estimate[: self.assumptions.years]

    @property
    def covered_claims(self) -> Floats:
        """What reserves already provide for."""
        return (1 + self.assumptions.load) * self.expected_claims

    @property
    def discount_factors(self) -> Floats:
        after_tax_rate = self.assumptions.discount * (1 - self.assumptions.tax)
        return (1 + after_tax_rate) ** -np.arange(1.0, self.assumptions.years + 1)

    def accumulated(self, claims: Floats) -> Floats:
        """Running present values of after-tax losses, for claims as `[year, scenario]`."""
        losses = claims[: self.assumptions.years] - self.covered_claims[:, None]
        losses *= (1 - self.assumptions.tax) * self.discount_factors[:, None]
        return np.cumsum(losses, axis=0, out=losses)

    def as_factor(self, capital: Floats) -> Floats:
        """After-tax dollars as a pre-tax amount per $1,000 of net amount at risk."""
        return capital / self.nar * 1000 / (1 - self.assumptions.tax)

    def as_capital(self, factors: Floats) -> Floats:
        return factors / 1000 * self.nar * (1 - self.assumptions.tax)

    def _factors(self, claims: Floats) -> Floats:
        return self.as_factor(np.maximum(self.accumulated(claims).max(axis=0), 0))

    @cached_property
    def scenario_factors(self) -> Floats:
        return self._factors(self.claims)

    @cached_property
    def ranked(self) -> Integers:
        return np.argsort(self.scenario_factors, kind="stable")

    def rank(self, percentile: float) -> int:
        """Counted from the best scenario, which is 1."""
        count = len(self.ranked)
        return min(max(math.ceil(round(percentile * count, 6)), 1), count)

    def scenario_at(self, percentile: float) -> int:
        return int(self.ranked[self.rank(percentile) - 1])

    def factor_at(self, percentile: float) -> float:
        return float(self.scenario_factors[self.scenario_at(percentile)])

    @property
    def factor(self) -> float:
        return self.factor_at(self.assumptions.percentile)

    @property
    def capital(self) -> float:
        """In dollars, after tax."""
        return float(self.as_capital(np.array(self.factor)))

    @property
    def interval_ranks(self) -> tuple[int, int]:
        """The ranks that hold the true percentile 95 times in 100, whatever the distribution."""
        level, count = self.assumptions.percentile, len(self.ranked)
        reach = NormalDist().inv_cdf((1 + CONFIDENCE) / 2) * math.sqrt(level * (1 - level) / count)
        return self.rank(level - reach), self.rank(level + reach + 1 / count)

    @property
    def interval(self) -> tuple[float, float]:
        low, high = (self.scenario_factors[self.ranked[rank - 1]] for rank in self.interval_ranks)
        return float(low), float(high)

    @property
    def load_percentile(self) -> float:
        """The share of scenarios whose claims over the whole projection the load covers."""
        return float((self.accumulated(self.claims)[-1] <= 0).mean())

    @property
    def equivalent_increase(self) -> float | None:
        """The rise in every mortality rate that alone gives this factor, if just one does."""

        def reaches(multiple: float) -> bool:
            return self._factors(self.basis.expected_claims(multiple)[:, None])[0] >= self.factor

        low, high = 1.0, float(HIGHEST_MULTIPLE)
        if self.factor == 0 or not reaches(high):
            return None
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            low, high = (low, middle) if reaches(middle) else (middle, high)
        return high - 1

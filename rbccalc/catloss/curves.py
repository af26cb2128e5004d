"""Exceedance curves, ranked as Oasis does: the k-th worst of N years stands at 1 in N / k."""

from dataclasses import dataclass
from math import isclose, sqrt

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

# Under half a cent is what floating point leaves of a loss that was recovered in full.
NO_LOSS = 0.005


@dataclass(frozen=True)
class Curve:
    """Losses at falling return periods.

    `years` is set on a curve ranked from years, which is zero below its last point. A curve read
    from a file says nothing outside its points.
    """

    return_periods: Floats
    losses: Floats
    years: int | None = None

    def at(self, return_period: float) -> float | None:
        """The loss at a return period, or None where that would mean extrapolating."""
        periods, losses = self.return_periods, self.losses
        if self.years is not None and not len(periods):
            return 0.0 if return_period <= self.years else None
        longer = len(periods) - int(np.searchsorted(periods[::-1], return_period))
        for index in (longer - 1, longer):
            if 0 <= index < len(periods) and isclose(periods[index], return_period, rel_tol=1e-9):
                return float(losses[index])
        if longer == 0:
            return None
        if longer == len(periods):
            return None if self.years is None else 0.0
        if losses[longer] < NO_LOSS:
            return 0.0
        along = (return_period - periods[longer]) / (periods[longer - 1] - periods[longer])
        return float(losses[longer] + along * (losses[longer - 1] - losses[longer]))

    def standard_error(self, return_period: float) -> float | None:
        """Half the gap between the losses one binomial deviation above and below the rank."""
        if self.years is None:
            return None
        rank = self.years / return_period
        deviation = sqrt(rank * (1 - 1 / return_period))
        if rank - deviation < 1:
            return None
        high, low = (self.at(self.years / (rank + step)) for step in (-deviation, deviation))
        return None if high is None or low is None else (high - low) / 2


def rank_years(annual: Floats, years: int, weights: Floats | None = None) -> Curve:
    """The curve of `years` years, of which `annual` lists those that may have a loss."""
    has_loss = annual >= NO_LOSS
    losses = annual[has_loss]
    if weights is None:
        return Curve(years / np.arange(1.0, len(losses) + 1), np.sort(losses)[::-1], years)
    weights = weights[has_loss]
    # Ties go lightest first, so that the curve does not depend on the order of the file.
    order = np.lexsort((weights, -losses))
    return Curve(1 / np.cumsum(weights[order]), losses[order], years)

"""An event table with annual rates, and its simulation into years."""

from dataclasses import dataclass

import numpy as np

from rbccalc.catloss.curves import Floats, Integers
from rbccalc.catloss.years import YearLosses
from rbccalc.errors import InputError

MAX_SIMULATED_EVENTS = 15_000_000


@dataclass(frozen=True)
class EventLosses:
    """One entry an event, in the order of their ids so that row order changes no result."""

    event: Integers
    rate: Floats
    mean: Floats
    deviation: Floats
    exposure: Floats
    major_wind: Floats | None = None

    def simulate(self, years: int, random: np.random.Generator) -> YearLosses:
        """Poisson counts, then a beta severity where one fits and the mean loss elsewhere."""
        refuse_too_many(float(self.rate.sum()) * years)
        occurring = np.repeat(np.arange(len(self.rate)), random.poisson(self.rate * years))
        random.shuffle(occurring)
        year = np.sort(random.integers(1, years + 1, len(occurring)))
        return YearLosses(years, year, self._severities(occurring, random))

    def only_major_wind(self, rate_factor: float) -> "EventLosses":
        """The qualifying part of each event, its spread and exposure scaled alike."""
        assert self.major_wind is not None
        part = np.divide(
            self.major_wind, self.mean, out=np.zeros_like(self.mean), where=self.mean > 0
        )
        return EventLosses(
            self.event,
            self.rate * rate_factor * (part > 0),
            self.major_wind,
            self.deviation * part,
            self.exposure * part,
        )

    def on_events_of(self, gross: "EventLosses") -> "EventLosses":
        """These net losses on the gross table's events and rates, so one seed gives both the
        same simulated years."""
        position = np.minimum(np.searchsorted(gross.event, self.event), len(gross.event) - 1)
        matches = (gross.event[position] == self.event) & np.isclose(
            gross.rate[position], self.rate, rtol=1e-3, atol=0
        )
        if strangers := int((~matches & (self.mean > 0)).sum()):
            raise InputError(
                f"The net table has {strangers:,} events that the gross table lacks or gives "
                "another rate. Export both from the same analysis."
            )
        spread = np.zeros((3, len(gross.rate)))
        spread[:, position[matches]] = np.stack((self.mean, self.deviation, self.exposure))[
            :, matches
        ]
        return EventLosses(gross.event, gross.rate, *spread)

    def _severities(self, occurring: Integers, random: np.random.Generator) -> Floats:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            ratio = self.mean / self.exposure
            size = ratio * (1 - ratio) / (self.deviation / self.exposure) ** 2 - 1
        fits = np.isfinite(size) & (size > 0)
        losses = self.mean[occurring]
        drawn = np.flatnonzero(fits[occurring])
        events = occurring[drawn]
        alpha = ratio[events] * size[events]
        losses[drawn] = random.beta(alpha, size[events] - alpha) * self.exposure[events]
        return losses


def refuse_too_many(expected_events: float) -> None:
    if expected_events > MAX_SIMULATED_EVENTS:
        raise InputError(
            f"That would simulate about {expected_events:,.0f} events, and the most is "
            f"{MAX_SIMULATED_EVENTS:,}. Simulate fewer years, and check that the rates are annual."
        )

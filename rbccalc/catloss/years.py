"""Events placed in simulated years: the form that every tower and curve is worked out on."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rbccalc.catloss.curves import Curve, Floats, Integers, rank_years

_PER_EVENT = ("year", "loss", "event", "time", "weight", "major_wind")


@dataclass(frozen=True)
class YearLosses:
    """One entry an event, sorted by year and then in the order that the events happen."""

    years: int  # every simulated year, with or without a loss
    year: Integers
    loss: Floats
    first_year: int = 1
    event: Integers | None = None
    time: Floats | None = None  # orders the events of a year; None is the order given
    weight: Floats | None = None  # of the event's year; None when all years weigh the same
    major_wind: Floats | None = None  # the part of the loss that is wind of category 3 and up

    @cached_property
    def starts(self) -> Integers:
        return run_starts(self.year)

    def curve(self, basis: str, amounts: Floats | None = None) -> Curve:
        """The AEP or OEP curve of the losses, or of other amounts given for each event."""
        amounts = self.loss if amounts is None else amounts
        combine = np.add if basis == "aep" else np.maximum
        annual = combine.reduceat(amounts, self.starts) if len(amounts) else amounts
        weights = None if self.weight is None else self.weight[self.starts]
        return rank_years(annual, self.years, weights)

    def take(self, rows: Integers) -> "YearLosses":
        columns = {name: getattr(self, name) for name in _PER_EVENT}
        taken = {name: column[rows] for name, column in columns.items() if column is not None}
        return replace(self, **taken)

    def in_order(self) -> "YearLosses":
        """Sorted by year and date; events of one date stay in the order given."""
        by_year = self if is_sorted(self.year) else self.take(stable_order(self.year))
        if by_year.time is None:
            return by_year
        same_year = by_year.year[1:] == by_year.year[:-1]
        if not (same_year & (by_year.time[1:] < by_year.time[:-1])).any():
            return by_year
        position = np.concatenate(([0], np.cumsum(~same_year)))
        dates, date_rank = _dense_ranks(by_year.time)
        return by_year.take(stable_order(position * dates + date_rank))


def is_sorted(keys: Integers) -> bool:
    return bool((keys[1:] >= keys[:-1]).all())


def run_starts(sorted_keys: Integers) -> Integers:
    """Where each run of equal keys begins."""
    is_start = np.ones(len(sorted_keys), dtype=bool)
    np.not_equal(sorted_keys[1:], sorted_keys[:-1], out=is_start[1:])
    return np.flatnonzero(is_start)


def stable_order(keys: Integers) -> Integers:
    """A stable argsort. Sorting key and position packed in one integer is several times faster."""
    if not len(keys):
        return np.arange(0)
    bits, lowest = len(keys).bit_length(), int(keys.min())
    if (int(keys.max()) - lowest).bit_length() + bits > 62:
        return np.argsort(keys, kind="stable")
    packed = ((keys - lowest) << bits) | np.arange(len(keys))
    packed.sort()
    packed &= (1 << bits) - 1
    return packed


def _dense_ranks(times: Floats) -> tuple[int, Integers]:
    """Small whole numbers in the order of `times`, and a bound on them."""
    shifted = times - times.min()
    whole = shifted.astype(np.int64)
    if whole.max() < 2**16 and (whole == shifted).all():
        return int(whole.max()) + 1, whole
    distinct, ranks = np.unique(times, return_inverse=True)
    return len(distinct), ranks

"""More frequent events, for the frequency-based climate pages.

The base years are kept and events are added to them. For an event table that is the same as
multiplying the rates, since a sum of Poisson processes is one. The events added at +10% are among
those added at +50%, so sampling noise can never make a higher frequency give a lower gross loss.
"""

from dataclasses import replace

import numpy as np

from rbccalc.catloss.curves import Floats, Integers
from rbccalc.catloss.events import EventLosses, refuse_too_many
from rbccalc.catloss.years import YearLosses
from rbccalc.errors import InputError

LARGEST_INCREASE = 0.5


def with_more_events(
    base: YearLosses, table: YearLosses | EventLosses, peril: str, increase: float, seed: int
) -> YearLosses:
    """`base`, which is `table` or its simulation, with qualifying events `increase` more often."""
    if not 0 < increase <= LARGEST_INCREASE:
        raise ValueError(f"The increase must be above 0 and at most {LARGEST_INCREASE}.")
    random = np.random.default_rng([seed, 1])
    qualifying = _qualifying(table, peril)
    if isinstance(table, EventLosses):
        stressed = replace(table, major_wind=qualifying).only_major_wind(LARGEST_INCREASE)
        extra = stressed.simulate(base.years, random)
    else:
        extra = _resample(table, qualifying, random)
    if extra.time is None:
        extra = replace(extra, time=random.random(len(extra.year)))
    kept = random.random(len(extra.year)) < increase / LARGEST_INCREASE
    return _merge(base, extra.take(np.flatnonzero(kept)))


def _qualifying(table: YearLosses | EventLosses, peril: str) -> Floats:
    if peril != "hurricane":
        return table.mean if isinstance(table, EventLosses) else table.loss
    if table.major_wind is None:
        raise InputError("The hurricane frequency pages need each event's category and wind loss.")
    if not table.major_wind.any():
        raise InputError(
            "No event in the file has a wind loss at category 3 or above, so there is nothing to "
            "make more frequent. Check the category column."
        )
    return table.major_wind


def _resample(table: YearLosses, qualifying: Floats, random: np.random.Generator) -> YearLosses:
    """A Poisson number of the qualifying events, each put in a year chosen at random."""
    candidates = np.flatnonzero(qualifying > 0)
    weights = None if table.weight is None else table.weight[candidates]
    expected = LARGEST_INCREASE * (
        len(candidates) if weights is None else float(weights.sum()) * table.years
    )
    refuse_too_many(expected)
    chances = None if weights is None or not expected else weights / weights.sum()
    drawn = random.choice(candidates, random.poisson(expected), p=chances)
    year = table.first_year + random.integers(0, table.years, len(drawn))
    return YearLosses(
        table.years,
        year,
        qualifying[drawn],
        time=None if table.time is None else table.time[drawn],
        weight=_weights_of(table, year),
    )


def _weights_of(table: YearLosses, year: Integers) -> Floats | None:
    """Years that have no row share equally the weight that the others leave."""
    if table.weight is None or not len(table.year):
        return None
    listed, weights = table.year[table.starts], table.weight[table.starts]
    unlisted = max(1 - float(weights.sum()), 1e-12) / max(table.years - len(listed), 1)
    position = np.minimum(np.searchsorted(listed, year), len(listed) - 1)
    return np.where(listed[position] == year, weights[position], unlisted)


def _merge(base: YearLosses, extra: YearLosses) -> YearLosses:
    assert extra.time is not None
    time = _spread_over_year(base) if base.time is None else base.time
    weight = None
    if base.weight is not None and extra.weight is not None:
        weight = np.concatenate((base.weight, extra.weight))
    return YearLosses(
        base.years,
        np.concatenate((base.year, extra.year)),
        np.concatenate((base.loss, extra.loss)),
        base.first_year,
        time=np.concatenate((time, extra.time)),
        weight=weight,
    ).in_order()


def _spread_over_year(table: YearLosses) -> Floats:
    """Times from 0 to 1 that keep undated events in their order."""
    counts = np.diff(table.starts, append=len(table.year))
    position = np.arange(len(table.year)) - np.repeat(table.starts, counts)
    return (position + 1) / np.repeat(counts + 1, counts)

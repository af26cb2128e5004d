"""How the ratios behind one factor are spread, and how far the factor can be trusted."""

import math
from dataclasses import dataclass

import numpy as np
import polars as pl
from numpy.typing import NDArray

RESAMPLES = 1000
CONFIDENCE = 0.95
FEWEST_BOOKS = 5
_SEED = 2016
_CELLS_AT_ONCE = 1_000_000
_BINS = 20


@dataclass(frozen=True)
class Position:
    """Where a percentile falls: `weight` of the way from the `rank`th smallest to the next."""

    rank: int
    weight: float


def position(points: int, level: float) -> Position:
    place = round(1 + level * (points - 1), 9)
    return Position(math.floor(place), place % 1)


def bootstrap_interval(points: pl.DataFrame, level: float) -> tuple[float, float] | None:
    """The middle 95% of the percentile of `used`, when books are drawn with replacement.

    A book's years move together, so drawing single points would give too narrow an interval.
    """
    ordered = points.sort("used", "book")
    codes, books = np.unique(ordered["book"].to_numpy(), return_inverse=True)
    if len(codes) < FEWEST_BOOKS:
        return None
    chances = np.full(len(codes), 1 / len(codes))
    draws = np.random.default_rng(_SEED).multinomial(len(codes), chances, size=RESAMPLES)
    ratios = ordered["used"].to_numpy()
    batches = np.array_split(draws, min(RESAMPLES, 1 + RESAMPLES * len(ratios) // _CELLS_AT_ONCE))
    factors = np.concatenate([percentiles(ratios, batch[:, books], level) for batch in batches])
    low, high = np.quantile(factors, [(1 - CONFIDENCE) / 2, (1 + CONFIDENCE) / 2])
    return float(low), float(high)


def percentiles(
    ratios: NDArray[np.float64], copies: NDArray[np.int64], level: float
) -> NDArray[np.float64]:
    """For each row of `copies`, the percentile of sorted `ratios` each repeated that often."""
    seen = copies.cumsum(axis=1)
    place = level * (seen[:, -1:] - 1)
    below = ratios[(seen > np.floor(place)).argmax(axis=1)]
    above = ratios[(seen > np.ceil(place)).argmax(axis=1)]
    return below + (above - below) * (place[:, 0] % 1)


def histogram(ratios: pl.Series, marked: float) -> tuple[list[float], list[int]]:
    """Edges and counts on round steps. The end bins also take the 2% tails beyond them."""
    values = ratios.to_numpy()
    low, high = np.quantile(values, [0.02, 0.98])
    low, high = min(low, marked), max(high, marked)
    rough = max((high - low) / _BINS, 0.01)
    unit = 10 ** math.floor(math.log10(rough))
    step = next(unit * size for size in (1, 2, 5, 10) if unit * size >= rough)
    edges = (np.arange(math.floor(low / step), math.floor(high / step) + 2) * step).round(9)
    counts, _ = np.histogram(values.clip(edges[0], edges[-1]), edges)
    return edges.tolist(), counts.tolist()

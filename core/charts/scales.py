"""From values to positions, with round ticks."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import SupportsFloat

Value = SupportsFloat | None


def finite(value: Value) -> float | None:
    """A value that can be drawn, or None for one that is missing, NaN or infinite."""
    if value is None:
        return None
    number = float(value)
    return number if math.isfinite(number) else None


@dataclass(frozen=True)
class Scale:
    """Maps `low` to the position `start` and `high` to `end`."""

    low: float
    high: float
    ticks: tuple[float, ...]
    log: bool = False
    start: float = 0.0
    end: float = 1.0

    def between(self, start: float, end: float) -> "Scale":
        return replace(self, start=start, end=end)

    def __call__(self, value: float) -> float:
        low, high = self.low, self.high
        if self.log:
            value, low, high = math.log(value), math.log(low), math.log(high)
        share = (value - low) / (high - low) if high > low else 0.5
        return self.start + share * (self.end - self.start)


def linear_scale(values: Iterable[float], *, zero: bool = True, steps: int = 5) -> Scale:
    """Covers the values, and ends on a round tick at each side."""
    numbers = [*values, *([0.0] if zero else [])] or [0.0]
    low, high = min(numbers), max(numbers)
    if math.isclose(low, high):
        margin = abs(low) / 10
        low, high = (low - margin, high + margin) if margin else (0.0, 1.0)
    step = _round_step((high - low) / steps)
    first, last = math.floor(round(low / step, 9)), math.ceil(round(high / step, 9))
    ticks = tuple(float(f"{index * step:.12g}") for index in range(first, last + 1))
    return Scale(ticks[0], ticks[-1], ticks)


def exact_scale(values: Iterable[float]) -> Scale:
    """Ends at the least and greatest value. Whole numbers, such as years, get whole ticks."""
    numbers = list(values)
    low, high = min(numbers), max(numbers)
    ticks = [
        tick for tick in linear_scale(numbers, zero=False, steps=7).ticks if low <= tick <= high
    ]
    if all(number == int(number) for number in numbers):
        ticks = [tick for tick in ticks if tick == int(tick)]
    return Scale(low, high, tuple(ticks) or (low,))


def log_scale(values: Iterable[float]) -> Scale:
    """For values above zero. A few values are their own ticks."""
    numbers = sorted(set(values))
    low, high = numbers[0], numbers[-1]
    powers = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    multiples = (1, 2, 5) if len(powers) <= 4 else (1,)
    ticks = [m * 10.0**p for p in powers for m in multiples if low <= m * 10.0**p <= high]
    if len(numbers) <= 7 or len(ticks) < 2:
        ticks = numbers
    return Scale(low, high, tuple(ticks), log=True)


def _round_step(least: float) -> float:
    power = 10.0 ** math.floor(math.log10(least))
    return next(m * power for m in (1, 2, 2.5, 5, 10) if m * power >= least * (1 - 1e-9))

"""Who pays each dollar of one event's gross loss: the geometry of a tower diagram.

A layer that follows a quota share attaches to what the quota share leaves, so its own figures
cannot be set against a gross loss. Here every treaty is restated on the gross loss.
"""

from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from math import inf, isclose

from rbccalc.catloss.tower import Tower, Treaty

_NOTHING = 1e-12


@dataclass(frozen=True)
class Band:
    """Of each dollar of gross loss from `low` to `high`, the treaty pays `width`.

    `left` is the part that treaties before it have taken. Where those take more than the whole
    dollar, what reaches later treaties shrinks as the loss grows, and their `width` is negative.
    """

    treaty: Treaty
    low: float
    high: float
    left: float
    width: float


@dataclass(frozen=True)
class _Stretch:
    """A range of gross loss over which what is left grows evenly, from `subject` by `slope`."""

    low: float
    high: float
    subject: float
    slope: float


def event_bands(tower: Tower) -> list[Band]:
    """With aggregate deductibles used up, no limit touched, and aggregate covers left out."""
    per_event = [treaty for treaty in tower.in_inuring_order() if treaty.kind != "aggregate"]
    stretches = [_Stretch(0, inf, 0, 1)]
    bands: list[Band] = []
    for _, group in groupby(per_event, key=lambda treaty: treaty.inuring):
        level = list(group)
        remaining, left_over = [], 0.0
        for stretch in (part for whole in stretches for part in _split(whole, level)):
            slope = stretch.slope
            for treaty in level:
                if abs(width := _paid_on(stretch, treaty)) > _NOTHING:
                    _extend(bands, Band(treaty, stretch.low, stretch.high, 1 - slope, width))
                    slope -= width
            slope = slope if abs(slope) > _NOTHING else 0
            remaining.append(_Stretch(stretch.low, stretch.high, left_over, slope))
            left_over += slope * (stretch.high - stretch.low) if slope else 0
        stretches = remaining
    return bands


def _covered(treaty: Treaty) -> tuple[float, float]:
    if treaty.kind == "quota_share":
        return 0, treaty.occurrence_limit or inf
    return treaty.attachment, treaty.attachment + treaty.limit


def _split(stretch: _Stretch, level: list[Treaty]) -> list[_Stretch]:
    """Cut wherever a treaty begins or ends."""
    if not stretch.slope:
        return [stretch]
    edges = {edge for treaty in level for edge in _covered(treaty)}
    cuts = (stretch.low + (edge - stretch.subject) / stretch.slope for edge in edges)
    inside = sorted(cut for cut in cuts if stretch.low + 0.01 < cut < stretch.high - 0.01)
    return [
        _Stretch(low, high, stretch.subject + (low - stretch.low) * stretch.slope, stretch.slope)
        for low, high in pairwise([stretch.low, *inside, stretch.high])
    ]


def _paid_on(stretch: _Stretch, treaty: Treaty) -> float:
    within = stretch.subject + stretch.slope * min((stretch.high - stretch.low) / 2, 1000)
    start, end = _covered(treaty)
    return treaty.share * stretch.slope if start <= within < end else 0


def _extend(bands: list[Band], new: Band) -> None:
    for index, band in enumerate(bands):
        same_place = isclose(band.left, new.left, abs_tol=1e-9) and isclose(band.width, new.width)
        if band.treaty is new.treaty and band.high == new.low and same_place:
            bands[index] = replace(band, high=new.high)
            return
    bands.append(new)

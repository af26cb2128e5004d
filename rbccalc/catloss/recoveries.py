"""What a tower recovers on each event."""

from dataclasses import dataclass
from itertools import groupby

import numpy as np

from rbccalc.catloss.curves import Floats, Integers
from rbccalc.catloss.tower import Tower, Treaty
from rbccalc.catloss.years import YearLosses, run_starts


@dataclass(frozen=True)
class Recoveries:
    total: Floats
    zero_charge: Floats


def recover(tower: Tower, losses: YearLosses) -> Recoveries:
    """Treaties of one inuring number see the same loss; the next number sees what is left."""
    total, zero_charge = np.zeros(len(losses.loss)), np.zeros(len(losses.loss))
    levels = groupby(tower.in_inuring_order(), key=lambda treaty: treaty.inuring)
    for step, (_, treaties) in enumerate(levels):
        subject = np.maximum(losses.loss - total, 0) if step else losses.loss
        for treaty in treaties:
            rows, amounts = _recovery(treaty, subject, losses.year)
            total[rows] += amounts
            if treaty.zero_charge_share:
                zero_charge[rows] += amounts * treaty.zero_charge_share
    np.minimum(total, losses.loss, out=total)
    if any(treaty.zero_charge_share for treaty in tower.treaties):
        np.minimum(zero_charge, total, out=zero_charge)
    return Recoveries(total, zero_charge)


def _recovery(treaty: Treaty, subject: Floats, year: Integers) -> tuple[Integers | slice, Floats]:
    """The events that a treaty may pay on, and what it pays on each."""
    if treaty.kind == "quota_share":
        return slice(None), treaty.share * np.minimum(subject, treaty.occurrence_limit or np.inf)
    if treaty.kind == "aggregate":
        paid = _annual_layer(subject, year, treaty.attachment, treaty.limit)
        return slice(None), treaty.share * paid
    rows = np.flatnonzero(subject > treaty.attachment)
    in_layer = np.minimum(subject[rows] - treaty.attachment, treaty.limit)
    if treaty.aggregate_deductible or treaty.reinstatements is not None:
        limits = np.inf if treaty.reinstatements is None else 1 + treaty.reinstatements
        cap = limits * treaty.limit
        in_layer = _annual_layer(in_layer, year[rows], treaty.aggregate_deductible, cap)
    return rows, treaty.share * in_layer


def _annual_layer(amounts: Floats, year: Integers, deductible: float, cap: float) -> Floats:
    """How much each amount adds to its year's running total, between deductible and cap."""
    after = _running_totals(amounts, run_starts(year))
    before = after - amounts
    ceiling = deductible + cap
    return np.clip(np.minimum(after, ceiling) - np.maximum(before, deductible), 0, amounts)


def _running_totals(amounts: Floats, starts: Integers) -> Floats:
    """Cumulative sums that begin again at each start.

    One sum over millions of events would grow until it lost the cents, so each year's first
    entry takes the previous year's total back out, and what rounding leaves is then removed.
    """
    if not len(amounts):
        return amounts
    totals = amounts.copy()
    totals[starts[1:]] -= np.add.reduceat(amounts, starts)[:-1]
    np.cumsum(totals, out=totals)
    totals -= np.repeat(totals[starts] - amounts[starts], np.diff(starts, append=len(amounts)))
    return totals

"""A block's best-estimate rates and amounts, year by year, laid out for the engine.

Cohorts that differ only in face amount share one cell, whose rates are worked out once.
"""

from dataclasses import dataclass
from functools import cached_property
from weakref import WeakKeyDictionary

import numpy as np

from rbccalc.errors import InputError
from rbccalc.mortality.assumptions import Assumptions
from rbccalc.mortality.blocks import TABLE_RATE, InForce
from rbccalc.mortality.categories import CLASSES, LEVEL_TERM_YEARS, PRODUCTS, SEXES
from rbccalc.mortality.limits import MOST_COHORTS
from rbccalc.mortality.parameters import Numbers
from rbccalc.mortality.reserves import net_level_reserves
from rbccalc.mortality.tables import Floats, Integers, Tables

AGE_BANDS = 3


@dataclass(frozen=True, eq=False)
class Cohorts:
    """A block with like cohorts merged. Cell `c` holds cohorts `starts[c]` to `starts[c + 1]`."""

    cells: Floats  # sex, class, product, age, duration, given rate
    starts: Integers
    policies: Floats
    retained: Floats

    @cached_property
    def cell_policies(self) -> Floats:
        return np.add.reduceat(self.policies, self.starts[:-1])

    @cached_property
    def cell_retained(self) -> Floats:
        return np.add.reduceat(self.policies * self.retained, self.starts[:-1])


@dataclass(frozen=True, eq=False)
class Basis:
    """Two-dimensional arrays are `[cell, year]`."""

    cohorts: Cohorts
    rate_parts: Floats  # the table rate, improvement and post-level multiple, stacked
    lapses: Floats
    reserves: Floats  # today's, then each year end's
    trend_bands: Integers
    outside_tables: int  # policies whose age today is beyond their mortality table

    @cached_property
    def rates(self) -> Floats:
        return _rates(self.rate_parts)

    @cached_property
    def at_risk(self) -> Floats:
        return 1 - self.reserves[:, 1:]

    @cached_property
    def cell_nar(self) -> Floats:
        return self.cohorts.cell_retained * (1 - self.reserves[:, 0])

    @property
    def nar(self) -> float:
        return float(self.cell_nar.sum())

    @property
    def policies(self) -> int:
        return int(self.cohorts.policies.sum())

    @property
    def mean_rate(self) -> float:
        """The first year's mortality rate, averaged over policies."""
        return float((self.cohorts.cell_policies * self.rates[:, 0]).sum() / self.policies)

    def share_in_force(self, rates: Floats) -> Floats:
        """At the start of each year."""
        staying = np.cumprod((1 - rates) * (1 - self.lapses), axis=1)
        return np.hstack([np.ones((len(rates), 1)), staying[:, :-1]])

    def cell_claims(self, multiple: float = 1.0) -> Floats:
        """Expected claims net of reserves released, with every rate times `multiple`."""
        rates = np.minimum(self.rates * multiple, 1)
        retained = self.cohorts.cell_retained[:, None]
        return retained * self.share_in_force(rates) * rates * self.at_risk

    def expected_claims(self, multiple: float = 1.0) -> Floats:
        # Summed cell after cell, so a year's total does not depend on how many years follow it.
        return np.cumsum(self.cell_claims(multiple), axis=0)[-1].copy()

    @cached_property
    def best_estimate(self) -> Floats:
        return self.expected_claims()


# A job makes many runs of one block, and sorting a large file takes seconds.
_MERGED: WeakKeyDictionary[InForce, dict[float, Cohorts]] = WeakKeyDictionary()


def merge_cohorts(block: InForce, retention: float) -> Cohorts:
    by_retention = _MERGED.setdefault(block, {})
    if retention not in by_retention:
        by_retention[retention] = _merge(block, retention)
    return by_retention[retention]


def _merge(block: InForce, retention: float) -> Cohorts:
    retained = np.minimum(block.face, retention)
    keys = np.column_stack(
        [
            block.sex,
            block.risk_class,
            block.product,
            block.age,
            block.duration,
            block.rate,
            retained,
        ]
    )
    held = block.policies > 0
    if not held.any():
        raise InputError("The block has no policies.")
    order = np.lexsort(keys[held].T[::-1])
    keys, policies = keys[held][order], block.policies[held][order]
    firsts = _first_of_each(keys)
    keys = keys[firsts]
    if len(keys) > MOST_COHORTS:
        raise InputError(
            f"The block has {len(keys):,} different cohorts, and the limit is {MOST_COHORTS:,}. "
            "Group its face amounts or its own rates into bands."
        )
    starts = _first_of_each(keys[:, :-1])
    return Cohorts(
        cells=keys[starts, :-1],
        starts=np.append(starts, len(keys)),
        policies=np.add.reduceat(policies, firsts).astype(float),
        retained=keys[:, -1].copy(),
    )


def _first_of_each(ordered: Floats) -> Integers:
    return np.flatnonzero(np.append(True, (ordered[1:] != ordered[:-1]).any(axis=1)))


def build_basis(cohorts: Cohorts, assumptions: Assumptions, tables: Tables) -> Basis:
    sex, _, _, age, _ = codes = cohorts.cells[:, :5].astype(np.int64).T
    years = np.arange(assumptions.years)
    parts, lapses = np.empty((3, len(age), len(years))), np.empty((len(age), len(years)))
    reserves = np.empty((len(age), len(years) + 1))
    outside = np.zeros(len(age), dtype=bool)
    for kind in np.unique(codes[:3], axis=1).T:
        rows = (kind == codes[:3].T).all(axis=1)
        cells = _LikeCells(cohorts.cells[rows], assumptions, tables)
        parts[:, rows], lapses[rows] = cells.rate_parts(), cells.lapses()
        reserves[rows], outside[rows] = cells.reserves(), cells.outside_table()
    end_of_year_age = age[:, None] + years + 1
    age_band = np.searchsorted(assumptions.trend_band_ages, end_of_year_age, side="right")
    basis = Basis(
        cohorts=cohorts,
        rate_parts=parts,
        lapses=lapses,
        reserves=reserves,
        trend_bands=AGE_BANDS * sex[:, None] + age_band,
        outside_tables=int(cohorts.cell_policies[outside].sum()),
    )
    if basis.nar <= 0:
        raise InputError("The block has no net amount at risk, so it has no factor.")
    return basis


class _LikeCells:
    """Cells of one sex, class and product, which read the same tables."""

    def __init__(self, cells: Floats, assumptions: Assumptions, tables: Tables) -> None:
        self.assumptions, self.tables = assumptions, tables
        sex, risk_class, product, self.age, duration = cells[:, :5].astype(np.int64).T
        self.sex = list(SEXES)[sex[0]]
        self.risk_class = list(CLASSES)[risk_class[0]]
        self.product = list(PRODUCTS)[product[0]]
        self.given_rate = cells[:, 5:]
        self.years = np.arange(assumptions.years)
        self.issue_age = (self.age - duration)[:, None]
        self.completed = duration[:, None] + self.years
        self.term = LEVEL_TERM_YEARS.get(self.product)
        self.is_group = self.product == "group"
        self.mortality_use = (
            f"group.{self.sex}" if self.is_group else f"experience.{self.sex}.{self.risk_class}"
        )

    def _read(self, use: str) -> Floats:
        return self.tables[use].rates[self.issue_age, self.completed]

    def rate_parts(self) -> Floats:
        improved_years = self.assumptions.years_since_study + self.years
        if self.is_group and not self.tables.is_own(self.mortality_use):
            improved_years = improved_years + self.assumptions.group_table_years
        improvement = (1 - self._read(f"improvement.{self.sex}")) ** improved_years
        from_table = self.given_rate == TABLE_RATE
        rate = np.where(from_table, self._read(self.mortality_use), self.given_rate)
        multiple = np.ones_like(rate)
        if self.term:
            multiples = self.assumptions.post_level_mortality
            multiple = _schedule(multiples, self.completed - self.term, before=1.0)
        return np.stack([rate, np.where(from_table, improvement, 1.0), multiple])

    def lapses(self) -> Floats:
        if self.is_group:
            return _schedule(self.assumptions.group_lapses, self.completed, before=0.0)
        lapses = self._read(f"lapse.{self.product}")
        if not self.term:
            return lapses
        since_last_level_year = self.completed + 1 - self.term
        return _schedule(self.assumptions.post_level_lapses, since_last_level_year, before=lapses)

    def reserves(self) -> Floats:
        if self.is_group:
            rates = _rates(self.rate_parts())
            return self.assumptions.group_reserve * np.hstack([rates[:, :1], rates])
        if self.term:
            use = f"term-reserve.{self.sex}.{self.risk_class}"
            interest = self.assumptions.term_interest
        else:
            smoking = "smoker" if self.risk_class.endswith("smoker") else "non-smoker"
            use = f"permanent-reserve.{self.sex}.{smoking}"
            interest = self.assumptions.permanent_interest
        completed = np.hstack([self.completed[:, :1], self.completed + 1])
        return net_level_reserves(self.tables[use], interest, self.term)[self.issue_age, completed]

    def outside_table(self) -> np.ndarray:
        covered = self.tables[self.mortality_use].ages
        beyond = (self.age < covered.start) | (self.age >= covered.stop)
        return beyond & (self.given_rate[:, 0] == TABLE_RATE)


def _rates(parts: Floats) -> Floats:
    return np.minimum(parts.prod(axis=0), 1)


def _schedule(values: Numbers, step: Integers, before: float | Floats) -> Floats:
    """`values[step]`, with the last carried on and `before` where the step is negative."""
    return np.where(step < 0, before, np.array(values)[np.clip(step, 0, len(values) - 1)])

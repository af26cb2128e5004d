"""A run of the model: its size, and its claims in every scenario and year."""

import math
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from rbccalc.errors import InputError
from rbccalc.mortality.assumptions import Assumptions
from rbccalc.mortality.basis import Basis, Cohorts, build_basis, merge_cohorts
from rbccalc.mortality.blocks import InForce, StandardBlock
from rbccalc.mortality.categories import RISKS
from rbccalc.mortality.shocks import Shocks, draw_shocks, level_deviations
from rbccalc.mortality.tables import Floats, Tables

# Scenarios drawn together. It is part of what a seed means, so changing it changes every result.
BATCH = 256

# Called with the share done, from 0 to 1. Whatever it raises stops the run.
Progress = Callable[[float], None]


@dataclass(frozen=True)
class Run:
    """Without `retention`, a standard block has its size's and your own block has none."""

    block: StandardBlock | InForce
    assumptions: Assumptions = field(default_factory=Assumptions)
    risks: frozenset[str] = frozenset(RISKS)
    retention: float | None = None
    tables: Tables = field(default_factory=Tables)

    def __post_init__(self) -> None:
        if unknown := sorted(self.risks - set(RISKS)):
            raise InputError(f"'{unknown[0]}' is not a risk. Choose from {', '.join(RISKS)}.")
        if self.retention is not None and not self.retention > 0:
            raise InputError("The retention must be more than 0.")

    @property
    def retention_limit(self) -> float:
        if self.retention is not None:
            return self.retention
        if isinstance(self.block, StandardBlock):
            return self.block.retention(self.assumptions)
        return math.inf

    @cached_property
    def in_force(self) -> InForce:
        if isinstance(self.block, StandardBlock):
            return self.block.in_force(self.assumptions)
        return self.block

    @cached_property
    def cohorts(self) -> Cohorts:
        return merge_cohorts(self.in_force, self.retention_limit)

    @cached_property
    def basis(self) -> Basis:
        return build_basis(self.cohorts, self.assumptions, self.tables)

    @cached_property
    def level_deviation(self) -> float:
        return math.hypot(*level_deviations(self.basis, self.assumptions))

    @property
    def draws(self) -> int:
        """The size of the run: cohorts (or only cells, without volatility) x years x scenarios."""
        rows = self.cohorts.policies if "volatility" in self.risks else self.cohorts.cells
        return len(rows) * self.assumptions.years * self.assumptions.scenarios

    def shocks(self, batch: int) -> Shocks:
        return draw_shocks(self.assumptions, self.risks, self.level_deviation, batch, BATCH)


def simulate(run: Run, progress: Progress | None = None, threads: int | None = None) -> Floats:
    """Claims net of reserves released, as `[year, scenario]`."""
    # Loading numba takes a second, which checking a run's size should not cost.
    from rbccalc.mortality.kernel import batch_claims

    basis, cohorts, scenarios = run.basis, run.cohorts, run.assumptions.scenarios
    batches = math.ceil(scenarios / BATCH)
    keys = np.random.SeedSequence(run.assumptions.seed).generate_state(batches, np.uint64)
    claims = np.empty((run.assumptions.years, batches * BATCH))

    def fill(batch: int) -> None:
        shocks = run.shocks(batch)
        claims[:, batch * BATCH : (batch + 1) * BATCH] = batch_claims(
            cohorts.starts,
            cohorts.policies,
            cohorts.retained,
            basis.rates,
            basis.lapses,
            basis.at_risk,
            basis.trend_bands,
            shocks.multiples,
            shocks.additions,
            "volatility" in run.risks,
            keys[batch],
        )

    pool = ThreadPoolExecutor(threads or _usable_cores())
    try:
        for done, _ in enumerate(pool.map(fill, range(batches)), start=1):
            if progress:
                progress(done / batches)
    finally:
        pool.shutdown(cancel_futures=True)
    return claims[:, :scenarios]


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1

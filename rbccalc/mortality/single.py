"""One block's factor with everything needed to explain it, as plain data."""

import math
from typing import Any

from rbccalc.mortality.attribution import attribute, attribution_runs, factors_by_risks
from rbccalc.mortality.blocks import TABLE_RATE, StandardBlock
from rbccalc.mortality.capital import Result
from rbccalc.mortality.exhibits import round_factor
from rbccalc.mortality.explanation import (
    block_profile,
    deciding_scenario,
    describe_basis,
    distribution,
    horizon_row,
    printed_factor,
)
from rbccalc.mortality.planning import Plan, vary
from rbccalc.mortality.shocks import level_deviations
from rbccalc.mortality.simulation import Progress, Run
from rbccalc.mortality.workings import SaveFile, largest_cell, save_workings


class SingleRun:
    """Building one checks its size. Attribution reruns it under every subset of its risks."""

    def __init__(self, run: Run, attribution: bool = False) -> None:
        self.run, self.attribution = run, attribution
        self.horizons = [vary(run, years=years) for years in range(1, run.assumptions.years + 1)]
        self.plan = Plan([*self.horizons, *(attribution_runs(run) if attribution else [])])

    def compute(
        self,
        progress: Progress | None = None,
        threads: int | None = None,
        save: SaveFile | None = None,
    ) -> dict[str, Any]:
        """`save` is handed each file of workings."""
        factors, intervals, summary = {}, {}, {}
        for run, result in self.plan.results(progress, threads):
            factors[run], intervals[run] = result.factor, result.interval
            if run == self.run:
                summary = self._summary(result)
                if save:
                    self._save_files(result, save)
        return summary | {
            "horizons": [horizon_row(run, factors[run], intervals[run]) for run in self.horizons],
            "attribution": attribute(self.run, factors) if self.attribution else [],
            "risk_sets": factors_by_risks(self.run, factors) if self.attribution else [],
            **describe_basis(self.run),
        }

    def _save_files(self, result: Result, save: SaveFile) -> None:
        if isinstance(self.run.block, StandardBlock):
            from rbccalc.mortality.inforce_file import in_force_csv  # polars is slow to load

            label = "The block as an in-force file, before retention"
            save("in-force.csv", in_force_csv(self.run.in_force), label)
        save_workings(result, save)

    def _summary(self, result: Result) -> dict[str, Any]:
        run, basis, block = self.run, result.basis, self.run.block
        standard = isinstance(block, StandardBlock)
        sampling, natural = level_deviations(basis, run.assumptions)
        return {
            "factor": result.factor,
            "interval": list(result.interval),
            "nar": result.nar,
            "rounded": round_factor(result.factor),
            "published": printed_factor(run),
            "capital": result.capital,
            "factor_after_tax": result.factor * (1 - run.assumptions.tax),
            "equivalent_increase": result.equivalent_increase,
            "load_percentile": result.load_percentile,
            "name": block.name,
            "standard": standard,
            "years": run.assumptions.years,
            "policies": basis.policies,
            "cohorts": len(run.in_force),
            "merged_cohorts": len(basis.cohorts.policies),
            "retention": run.retention_limit if math.isfinite(run.retention_limit) else None,
            "retention_changed": standard and run.retention is not None,
            "outside_tables": basis.outside_tables,
            "own_rates": int(run.in_force.policies[run.in_force.rate != TABLE_RATE].sum()),
            "level_risk": {
                "mean_rate": basis.mean_rate,
                "sampling": sampling,
                "natural": natural,
                "combined": run.level_deviation,
            },
            "profile": block_profile(result),
            "largest_cell": largest_cell(basis),
            "scenario": deciding_scenario(run, result),
            "distribution": distribution(result),
        }

"""Several runs as one job: refused if too large, with shared simulations and one progress bar."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import Any

from rbccalc.errors import InputError
from rbccalc.mortality.capital import Result
from rbccalc.mortality.limits import MOST_DRAWS
from rbccalc.mortality.simulation import Progress, Run, simulate


def vary(run: Run, **changes: Any) -> Run:
    return replace(run, assumptions=replace(run.assumptions, **changes))


class Plan:
    """Runs that differ only in horizon, load, discount or tax are valued from the same claims."""

    def __init__(self, runs: Iterable[Run]) -> None:
        alike: dict[Run, list[Run]] = {}
        for run in dict.fromkeys(runs):
            alike.setdefault(vary(run, years=1, load=0, discount=0, tax=0), []).append(run)
        self._simulations = {
            max(group, key=lambda run: run.assumptions.years): group for group in alike.values()
        }
        self.draws = sum(run.draws for run in self._simulations)
        if self.draws > MOST_DRAWS:
            scenarios = next(iter(self._simulations)).assumptions.scenarios
            raise InputError(
                f"This run needs {self.draws:,} draws (cohorts × years × scenarios, over every "
                f"simulation), and the limit is {MOST_DRAWS:,}. Use at most "
                f"{scenarios * MOST_DRAWS // self.draws:,} scenarios, or fewer years, cohorts "
                "or exhibits."
            )

    def results(
        self, progress: Progress | None = None, threads: int | None = None
    ) -> Iterator[tuple[Run, Result]]:
        done = 0
        for longest, group in self._simulations.items():

            def report(share: float, before: int = done, size: int = longest.draws) -> None:
                if progress:
                    progress((before + share * size) / self.draws)

            # A copy, so that the plan does not keep every simulation's rates in memory.
            working = replace(longest)
            claims = simulate(working, report, threads)
            done += longest.draws
            for run in group:
                yield run, Result(working.basis, run.assumptions, claims)


def run_model(run: Run, progress: Progress | None = None, threads: int | None = None) -> Result:
    """Simulate and value one run. The answer does not depend on `threads`."""
    return next(Plan([run]).results(progress, threads))[1]

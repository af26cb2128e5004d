"""The proposed method beside a straightforward pandas version, and on ten times the data."""

import math
import time
from collections.abc import Callable

import pandas as pd
import polars as pl

from benchmarks.underwriting_pandas import proposed
from rbccalc.underwriting.calibration import Calibration, calibrate
from rbccalc.underwriting.options import FACTOR_NAMES, RISKS, Options
from rbccalc.underwriting.sample import cas_frame
from rbccalc.underwriting.schedule import ScheduleP

ROUNDS = 9
COPIES = 10


def _ours(rows: pl.DataFrame, year: int) -> Calibration:
    """From the same unsorted rows that pandas gets, so checking and sorting them is timed too."""
    return calibrate(ScheduleP.from_frame(rows), Options(statement_year=year))


def _best_times(work: dict[str, Callable[[], object]]) -> dict[str, tuple[float, float]]:
    """Each task's least wall and CPU seconds. They take turns, so that all meet the same load."""
    best = dict.fromkeys(work, (math.inf, math.inf))
    for _ in range(ROUNDS):
        for name, task in work.items():
            wall, cpu = time.perf_counter(), time.process_time()
            task()
            wall, cpu = time.perf_counter() - wall, time.process_time() - cpu
            best[name] = min(best[name][0], wall), min(best[name][1], cpu)
    return best


def _check_agreement(ours: Calibration, theirs: dict[str, dict[str, float]]) -> None:
    for risk in RISKS:
        key = FACTOR_NAMES[risk].lower()
        for line, factor in ours.factors[risk].items():
            same = math.isclose(factor.value or 0, theirs[line][key], abs_tol=1e-12)
            if not same or factor.points != theirs[line][f"{key}_points"]:
                raise SystemExit(f"The two versions disagree on {line} {key}.")


def main() -> None:
    rows = cas_frame().rechunk()
    year = rows.select(pl.max("evaluation_year")).item()
    copies = (rows.with_columns(pl.col("company") + f"-{copy}") for copy in range(COPIES))
    larger = pl.concat(copies, rechunk=True)
    for_pandas = pd.DataFrame(rows.to_dict(as_series=False))
    _check_agreement(_ours(rows, year), proposed(for_pandas, year))

    print(f"The proposed method on {len(rows):,} rows; both versions give the same 12 factors")
    times = _best_times(
        {
            "pandas": lambda: proposed(for_pandas, year),
            "rbccalc": lambda: _ours(rows, year),
            f"rbccalc x{COPIES}": lambda: _ours(larger, year),
        }
    )
    for name, (wall, cpu) in times.items():
        print(f"{name:<12}{wall:7.3f} s wall{cpu:7.3f} s CPU")
    theirs, ours, scaled = times.values()
    print(
        f"Speed against pandas (target: 3 or more): "
        f"{theirs[0] / ours[0]:.1f} by wall, {theirs[1] / ours[1]:.1f} by CPU\n"
        f"Cost of {COPIES} times the data (target: 12 or less): "
        f"{scaled[0] / ours[0]:.1f} by wall, {scaled[1] / ours[1]:.1f} by CPU"
    )


if __name__ == "__main__":
    main()

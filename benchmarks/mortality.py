"""The mortality engine beside a literal NumPy version, and the time of the whole table."""

import resource
import time
from collections.abc import Callable
from typing import TypeVar

import numpy as np

from rbccalc.mortality import Assumptions, Run, StandardBlock, run_model
from rbccalc.mortality.capital import Result
from rbccalc.mortality.exhibits import Exhibits
from tests.support.mortality import ks_distance, ks_limit, literal_claims

Answer = TypeVar("Answer")


def _timed(work: Callable[[], Answer]) -> tuple[Answer, float, float]:
    cpu, wall = time.process_time(), time.perf_counter()
    return work(), time.process_time() - cpu, time.perf_counter() - wall


def _fastest(work: Callable[[], Answer]) -> tuple[Answer, float, float]:
    """The best of three, since a run of a second is easily disturbed."""
    return min((_timed(work) for _ in range(3)), key=lambda timing: timing[2])


def _describe(name: str, result: Result, cpu: float, wall: float) -> None:
    low, high = result.interval
    totals = result.claims.sum(axis=0) / 1e6
    print(
        f"{name:<8} {cpu:6.2f} s CPU, {wall:6.2f} s wall, {cpu / wall:.1f} cores; "
        f"factor {result.factor:.3f} ({low:.3f} to {high:.3f}); "
        f"claims ${totals.mean():,.1f}M, deviation ${totals.std():.1f}M"
    )


def main() -> None:
    block = StandardBlock("individual", "large")
    run_model(Run(block, Assumptions(scenarios=1)))  # compiles the engine and reads the tables

    print("Large individual block, 5 years, 10,000 scenarios")
    alone, cpu, wall = _fastest(lambda: run_model(Run(block), threads=1))
    _describe("1 thread", alone, cpu, wall)
    fast, fast_cpu, fast_wall = _fastest(lambda: run_model(Run(block)))
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    _describe("engine", fast, fast_cpu, fast_wall)
    same = np.array_equal(alone.claims, fast.claims)
    print(f"All cores are {wall / fast_wall:.1f} times as fast as one; same claims: {same}")

    # It gets the same merged cohorts, so the ratio is the engine's own. Its seed is another,
    # so that the two samples are independent.
    other = Run(block, Assumptions(seed=26))
    claims, cpu, wall = _timed(lambda: literal_claims(other))
    literal = Result(other.basis, other.assumptions, claims)
    _describe("literal", literal, cpu, wall)

    print(f"CPU ratio {cpu / fast_cpu:.1f}; the engine's process peaked at {peak:.0f} MB")
    samples = (np.sum(fast.claims, axis=0), np.sum(claims, axis=0))
    print(
        f"Kolmogorov-Smirnov distance of total claims {ks_distance(*samples):.4f}; "
        f"one distribution stays under {ks_limit(*samples):.4f} 999 times in 1,000"
    )

    table, cpu, wall = _timed(lambda: Exhibits(Run(block)).compute())
    print(
        f"The 15-factor table: {wall:.1f} s wall, {cpu:.1f} s CPU; "
        f"average miss {table['mean_miss']:.1%}, largest {table['worst_miss']:.1%}"
    )


if __name__ == "__main__":
    main()

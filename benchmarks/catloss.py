"""A year table through three layers, from CSV to rows: beside pandas and PAL, and at ten times."""

import multiprocessing
import re
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import polars as pl

from rbccalc.catloss.extract import extract
from rbccalc.catloss.output import open_output
from rbccalc.catloss.recoveries import recover
from rbccalc.catloss.results import model_figures
from rbccalc.catloss.rows import Method
from rbccalc.catloss.terms import RETURN_PERIODS, Answers
from rbccalc.catloss.tower import Tower, Treaty

ROWS, YEARS, REPEATS = 1_000_000, 100_000, 7
# Attachment, limit and reinstatements.
LAYERS = ((20e6, 30e6, 1), (50e6, 50e6, 1), (100e6, 150e6, 0))
TOWER = Tower(
    tuple(
        Treaty("Layer", "excess", attachment=attachment, limit=limit, reinstatements=count)
        for attachment, limit, count in LAYERS
    )
)
GrossAndNet = list[tuple[Any, Any]]


def write_table(path: Path, rows: int, years: int) -> None:
    """In year and day order, as models write them, with event ids drawn from a catalogue."""
    random = np.random.default_rng(1)
    columns = {
        "year": random.integers(1, years + 1, rows),
        "event": random.permutation(rows) + 1,
        "loss": random.lognormal(14, 1.7, rows).round(2),
        "day": random.integers(1, 366, rows),
    }
    pl.DataFrame(columns).sort("year", "day").write_csv(path)


def with_rbccalc(path: Path, years: int = YEARS) -> GrossAndNet:
    figures = model_figures(open_output(path, path.name), TOWER, Answers(years), Method())
    return [(row.gross, row.net) for row in figures.rows()]


def with_pandas(path: Path) -> GrossAndNet:
    """Each event's recovery from running totals by year, as the tower's rules require."""
    import pandas as pd

    events = pd.read_csv(path).sort_values(["year", "day"], kind="stable")
    events["net"] = events["loss"]
    for attachment, limit, count in LAYERS:
        in_layer = (events["loss"] - attachment).clip(0, limit)
        so_far, cap = in_layer.groupby(events["year"]).cumsum(), (1 + count) * limit
        events["net"] -= so_far.clip(upper=cap) - (so_far - in_layer).clip(upper=cap)
    annual = events.groupby("year")[["loss", "net"]].sum()
    return _ranked(annual["loss"].to_numpy(), annual["net"].to_numpy())


def pal_years(path: Path, by_polars: bool = False) -> tuple[np.ndarray, np.ndarray]:
    """Each year's loss and recovery. PAL reads no files: pandas, which it installs, does that."""
    import pandas as pd
    from pal.contracts import XoLTower
    from pal.frequency_severity import FreqSevSims

    wanted = ["year", "loss"]
    events = pl.read_csv(path, columns=wanted) if by_polars else pd.read_csv(path, usecols=wanted)
    claims = FreqSevSims(events["year"].to_numpy() - 1, events["loss"].to_numpy(), YEARS)
    tower = XoLTower(
        limit=[limit for _, limit, _ in LAYERS],
        excess=[attachment for attachment, _, _ in LAYERS],
        premium=[0] * len(LAYERS),
        reinstatement_cost=[[0.0] * max(count, 1) for _, _, count in LAYERS],
        aggregate_limit=[(1 + count) * limit for _, limit, count in LAYERS],
    )
    return claims.aggregate().values, tower.apply(claims).recoveries.aggregate().values


def with_pal(path: Path, by_polars: bool = False) -> GrossAndNet:
    gross, recovered = pal_years(path, by_polars)
    return _ranked(gross, gross - recovered)


def _ranked(gross: np.ndarray, net: np.ndarray) -> GrossAndNet:
    gross, net = np.sort(gross), np.sort(net)
    return [(gross[-(YEARS // period)], net[-(YEARS // period)]) for period in RETURN_PERIODS]


def _timed(work: Callable[[], object]) -> tuple[float, float]:
    wall, cpu = time.perf_counter(), time.process_time()
    work()
    return time.perf_counter() - wall, time.process_time() - cpu


def _alone(path: Path, years: int) -> tuple[float, float, float]:
    """The best wall and CPU time, and the peak megabytes of the process."""
    wall, cpu = np.min([_timed(lambda: with_rbccalc(path, years)) for _ in range(4)], axis=0)
    # Not getrusage, whose peak a child process inherits from its parent.
    peak = re.search(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())
    return wall, cpu, int(peak[1]) / 1024 if peak else float("nan")


def _check_agreement(path: Path) -> None:
    for other in (with_pandas, with_pal):
        np.testing.assert_allclose(with_rbccalc(path), other(path), rtol=0, atol=1)
    losses: Any = extract(open_output(path, path.name), "gross", Answers(YEARS))
    ours = np.bincount(losses.year - 1, recover(TOWER, losses).total, YEARS)
    theirs = pal_years(path)[1]
    np.testing.assert_allclose(ours, theirs, rtol=0, atol=0.01)
    print(
        f"Annual recoveries agree with PAL in all {YEARS:,} years ({(ours > 0).sum():,} have one); "
        f"the largest gap is ${np.abs(ours - theirs).max():.6f}"
    )


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small, large = Path(folder, "small.csv"), Path(folder, "large.csv")
        write_table(small, ROWS, YEARS)
        _check_agreement(small)

        rivals = {
            "rbccalc": with_rbccalc,
            "pandas": with_pandas,
            "PAL": with_pal,
            "PAL, read by polars": partial(with_pal, by_polars=True),
        }
        # Turn and turn about, so that a busy moment falls on all alike.
        rounds = [[_timed(partial(run, small)) for run in rivals.values()] for _ in range(REPEATS)]
        best = np.min(rounds, axis=0)
        print(f"{ROWS:,} rows, {YEARS:,} years, three layers; best of {REPEATS}")
        for name, (wall, cpu) in zip(rivals, best, strict=True):
            print(
                f"{name:<20} {wall:.3f} s wall, {cpu:.3f} s CPU: {wall / best[0][0]:.2f}x our time"
            )

        write_table(large, 10 * ROWS, 10 * YEARS)
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            one, ten = pool.starmap(_alone, [(small, YEARS), (large, 10 * YEARS)], chunksize=1)
        print(
            f"Ten times the rows: {ten[0]:.2f} s, {ten[0] / one[0]:.1f}x the time "
            f"({ten[1] / one[1]:.1f}x the CPU), peaking at {ten[2]:,.0f} MB"
        )


if __name__ == "__main__":
    main()

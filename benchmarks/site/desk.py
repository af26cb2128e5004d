"""The reviewer's desk, before and after the market grows tenfold."""

import statistics
import time
from typing import NamedTuple

from django.test import Client

from benchmarks.site.market import YEARS
from companies.models import User
from rbccalc.formula.computing import compute_parsed

ROUNDS = 25
PAGES = {
    "what needs a look first": "",
    "sorted by change, page 3": "&sort=-change&page=3",
    "searched and filtered": "&search=insurer&show=waiting",
}


class Timing(NamedTuple):
    seconds: float
    # The two sizes are timed minutes apart, and a shared machine's speed drifts in that time. So
    # each request is also measured against a fixed piece of work done just before it.
    yardsticks: float


def times(reviewer: User) -> dict[str, Timing]:
    client = Client(SERVER_NAME="localhost")
    client.force_login(reviewer)
    timings = {}
    for name, query in PAGES.items():
        rounds = [(_yardstick(), _seconds(client, query)) for _ in range(ROUNDS)]
        timings[name] = Timing(
            statistics.median(seconds for _, seconds in rounds),
            statistics.median(seconds / yardstick for yardstick, seconds in rounds),
        )
    return timings


def report(small: dict[str, Timing], large: dict[str, Timing], companies: int) -> None:
    for name in PAGES:
        print(
            f"Desk, {name}: {large[name].seconds * 1000:.0f} ms for {companies:,} companies, "
            f"{small[name].seconds * 1000:.0f} ms for a tenth; allowing for the machine's drift, "
            f"ratio {large[name].yardsticks / small[name].yardsticks:.2f} (target: at most 2)",
            flush=True,
        )


def _yardstick() -> float:
    start = time.perf_counter()
    for _ in range(100):
        compute_parsed(YEARS[-1], {})
    return time.perf_counter() - start


def _seconds(client: Client, query: str) -> float:
    start = time.perf_counter()
    response = client.get(f"/desk/?year={YEARS[-1]}{query}")
    if b"Invented Insurer" not in response.content:
        raise RuntimeError(f"The desk answered {response.status_code} with no companies.")
    return time.perf_counter() - start

"""The reviewer's desk, before and after the market grows tenfold."""

import statistics
import time

from django.test import Client

from benchmarks.site.market import YEARS
from companies.models import User

ROUNDS = 25
PAGES = {
    "what needs a look first": "",
    "sorted by change, page 3": "&sort=-change&page=3",
    "searched and filtered": "&search=insurer&show=waiting",
}


def times(reviewer: User) -> dict[str, float]:
    client = Client(SERVER_NAME="localhost")
    client.force_login(reviewer)
    return {
        name: statistics.median(_seconds(client, query) for _ in range(ROUNDS))
        for name, query in PAGES.items()
    }


def report(small: dict[str, float], large: dict[str, float], companies: int) -> None:
    for name in PAGES:
        print(
            f"Desk, {name}: {large[name] * 1000:.0f} ms for {companies:,} companies, "
            f"{small[name] * 1000:.0f} ms for a tenth, ratio {large[name] / small[name]:.2f} "
            "(target: at most 2)",
            flush=True,
        )


def _seconds(client: Client, query: str) -> float:
    start = time.perf_counter()
    response = client.get(f"/desk/?year={YEARS[-1]}{query}")
    if b"Invented Insurer" not in response.content:
        raise RuntimeError(f"The desk answered {response.status_code} with no companies.")
    return time.perf_counter() - start

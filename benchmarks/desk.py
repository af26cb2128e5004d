"""The reviewer's desk for 2,500 companies against 250. The target is at most twice the time."""

import os
import time
from math import inf
from typing import Any

SMALL, LARGE = 250, 2_500
TURNS, ROUNDS = 4, 8
PAGES = {
    "what needs a look first": "",
    "sorted by change, page 3": "&sort=-change&page=3",
    "searched and filtered": "&search=insurer&show=waiting",
}


def main() -> None:
    os.environ["DJANGO_SETTINGS_MODULE"] = "rbcweb.settings_test"
    import django
    from django.test.utils import setup_databases, setup_test_environment, teardown_databases

    django.setup()
    setup_test_environment()
    throwaway = setup_databases(verbosity=0, interactive=False)
    try:
        _compare()
    finally:
        teardown_databases(throwaway, verbosity=0)


def _compare() -> None:
    from django.db import connection, transaction
    from django.test import Client

    from tests.support.desk import fill_desk, pattern_digest
    from tests.support.people import make_people

    people, client = make_people(), Client()
    pattern = pattern_digest(people)
    client.force_login(people.reviewer)
    fill_desk(people, pattern, SMALL - 1)
    best: dict[tuple[str, int], float] = {}

    def measure(size: int) -> None:
        for name, query in PAGES.items():
            best[name, size] = min(best.get((name, size), inf), _time(client, query))

    # The sizes take turns, so that a busy spell on the machine does not fall on one alone.
    for _ in range(TURNS):
        measure(SMALL)
        with transaction.atomic():
            fill_desk(people, pattern, LARGE - SMALL, first_code=20_000)
            measure(LARGE)
            transaction.set_rollback(True)
    print(f"The desk on {connection.display_name}, best of {TURNS * ROUNDS} requests")
    for name in PAGES:
        small, large = best[name, SMALL], best[name, LARGE]
        print(
            f"  {name}: {small * 1000:.0f} ms for {SMALL}, {large * 1000:.0f} ms for "
            f"{LARGE:,}, ratio {large / small:.2f} (target: at most 2)"
        )


def _time(client: Any, query: str) -> float:
    seconds = []
    for _ in range(ROUNDS):
        start = time.perf_counter()
        response = client.get(f"/desk/?year=2026{query}")
        seconds.append(time.perf_counter() - start)
        if b"Invented Insurer" not in response.content:
            raise RuntimeError(f"The desk answered {response.status_code} with no companies.")
    return min(seconds)


if __name__ == "__main__":
    main()

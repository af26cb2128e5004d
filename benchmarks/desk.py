"""The reviewer's desk for 2,500 companies against 250. The target is at most twice the time."""

import os
import time
from typing import Any

SMALL, LARGE, ROUNDS = 250, 2_500, 25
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
    from django.db import connection
    from django.test import Client

    from tests.support.desk import fill_desk, pattern_digest
    from tests.support.people import make_people

    people, client = make_people(), Client()
    pattern = pattern_digest(people)
    client.force_login(people.reviewer)
    fill_desk(people, pattern, SMALL - 1)
    small = {name: _time(client, query) for name, query in PAGES.items()}
    fill_desk(people, pattern, LARGE - SMALL, first_code=20_000)
    print(f"The desk on {connection.display_name}, best of {ROUNDS} requests")
    for name, query in PAGES.items():
        large = _time(client, query)
        print(
            f"  {name}: {small[name] * 1000:.0f} ms for {SMALL}, {large * 1000:.0f} ms for "
            f"{LARGE:,}, ratio {large / small[name]:.2f} (target: at most 2)"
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

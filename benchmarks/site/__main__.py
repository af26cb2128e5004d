"""Seed the market in a throwaway site, with production settings, and measure it.

It uses SQLite, or the empty PostgreSQL database that `.ci/with-postgresql` provides.
"""

import argparse
import os
import tempfile

from rbcweb.site import start_django


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--companies", type=int, default=2500)
    parser.add_argument("--seconds", type=int, default=60, help="how long the crowd saves")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        for name in [name for name in os.environ if name.startswith(("RBC_", "EMAIL_URL"))]:
            del os.environ[name]
        os.environ["RBC_DATA_DIR"] = folder
        start_django()
        _measure(arguments.companies, arguments.seconds)


def _measure(companies: int, seconds: int) -> None:
    from django.core.management import call_command
    from django.db import connection

    from benchmarks.site import crowd, desk, market, recompute, saving

    if connection.introspection.table_names():
        raise SystemExit("DATABASE_URL names a database that is in use. Give an empty one.")
    call_command("migrate", verbosity=0)
    print(f"On {connection.display_name}", flush=True)
    reviewer = market.make_reviewer()
    market.add_companies(companies // 10)
    small = desk.times(reviewer)
    market.add_companies(companies - companies // 10)
    desk.report(small, desk.times(reviewer), companies)
    recompute.measure()
    saving.measure()
    crowd.measure(seconds)


main()

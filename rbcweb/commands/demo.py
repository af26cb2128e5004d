"""`rbcweb demo`: the site with invented companies, apart from real data, on loopback only."""

import os
from argparse import ArgumentParser, Namespace

from rbcweb.serving.address import LOOPBACK, listen, local_address, port_number
from rbcweb.serving.supervisor import job_workers, run_site
from rbcweb.site import start_django


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port", type=port_number, default=8000, help="default: %(default)s; 0 picks a free one"
    )


def run(arguments: Namespace) -> int:
    listener = listen(LOOPBACK, arguments.port)
    address = os.environ["RBC_SITE_URL"] = f"http://{local_address(listener)}"
    start_django(demo=True)
    from django.conf import settings
    from django.db import connection

    from rbcweb.commands.database import plain_database_errors
    from rbcweb.demo.seeding import is_seeded, seed
    from rbcweb.schema import migrate, schema_lock

    with plain_database_errors(), schema_lock():
        migrate()
        if not is_seeded():
            print("Making the demo's companies and filings. This happens once.", flush=True)
            seed()
    connection.close()
    greeting = (
        f"The demo is running at {address}/\n"
        "Choose an account on the sign-in page. Press Ctrl+C to stop.\n"
        f"To start afresh, stop it and delete {settings.DATA_DIR}"
    )
    run_site(listener, 1, job_workers(), greeting)
    return 0

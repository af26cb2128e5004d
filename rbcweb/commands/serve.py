"""`rbcweb serve`: a real site, with its job workers unless they run elsewhere."""

import os
from argparse import ArgumentParser, Namespace

from rbcweb.serving.address import LOOPBACK, listen, local_address, port_number
from rbcweb.serving.supervisor import job_workers, run_site
from rbcweb.site import start_django


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--host", default=LOOPBACK, help="the address to listen on; default: %(default)s"
    )
    parser.add_argument(
        "--port", type=port_number, default=8000, help="default: %(default)s; 0 picks a free one"
    )
    parser.add_argument(
        "--processes",
        type=int,
        choices=range(1, 65),
        default=2,
        metavar="N",
        help="web processes; default: %(default)s",
    )
    parser.add_argument(
        "--no-worker", action="store_true", help="leave jobs to `rbcweb worker`, run separately"
    )


def run(arguments: Namespace) -> int:
    listener = listen(arguments.host, arguments.port)
    local_url = f"http://{local_address(listener)}"
    os.environ["RBC_SITE_URL"] = os.environ.get("RBC_SITE_URL") or local_url
    start_django()
    from django.conf import settings
    from django.db import connection

    from companies.models import User
    from rbcweb.commands.database import upgrade_database

    upgrade_database()
    lines = [f"The site is running at {settings.SITE_URL}/"]
    if local_url != settings.SITE_URL:
        lines.append(f"This machine reaches it at {local_url}/")
    if not User.objects.exists():
        lines += [
            "It has no administrator yet. To create one, run this with the same settings:",
            f"  RBC_SITE_URL={settings.SITE_URL} rbcweb setup you@example.gov",
        ]
    connection.close()
    workers = [] if arguments.no_worker else job_workers()
    run_site(listener, arguments.processes, workers, "\n".join(lines))
    return 0

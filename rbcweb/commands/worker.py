"""`rbcweb worker`: packets, mail, imports and studies for a site that is served elsewhere."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from rbcweb.serving.supervisor import QUEUES, job_workers, supervise
from rbcweb.site import start_django


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--queue",
        choices=QUEUES,
        help="work on this queue only: studies are on `long`; default: a process for each",
    )
    parser.add_argument(
        "--heartbeat",
        type=Path,
        metavar="FILE",
        help="touch this file at least once a minute while the database answers",
    )


def run(arguments: Namespace) -> int:
    start_django()
    from django.db import connection

    from rbcweb.commands.database import upgrade_database

    upgrade_database()
    connection.close()
    if arguments.heartbeat:
        arguments.heartbeat.touch()
    queues = (arguments.queue,) if arguments.queue else QUEUES
    supervise(job_workers(queues, arguments.heartbeat), f"Waiting for jobs: {', '.join(queues)}.")
    return 0

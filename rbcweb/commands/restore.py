"""`rbcweb restore`: fill an empty site, on either kind of database, from a backup."""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from rbcweb.commands.backup import EXIT_INCOMPLETE
from rbcweb.site import start_django


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="made by `rbcweb backup`")
    parser.add_argument("--demo", action="store_true", help="restore a backup of the demo")


def run(arguments: Namespace) -> int:
    start_django(arguments.demo)
    from rbcweb.backup.restoring import restore_backup
    from rbcweb.commands.database import plain_database_errors, plain_store_errors

    with plain_database_errors(), plain_store_errors():
        manifest = restore_backup(arguments.file)
    for problem in manifest.problems:
        print(problem, file=sys.stderr)
    print(f"Restored the site as of {manifest.made:%Y-%m-%d %H:%M} UTC: {manifest.summary()}.")
    print(f"Check it with `rbcweb verify{' --demo' if arguments.demo else ''}`.")
    return EXIT_INCOMPLETE if manifest.problems else 0

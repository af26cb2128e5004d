"""`rbcweb backup`: the database and files as one archive, while the site stays in use."""

import os
import sys
from argparse import ArgumentParser, Namespace
from datetime import UTC, datetime
from pathlib import Path

from rbccalc.errors import InputError
from rbcweb.site import start_django

EXIT_INCOMPLETE = 1


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "path", metavar="PATH", help="a new file, or a folder in which to put a dated one"
    )
    parser.add_argument("--demo", action="store_true", help="back up the demo's data")


def run(arguments: Namespace) -> int:
    path = _destination(arguments.path)
    start_django(arguments.demo)
    from rbcweb.backup.writing import write_backup
    from rbcweb.commands.database import existing_site, plain_store_errors

    with existing_site(), plain_store_errors():
        manifest = write_backup(path)
    for problem in manifest.problems:
        print(problem, file=sys.stderr)
    print(f"Wrote {path}: {manifest.summary()}.")
    return EXIT_INCOMPLETE if manifest.problems else 0


def _destination(given: str) -> Path:
    path = Path(given).expanduser()
    if path.is_dir() or given.endswith("/"):
        path /= f"rbcweb-{datetime.now(UTC):%Y%m%d-%H%M%S}.zip"
    if path.exists():
        raise InputError(f"{path} exists already. A backup never replaces a file.")
    if not path.parent.is_dir():
        raise InputError(f"There is no folder {path.parent}.")
    if not os.access(path.parent, os.W_OK):
        raise InputError(f"The folder {path.parent} cannot be written to.")
    return path

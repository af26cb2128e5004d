"""`rbcweb verify`: check the whole record, or whether this site issued a packet."""

import argparse
import hashlib
from pathlib import Path

from rbccalc.errors import InputError
from rbcweb.site import start_django

EXIT_NOT_VERIFIED = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, nargs="?", metavar="FILE.pdf", help="a packet; leave out to check it all"
    )
    parser.add_argument("--demo", action="store_true", help="check the demo's data")


def run(arguments: argparse.Namespace) -> int:
    start_django(arguments.demo)
    _require_a_site()
    verified = _verify_packet(arguments.file) if arguments.file else _verify_site()
    return 0 if verified else EXIT_NOT_VERIFIED


def _require_a_site() -> None:
    from django.conf import settings
    from django.db import DatabaseError, connection

    try:
        tables = connection.introspection.table_names()
    except DatabaseError as error:
        raise InputError(f"The database cannot be read: {error}") from None
    if "django_migrations" not in tables:
        raise InputError(
            f"There is no site in {settings.DATA_DIR}. Set RBC_DATA_DIR or DATABASE_URL as the "
            "site has them, or add --demo for the demo."
        )


def _verify_site() -> bool:
    from filings.verification import verify_site

    report = verify_site()
    for problem in report.problems:
        print(problem)
    counts = ", ".join(f"{name} {count:,}" for name, count in report.checked.items())
    outcome = f"Problems: {len(report.problems)}." if report.problems else "Nothing was altered."
    print(f"Checked: {counts}. {outcome}")
    return not report.problems


def _verify_packet(path: Path) -> bool:
    from filings.packet.recognition import NOT_ISSUED, recognize

    with path.open("rb") as content:
        issued = recognize(hashlib.file_digest(content, "sha256").hexdigest())
    if issued is None:
        print(f"{path.name}: {NOT_ISSUED}")
        return False
    print(f"{path.name}: {issued.verdict}")
    for name, value in issued.facts():
        print(f"  {name}: {value}")
    for problem in issued.problems:
        print(problem)
    return issued.is_of_a_version and not issued.problems

"""`rbcweb setup`: a site's first administrator, and a way back in for someone locked out."""

from argparse import ArgumentParser, Namespace

from rbccalc.errors import InputError
from rbcweb.site import start_django


def add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = "It prints a link, good for one use, at which the person chooses a password."
    parser.add_argument("email", nargs="?", help="the person's address; asked for if left out")
    parser.add_argument("--name", default="Administrator", help="default: %(default)s")
    parser.add_argument(
        "--reset",
        action="store_true",
        help="instead, clear an existing person's password, second factor and tokens",
    )


def run(arguments: Namespace) -> int:
    email = arguments.email or _ask_for_email()
    start_django()
    from companies import people
    from companies.invitations import DAYS_VALID
    from rbcweb.commands.database import existing_site, plain_database_errors, upgrade_database

    if arguments.reset:
        with existing_site():
            link = people.reset_sign_in(people.active_person(email))
    else:
        upgrade_database()
        with plain_database_errors():
            link = people.add_first_administrator(email, arguments.name)
    print(f"With the site running, open this link within {DAYS_VALID} days to choose a password:")
    print(link)
    return 0


def _ask_for_email() -> str:
    try:
        return input("Email address: ")
    except EOFError:
        raise InputError("Give an email address: rbcweb setup you@example.gov") from None

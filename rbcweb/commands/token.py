"""`rbcweb token`: a new API token for a person."""

from argparse import ArgumentParser, Namespace

from rbccalc.errors import InputError
from rbcweb.site import start_django


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("email", help="the address with which the person signs in")
    parser.add_argument("--name", default="Command line", help="what the token is for")
    parser.add_argument("--demo", action="store_true", help="for the demo, not the real site")


def run(arguments: Namespace) -> int:
    start_django(demo=arguments.demo)
    from companies.people import active_person
    from companies.signin.forms import TokenForm
    from companies.signin.two_factor import lacks_required_two_factor
    from companies.tokens import issue_token
    from rbcweb.commands.database import existing_site

    form = TokenForm({"name": arguments.name})
    if not form.is_valid():
        raise InputError("--name must have 1 to 100 characters.")
    with existing_site():
        person = active_person(arguments.email)
        if lacks_required_two_factor(person):
            raise InputError(f"{person.email} must first set up two-factor sign-in.")
        print(issue_token(person, form.cleaned_data["name"], from_server=True))
    return 0

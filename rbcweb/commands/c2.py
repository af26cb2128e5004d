"""`rbcweb c2`: the Life C-2 charge under the three factor sets."""

import argparse
import json

from rbccalc.errors import InputError
from rbccalc.mortality.worksheet import ENTRIES, c2_worksheet
from rbccalc.tabular.values import parse_amount
from studies.mortality.reports.plain_text import pages_as_text
from studies.mortality.reports.worksheet import worksheet_report

# The 2021 report's names for the nearest of its own categories.
REPORT_NAMES = {"flexible": ["--all-other"], "permanent": ["--ulsg"]}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    amounts = parser.add_argument_group(
        "amounts",
        "In dollars, such as 750,000,000 or 750M. A category's is its net amount at risk.",
    )
    for key, label in ENTRIES.items():
        names = [_option(key), *REPORT_NAMES.get(key, [])]
        amounts.add_argument(*names, dest=key, metavar="AMOUNT", help=label.lower())
    parser.add_argument("--explain", action="store_true", help="show each band and factor")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(arguments: argparse.Namespace) -> int:
    amounts = {}
    for key in ENTRIES:
        if (typed := getattr(arguments, key)) is not None:
            try:
                amounts[key] = parse_amount(typed)
            except InputError as error:
                raise InputError(f"{_option(key)}: {error}") from None
    result = c2_worksheet(amounts)
    pages = worksheet_report(result).pages
    if arguments.json:
        print(json.dumps(result, indent=2))
    else:
        print(pages_as_text(pages if arguments.explain else pages[:1]))
    return 0


def _option(key: str) -> str:
    return "--" + key.replace("_", "-")

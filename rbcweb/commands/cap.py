"""`rbcweb cap`: limit how far each line's charge moves from current to indicated factors."""

import argparse
import json
import sys
from decimal import Decimal
from pathlib import Path

from rbccalc.capital.factor_files import factor_set_csv, load_factor_set
from rbccalc.figures import short_percent
from rbccalc.tabular.values import parse_ratio
from rbccalc.underwriting.capping import EXPENSE_RATIO, Capping, cap_factors
from rbccalc.underwriting.indicated import load_indicated
from rbccalc.underwriting.options import FACTOR_NAMES, RISKS, parse_percent


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--percent", required=True, help="the most that a charge may change, such as 20"
    )
    either = "a factor file, or a bundled set's name (default: %(default)s)"
    parser.add_argument("--current", default="in-force-2016", metavar="SET", help=either)
    parser.add_argument(
        "--indicated",
        default="indicated",
        metavar="SET",
        help=f"the JSON from `rbcweb calibrate`, {either}",
    )
    parser.add_argument(
        "--expense-ratio",
        default=str(EXPENSE_RATIO),
        metavar="RATIO",
        help="the industry's underwriting expense ratio (default: %(default)s, unconfirmed)",
    )
    parser.add_argument("--output", type=Path, metavar="FILE", help="save the capped set as CSV")
    parser.add_argument("--json", action="store_true", help="print JSON, unrounded")


def run(arguments: argparse.Namespace) -> int:
    cap = parse_percent(arguments.percent)
    current = load_factor_set(arguments.current)
    indicated = load_indicated(arguments.indicated)
    capping = cap_factors(current, indicated, cap, parse_ratio(arguments.expense_ratio))
    if arguments.output:
        arguments.output.write_bytes(factor_set_csv(capping.factor_set(arguments.output.name, "")))
    if arguments.json:
        lines = {
            line: {FACTOR_NAMES[risk].lower(): float(factors[risk].capped) for risk in RISKS}
            for line, factors in capping.lines.items()
        }
        print(json.dumps({"lines": lines}, indent=2))
        if capping.caution:
            print(capping.caution, file=sys.stderr)
    else:
        _print_table(capping, cap)
    for warning in capping.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    return 0


def _print_table(capping: Capping, cap: Decimal) -> None:
    def shown(figure: Decimal | None, form: str = ".3f") -> str:
        return f"{'-' if figure is None else format(figure, form):>10}"

    print(
        f"Change in each charge from {capping.current.name}, capped at {short_percent(float(cap))}"
    )
    for risk in RISKS:
        headings = "".join(f"{word:>10}" for word in ("Current", "Indicated", "Capped", "Change"))
        print(f"\n{FACTOR_NAMES[risk]:<10}{headings}  Basis")
        for line, factors in capping.lines.items():
            factor = factors[risk]
            figures = "".join(map(shown, (factor.current, factor.indicated, factor.capped)))
            print(f"{line:<10}{figures}{shown(factor.capped_change, '+.1%')}  {factor.basis}")
    print(f"\nExpense ratio {capping.expense_ratio}. {capping.caution}".rstrip())

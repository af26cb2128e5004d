"""`rbcweb curve`: catastrophe-model output to the rows of a peril's page."""

import json
import sys
from argparse import ArgumentParser, Namespace
from dataclasses import asdict, astuple, replace
from pathlib import Path
from typing import TYPE_CHECKING

from rbccalc.catloss.terms import (
    BASES,
    CEDED_METHODS,
    DEFAULT_SEED,
    PERILS,
    UNITS,
    Answers,
    Row,
    groups_named,
)
from rbccalc.catloss.tower import Tower
from rbccalc.catloss.tower_file import load_tower
from rbccalc.errors import InputError

if TYPE_CHECKING:
    from rbccalc.catloss.output import ModelOutput

HEADINGS = ("Worst year in", "(1) Gross", "(2) Net", "(3) Ceded", "(4) Zero charge")


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--gross", type=Path, required=True, metavar="FILE", help="a curve, year or event table")
    net = parser.add_mutually_exclusive_group()
    net.add_argument("--net", type=Path, metavar="FILE", help="the model's net losses")
    net.add_argument("--tower", type=Path, metavar="FILE", help="the treaties: JSON or a list")
    add("--years", type=int, metavar="N", help="years simulated, or to simulate from rates")
    add("--samples", type=int, metavar="S", help="samples drawn (default: the highest found)")
    add("--basis", choices=BASES, type=str.lower, help="default: aep, or a curve's only basis")
    add("--ceded-method", choices=CEDED_METHODS, default="difference")
    add("--peril", choices=PERILS, help="apply only the treaties that cover this peril")
    add("--group", action="append", help="read only this summary group or model code; repeatable")
    add("--units", choices=UNITS, default="dollars", help="of the losses in the files")
    add("--seed", type=int, default=DEFAULT_SEED, help="for simulating an event table")
    add("--json", action="store_true", help="print JSON")


def run(arguments: Namespace) -> int:
    groups = tuple(arguments.group or ())
    answers = Answers(arguments.years, arguments.samples, UNITS[arguments.units], groups=groups)
    if arguments.seed < 0:
        raise InputError("The seed must be 0 or more.")
    tower = _tower(arguments.tower, arguments.peril)

    from rbccalc.catloss.output import open_output
    from rbccalc.catloss.results import model_figures
    from rbccalc.catloss.rows import Method

    gross = open_output(arguments.gross, arguments.gross.name)
    net = None
    if arguments.net:
        same_file = arguments.net == arguments.gross
        net = gross if same_file else open_output(arguments.net, arguments.net.name)
    if arguments.peril and not groups:
        answers = replace(answers, groups=groups_named(arguments.peril, gross.distinct("summary")))
    method = Method(arguments.basis or _basis(gross), arguments.ceded_method, arguments.seed)
    figures = model_figures(gross, net or tower, answers, method)

    if "net" in gross.perspectives and not (net or arguments.tower):
        gross.note("its net losses were not used. To use them, give it as --net too.")
    if gross.layout.kind == "events":
        error = figures.sampling_error.get("gross")
        gross.note(
            f"{answers.years or method.simulated_years:,} years were simulated with seed "
            f"{method.seed}."
            + ("" if error is None else f" Sampling error of the gross 1-in-100: {error:,.0f}.")
        )
    for note in dict.fromkeys(gross.notes + (net.notes if net else [])):
        print(f"note: {note}", file=sys.stderr)
    if arguments.json:
        print(json.dumps({"basis": method.basis, "rows": [asdict(row) for row in figures.rows()]}))
    else:
        print(f"Basis: {BASES[method.basis]}. Ceded: {CEDED_METHODS[method.ceded_method]}.\n")
        print(_table(figures.rows()))
    return 0


def _tower(path: Path | None, peril: str | None) -> Tower:
    if path is None:
        return Tower()
    tower = load_tower(path, path.name)
    if peril:
        return tower.for_peril(peril)
    if len({treaty.perils for treaty in tower.treaties}) > 1:
        raise InputError(
            f"The treaties in {path.name} cover different perils. Say with --peril which one the "
            "losses are for."
        )
    return tower


def _basis(gross: "ModelOutput") -> str:
    if gross.layout.family == "ktools" and not gross.bases:
        raise InputError(
            f"{gross.name} is a ktools curve, which gives its basis only in its file name, and "
            "this name does not. Give --basis aep or --basis oep."
        )
    return gross.bases[0] if gross.bases else "aep"


def _table(rows: list[Row]) -> str:
    figures = [["-" if value is None else f"{value:,}" for value in astuple(row)] for row in rows]
    return "\n".join("  ".join(f"{cell:>17}" for cell in line) for line in (HEADINGS, *figures))

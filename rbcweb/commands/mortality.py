"""`rbcweb mortality`: one block's factor, or the report's exhibits."""

import argparse
import json
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import TYPE_CHECKING, Any

from tqdm import tqdm

from rbccalc.errors import InputError
from rbccalc.extras import install_advice, studies_installed
from rbccalc.mortality.assumptions import PARAMETERS, Assumptions
from rbccalc.mortality.categories import BLOCKS, RISKS, SIZES
from rbccalc.mortality.limits import MOST_COHORTS, MOST_DRAWS
from rbccalc.mortality.table_uses import USES
from rbccalc.tabular.values import parse_amount
from studies.mortality.reports.exhibits import exhibits_report
from studies.mortality.reports.plain_text import pages_as_text
from studies.mortality.reports.single import single_report
from studies.report import Report

if TYPE_CHECKING:
    from rbccalc.mortality.exhibits import Exhibits
    from rbccalc.mortality.single import SingleRun

TITLE = "Life C-2 mortality model"
OWN_OPTIONS = ("years", "scenarios", "seed", "load", "discount", "tax")
EXTRAS = ("attribution", "sensitivities")
# Shown only with --explain.
DETAIL_PAGES = ("explanation", "block", "losses", "method", "assumptions")
BAR = "{percentage:3.0f}% {bar} {elapsed} gone, {remaining} left"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.epilog = (
        f"A run is refused if it needs more than {MOST_DRAWS:,} draws (cohorts x years x "
        f"scenarios) or has more than {MOST_COHORTS:,} different cohorts."
    )
    what = parser.add_mutually_exclusive_group(required=True)
    what.add_argument("--block", choices=BLOCKS, help="a standard block; give --size too")
    what.add_argument("--inforce", type=Path, metavar="FILE", help="your own in-force file")
    what.add_argument("--table", action="store_true", help="the 15 factors, beside the published")
    what.add_argument("--list", action="store_true", help="list what --set and --xtbml can change")
    parser.add_argument("--size", choices=SIZES)
    for name in OWN_OPTIONS:
        each = PARAMETERS[name]
        parser.add_argument(
            f"--{name}", metavar="N", help=f"{each.label.lower()} (default {each.default})"
        )
    parser.add_argument("--retention", metavar="AMOUNT", help="the most kept on one policy")
    parser.add_argument(
        "--risks", default=",".join(RISKS), metavar="LIST", help="default %(default)s"
    )
    parser.add_argument(
        "--set", action="append", default=[], metavar="NAME=VALUE", help="change any assumption"
    )
    parser.add_argument(
        "--xtbml", action="append", default=[], metavar="USE=FILE", help="use your own table"
    )
    parser.add_argument("--attribution", action="store_true", help="add attribution by risk")
    parser.add_argument("--sensitivities", action="store_true", help="with --table: add all 14")
    parser.add_argument("--explain", action="store_true", help="print every page of the report")
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.add_argument("--xlsx", type=Path, metavar="FILE", help="also write a workbook")
    parser.add_argument("--pdf", type=Path, metavar="FILE", help="also write a PDF")
    parser.add_argument(
        "--workings", type=Path, metavar="FOLDER", help="also write each cell and scenario as CSV"
    )
    parser.add_argument("--threads", type=int, metavar="N", help="default: one for each core")


def run(arguments: argparse.Namespace) -> int:
    if arguments.list:
        _list_settings()
        return 0
    _refuse_conflicts(arguments)
    if not studies_installed():
        raise InputError(install_advice())
    if arguments.pdf:
        _require_pdf()
    job = _job(arguments)
    saving = {"save": partial(_save, arguments.workings)} if arguments.workings else {}
    with tqdm(total=1.0, bar_format=BAR, leave=False, disable=None) as bar:
        result = job.compute(partial(_advance, bar), arguments.threads, **saving)
    report = exhibits_report(result) if arguments.table else single_report(result)
    if arguments.json:
        print(json.dumps(result, indent=2))
    else:
        hidden = () if arguments.explain else DETAIL_PAGES
        print(pages_as_text(page for page in report.pages if page.slug not in hidden))
    _export(arguments, report)
    return 0


def _require_pdf() -> None:
    from core.pdf import PdfUnavailableError, pdf_available

    if not pdf_available():
        raise PdfUnavailableError


def _advance(bar: "tqdm[Any]", share: float) -> None:
    bar.update(share - bar.n)


def _save(folder: Path, name: str, content: bytes, label: str) -> None:
    folder.mkdir(exist_ok=True)
    (folder / name).write_bytes(content)


def _refuse_conflicts(arguments: argparse.Namespace) -> None:
    if bool(arguments.block) != bool(arguments.size):
        raise InputError("--block and --size go together. Give both, or neither.")
    if arguments.table and ("years" in _typed_assumptions(arguments) or arguments.retention):
        raise InputError("--table sets its own years and retentions. Leave those options out.")
    if arguments.table and arguments.workings:
        raise InputError("--workings goes with --block or --inforce.")
    if arguments.sensitivities and not arguments.table:
        raise InputError("--sensitivities goes with --table.")
    if arguments.threads is not None and not 1 <= arguments.threads <= 256:
        raise InputError("--threads must be from 1 to 256.")
    for path in filter(None, (arguments.xlsx, arguments.pdf, arguments.workings)):
        if not path.parent.is_dir():
            raise InputError(f"The folder {path.parent} does not exist.")


def _job(arguments: argparse.Namespace) -> "SingleRun | Exhibits":
    from rbccalc.mortality import Run, StandardBlock
    from rbccalc.mortality.exhibits import Exhibits
    from rbccalc.mortality.single import SingleRun
    from rbccalc.mortality.tables import Tables

    files = _table_paths(arguments)
    model = Run(
        StandardBlock(arguments.block or "individual", arguments.size or "large"),
        Assumptions.from_text(_typed_assumptions(arguments)),
        frozenset(arguments.risks.lower().replace(",", " ").split()) - {"none"},
        _retention(arguments.retention),
        Tables({use: (path.name, path.read_bytes()) for use, path in files.items()}),
    )
    if arguments.table:
        return Exhibits(model, [extra for extra in EXTRAS if getattr(arguments, extra)])
    if arguments.inforce:
        from rbccalc.mortality import read_in_force

        model = replace(model, block=read_in_force(arguments.inforce, arguments.inforce.name))
    return SingleRun(model, arguments.attribution)


def _table_paths(arguments: argparse.Namespace) -> dict[str, Path]:
    return {use: Path(path) for use, path in _pairs("--xtbml", arguments.xtbml, {}).items()}


def _typed_assumptions(arguments: argparse.Namespace) -> dict[str, str]:
    typed = {name: text for name in OWN_OPTIONS if (text := getattr(arguments, name)) is not None}
    return _pairs("--set", arguments.set, typed)


def _pairs(option: str, words: list[str], already: dict[str, str]) -> dict[str, str]:
    pairs = dict(already)
    for word in words:
        name, _, value = (part.strip() for part in word.partition("="))
        if not value:
            raise InputError(f"{option} {word}: join a name from --list and its value with =.")
        if name in pairs:
            raise InputError(f"{name} is given twice. Keep one.")
        pairs[name] = value
    return pairs


def _retention(typed: str | None) -> int | None:
    try:
        return None if typed is None else parse_amount(typed)
    except InputError as error:
        raise InputError(f"--retention: {error}") from None


def _list_settings() -> None:
    print("Assumptions, for --set NAME=VALUE")
    for name, value in Assumptions().as_text().items():
        each = PARAMETERS[name]
        print(f"  {name}={value}\n      {each.label}. {each.origin}. {each.note}".rstrip())
    print("\nUses of a table, for --xtbml USE=FILE. The narrowest wins.")
    for use, label in USES.items():
        print(f"  {use:<40}{label}")


def _export(arguments: argparse.Namespace, report: Report) -> None:
    if not (arguments.xlsx or arguments.pdf):
        return
    inputs = [*filter(None, [arguments.inforce]), *_table_paths(arguments).values()]
    facts = [("Study", TITLE)] + [
        (f"Input {path.name}", f"SHA-256 {sha256(path.read_bytes()).hexdigest()}")
        for path in inputs
    ]
    if arguments.xlsx:
        from studies.exports.workbook import report_workbook

        arguments.xlsx.write_bytes(report_workbook(TITLE, facts, report))
    if arguments.pdf:
        from studies.exports.printing import report_pdf

        arguments.pdf.write_bytes(report_pdf(TITLE, facts, report))

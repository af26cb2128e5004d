"""`rbcweb compute`: a filing's charges and findings from a file, with no database."""

import argparse
import json
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

from rbccalc.documents import FilingDocument, read_document
from rbccalc.errors import InputError
from rbccalc.formula import Finding, Result, check
from rbccalc.formula.blank import blank_for
from rbccalc.formula.computing import compute_parsed, translate
from rbccalc.formula.layout import Grid
from rbccalc.formula.report import to_json
from rbccalc.formula.wording import join

EXIT_ERROR_FINDINGS = 1
_WIDTH = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a filing as JSON, CSV or a workbook")
    parser.add_argument("--under", type=int, metavar="YEAR", help="use another year's rules")
    output = parser.add_mutually_exclusive_group()
    output.add_argument("--json", action="store_true", help="print every cell and finding as JSON")
    output.add_argument(
        "--explain", metavar="CELL", help="show how a cell, such as PR027A.7.7 or Rcat, came about"
    )


def run(arguments: argparse.Namespace) -> int:
    document = read_document(arguments.file, arguments.file.name)
    result = document.compute()
    notes = document.notes(result)
    if arguments.under is not None:
        year = blank_for(arguments.under).year
        moved, set_aside = translate(document.cells, document.year, year)
        result = compute_parsed(year, moved)
        if set_aside:
            notes.append(f"The {year} blank has no place for {join(set_aside)}: set aside.")
    findings = check(result)
    if arguments.json:
        print(json.dumps(to_json(result, findings), indent=1))
    elif arguments.explain is not None:
        _print(_explanation(result, _address(result, arguments.explain), set()))
    else:
        _print(_summary(document, result, findings))
    for note in notes:
        print(f"rbcweb: note: {note}", file=sys.stderr)
    return EXIT_ERROR_FINDINGS if any(each.severity == "error" for each in findings) else 0


def _print(lines: Iterator[str]) -> None:
    # A Windows console or pipe may have no letter for √ or a company's name.
    encoding = sys.stdout.encoding or "utf-8"
    print("\n".join(lines).encode(encoding, "replace").decode(encoding))


def _summary(document: FilingDocument, result: Result, findings: list[Finding]) -> Iterator[str]:
    under = f", under the {result.year} rules" if result.year != document.year else ""
    yield f"{document.company or 'Filing'}, {document.year}{under}"
    yield ""
    for section in result.blank.pages["PR027"].sections:
        if isinstance(section, Grid):
            for cell in section.cells:
                yield f"{cell.address:<12} {cell.label:<38} {result.shown(cell.address):>19}"
    yield ""
    errors = sum(finding.severity == "error" for finding in findings)
    yield f"Errors: {errors}. Queries: {len(findings) - errors}."
    for finding in findings:
        yield ""
        yield f"{finding.severity} {finding.key}"
        yield textwrap.indent(textwrap.fill(finding.message, _WIDTH), "  ")


def _address(result: Result, typed: str) -> str:
    if typed.strip().lower() == "rcat":
        return result.blank.by_meaning["PR027:rcat"].address
    try:
        return result.blank.find(typed).address
    except InputError as error:
        raise InputError(f"--explain: {error}") from None


def _explanation(result: Result, address: str, told: set[str]) -> Iterator[str]:
    """The cell, then each cell that it read, down to those entered."""
    cell, trace = result.blank.cells[address], result.traces.get(address)
    line = f"{address} = {result.shown(address) or 'blank'}  {cell.label}"
    if trace is None or address in told:
        yield f"{line} ({'see above' if trace else 'entered'})"
        return
    told.add(address)
    yield line
    factor = f"; factor {trace.factor} ({trace.source})" if trace.factor else ""
    yield f"  = {trace.formula}{factor}. {trace.note}".rstrip()
    for read in trace.inputs:
        yield from (f"  {line}" for line in _explanation(result, read, told))

"""`rbcweb packet`: a filing file as a draft packet, with no database."""

import argparse
import sys
from pathlib import Path

from core.pdf import render_pdf
from filings.packet.document import packet_html
from filings.snapshot import Filer, Snapshot
from rbccalc.documents import read_document
from rbccalc.errors import InputError
from rbccalc.formula import check


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="a filing as JSON, CSV or a workbook")
    parser.add_argument(
        "-o", "--output", type=Path, metavar="OUT.pdf", help="default: FILE's name, with .pdf"
    )


def run(arguments: argparse.Namespace) -> int:
    source: Path = arguments.file
    document = read_document(source, source.name)
    output: Path = arguments.output or Path(source.name).with_suffix(".pdf")
    if output.exists() and output.samefile(source):
        raise InputError(f"{output} is the filing itself. Name another file with -o.")
    result = document.compute()
    snapshot = Snapshot(
        Filer(document.code, document.name or "Unnamed company"),
        result,
        check(result),
        edition=result.blank.edition.name,
    )
    output.write_bytes(render_pdf(packet_html(snapshot)))
    for note in document.notes(result):
        print(f"rbcweb: note: {note}", file=sys.stderr)
    rcat = "unknown" if result.rcat is None else f"{result.rcat:,}"
    print(f"Wrote a draft packet to {output}. Rcat: {rcat}. Findings: {len(snapshot.findings)}.")
    return 0

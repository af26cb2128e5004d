"""What follows the blank's pages: charts, queries, sources and attachments."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from textwrap import shorten

from filings.charts import all_figures
from filings.origins import Source
from filings.packet.additions import Table
from filings.packet.parts import AnyBlock, Facts, Heading, LongAnswer, Part
from filings.snapshot import Snapshot
from rbccalc.formula import Result
from rbccalc.formula.layout import Cell, Grid, Value
from rbccalc.formula.wording import show

_LONGEST_QUOTE = 120


def appendices(snapshot: Snapshot) -> list[Part]:
    """These are often short, so they run on from one another."""
    titled: dict[str, Sequence[AnyBlock]] = {
        "Charts": all_figures(snapshot.result),
        "Open findings": list(_open_findings(snapshot)),
        "Answered queries": _answered_queries(snapshot),
        "Sources of figures": list(_sources(snapshot)),
        "Attachments": list(_attachments(snapshot)),
    }
    parts = [
        Part(title, blocks, starts_sheet=False, header="Appendix")
        for title, blocks in titled.items()
        if blocks
    ]
    parts[0].starts_sheet = True
    return parts


def embedded_name(number: int, name: str) -> str:
    """Numbered, because two attachments may share a name."""
    return f"attachment-{number:02}-{name}"


def _open_findings(snapshot: Snapshot) -> Iterator[AnyBlock]:
    if findings := snapshot.open_findings:
        yield "Each error must be fixed, and each query answered, before this can be submitted."
        rows = [(each.page, each.severity.title(), each.message) for each in findings]
        yield Table("", ("Page", "Kind", "Finding"), rows)


def _answered_queries(snapshot: Snapshot) -> list[AnyBlock]:
    answers: list[AnyBlock] = [
        LongAnswer(str(number), finding.message, answer)
        for number, (finding, answer) in enumerate(snapshot.answered, start=1)
    ]
    return answers or ["No query has been answered."]


def _sources(snapshot: Snapshot) -> Iterator[AnyBlock]:
    result = snapshot.result
    by_source: dict[Source, list[Cell]] = {}
    for address, cell in result.blank.cells.items():
        if (origin := snapshot.origins.get(address)) and cell.page in result.applicable:
            by_source.setdefault(origin.source, []).append(cell)
    for source, cells in by_source.items():
        pages = dict.fromkeys(cell.page for cell in cells)
        yield Heading(f"{source.label} ({', '.join(pages)})")
        yield Facts([*source.details, ("Cells", _addresses(result, cells))])
        overridden = [
            (cell.place, _quote(cell, origin.value), _filed(result, cell))
            for cell in cells
            if (origin := snapshot.origins[cell.address]).is_overridden(
                result.values.get(cell.address)
            )
        ]
        if overridden:
            headers = ("Changed by the filer", "From the source", "As filed")
            yield Table("", headers, overridden, numeric=(1, 2))


def _addresses(result: Result, cells: Sequence[Cell]) -> str:
    """A line for each page, with neighbors in a grid as a range: "PR027A: 1.1 to 4.4, 5.5"."""
    wanted, lines = set(cells), []
    for page_id in dict.fromkeys(cell.page for cell in cells):
        places = []
        for section in result.blank.pages[page_id].sections:
            for is_wanted, run in groupby(section.cells, key=wanted.__contains__):
                names = [cell.address.partition(".")[2] for cell in run] if is_wanted else []
                is_range = isinstance(section, Grid) and len(names) > 2
                places += [f"{names[0]} to {names[-1]}"] if is_range else names
        lines.append(f"{page_id}: {', '.join(places)}")
    return "\n".join(lines)


def _filed(result: Result, cell: Cell) -> str:
    return _quote(cell, result.values.get(cell.address))


def _quote(cell: Cell, value: Value | None) -> str:
    return shorten(show(cell, value), _LONGEST_QUOTE, placeholder=" …") or "blank"


def _attachments(snapshot: Snapshot) -> Iterator[AnyBlock]:
    if not snapshot.attachments:
        yield "The filing has no attachments."
    elif snapshot.number:
        yield "Each is embedded in this PDF, and opens from a PDF reader's attachments panel."
    else:
        yield "These are embedded in the packet once the filing is submitted."
    for number, attachment in enumerate(snapshot.attachments, start=1):
        cell = snapshot.result.blank.cells.get(attachment["address"])
        yield Heading(f"Attachment {number}: {attachment['name']}")
        yield Facts(
            [
                ("Attached to", cell.place if cell else attachment["address"]),
                ("Size", f"{attachment['size']:,} bytes"),
                ("SHA-256", attachment["sha256"]),
            ]
        )

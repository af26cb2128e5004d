"""Reading a workbook laid out like the blank, by its labels and never by position."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rbccalc.documents.document import FilingDocument
from rbccalc.documents.entries import Entry, build_document, is_heading, read_heading
from rbccalc.documents.workbook import labels
from rbccalc.errors import InputError
from rbccalc.formula.blank import Blank, blank_for
from rbccalc.formula.wording import join
from rbccalc.tabular.columns import Record, header_key, is_empty
from rbccalc.tabular.values import as_text, is_blank, normalise_address, quoted
from rbccalc.tabular.workbook import Workbook, column_letters

_ADDRESS, _ANSWER, _LINE, _DESCRIPTION = map(
    labels.heading_key, (labels.ADDRESS, labels.ANSWER, labels.LINE, labels.DESCRIPTION)
)
_KEY = re.compile(r"[A-Z][A-Z0-9]{4,}(\.\w+){1,2}")
_MOST_NAMED = 8


@dataclass
class _Row:
    place: str
    key: str
    # By heading key: the value, and the letters of its column.
    cells: dict[str, tuple[object, str]]

    def entry(self, address: str, heading: str) -> Entry:
        raw, letters = self.cells[heading]
        return Entry(address, raw, f"{self.place}, column {letters}")


@dataclass
class _Remarks:
    problems: list[str] = field(default_factory=list)
    skipped: list[str] = field(default_factory=list)


def read_laid_out(book: Workbook) -> FilingDocument | None:
    """None if no sheet has tables with an Address column."""
    remarks, other_sheets = _Remarks(), []
    rows: list[_Row] = []
    for title in book.titles:
        records = book.rows(title)
        if any(map(_is_heading_row, records)):
            rows += _keyed_rows(records, f"{book.name}, sheet {title}", remarks)
        elif not all(map(is_empty, records)):
            other_sheets.append(f"Sheet {title} is no page of the blank, and was not read.")
    if not rows:
        return None
    rows = _join_continued(rows, remarks)
    answers = (row.entry(row.key, _ANSWER) for row in rows if _ANSWER in row.cells)
    heading = [entry for entry in answers if is_heading(entry)]
    blank = blank_for(read_heading(heading, book.name, list(remarks.problems)).year)
    headed = {entry.address for entry in heading}
    entries = [e for row in rows if row.key not in headed for e in _entries(blank, row, remarks)]
    skipped = other_sheets + remarks.skipped + _missing(blank, entries)
    return build_document(heading + entries, book.name, remarks.problems, skipped)


def _is_heading_row(record: Record) -> bool:
    keys = {header_key(cell) for cell in record if isinstance(cell, str) and 0 < len(cell) < 20}
    # The four CSV columns may have notes under these same two headings.
    return {_ADDRESS, _DESCRIPTION} <= keys and not {"page", "value"} <= keys


def _keyed_rows(records: list[list[object]], place: str, remarks: _Remarks) -> Iterator[_Row]:
    columns: dict[str, int] = {}
    for number, record in enumerate(records, 1):
        here = f"{place}, row {number}"
        if is_empty(record):
            continue
        if _is_heading_row(record):
            keys = [labels.heading_key(cell) for cell in record]
            columns = {key: index for index, key in enumerate(keys) if key}
            if len(columns) < len(list(filter(None, keys))):
                remarks.problems.append(f"{here}: Two columns have one heading. Remove one.")
        elif not columns:
            if any(map(_looks_like_key, record[2:])):
                remarks.problems.append(f"{here}: Its table has lost its heading row. Put it back.")
        else:
            key = as_text(record[columns[_ADDRESS]])
            labelling = {columns.get(name) for name in (_LINE, _DESCRIPTION, _ADDRESS)}
            read = labelling | set(columns.values()) if key else labelling
            remarks.skipped += (
                f"{here}, column {column_letters(index)}: {quoted(raw)} is outside the "
                "blank's cells, and was not read."
                for index, raw in enumerate(record)
                if index not in read and not is_blank(raw)
            )
            if key:
                cells = {
                    heading: (record[index], column_letters(index))
                    for heading, index in columns.items()
                    if index not in labelling
                }
                yield _Row(here, key, cells)


def _looks_like_key(cell: object) -> bool:
    return isinstance(cell, str) and bool(_KEY.fullmatch(cell))


def _join_continued(rows: list[_Row], remarks: _Remarks) -> list[_Row]:
    joined: list[_Row] = []
    for row in rows:
        if not row.key.endswith(labels.CONTINUED):
            joined.append(row)
            continue
        start = joined[-1] if joined else row
        if start.key + labels.CONTINUED != row.key or _ANSWER not in row.cells:
            remarks.problems.append(f"{row.place}: This continues a row that is not just above it.")
        elif _ANSWER in start.cells:
            text, letters = start.cells[_ANSWER]
            start.cells[_ANSWER] = (f"{text}{row.cells[_ANSWER][0]}", letters)
    return joined


def _entries(blank: Blank, row: _Row, remarks: _Remarks) -> Iterator[Entry]:
    try:
        addresses = labels.addresses_by_label(blank)[normalise_address(row.key)]
    except (InputError, KeyError):
        remarks.problems.append(f"{row.place}: The {blank.year} blank has no {quoted(row.key)}.")
        return
    if addresses.keys().isdisjoint(row.cells):
        remarks.problems.append(
            f"{row.place}: {row.key} is not under its own table's heading row. Put that back."
        )
        return
    for heading, (raw, letters) in row.cells.items():
        if heading in addresses:
            yield row.entry(addresses[heading], heading)
        elif not is_blank(raw) and not all(blank.cells[at].computed for at in addresses.values()):
            remarks.skipped.append(
                f"{row.place}, column {letters}: {quoted(raw)} is outside the blank's cells, "
                "and was not read."
            )


def _missing(blank: Blank, entries: list[Entry]) -> list[str]:
    """Cells whose row or column was deleted from a sheet that is otherwise there."""
    found = {entry.address for entry in entries}
    notes = []
    for page in blank.pages.values():
        lost = [cell.address for cell in page.cells if cell.address in page.entered - found]
        if lost and len(lost) < len(page.entered):
            more = [f"{len(lost) - _MOST_NAMED} more"] if len(lost) > _MOST_NAMED else []
            notes.append(f"The workbook no longer has {join(lost[:_MOST_NAMED] + more)}.")
    return notes

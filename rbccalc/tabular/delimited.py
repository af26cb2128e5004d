"""Delimited text: its separator, its header row and its records."""

import csv
import io
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import islice

from rbccalc.errors import InputError
from rbccalc.tabular.columns import HEADER_SEARCH_ROWS, best_header

HEAD_BYTES = 256 * 1024

# A spreadsheet runs a cell that begins with one of these, unless an apostrophe comes first.
_FORMULA_START = r"'*[=+\-@\t\r]"
_NEEDS_GUARD = re.compile(_FORMULA_START)
GUARDED = f"^'({_FORMULA_START})"


@dataclass(frozen=True)
class Dialect:
    delimiter: str
    header: list[str]
    header_row: int
    # Lines down to the end of the header: more than its row if a title cell spans lines.
    header_lines: int


def guard_text(text: str) -> str:
    return f"'{text}" if _NEEDS_GUARD.match(text) else text


def unguard_text(text: str) -> str:
    return text[1:] if text.startswith("'") and _NEEDS_GUARD.match(text) else text


def sniff(text: str, name: str, known: Collection[str]) -> Dialect:
    """Try each separator on the head of the text, and keep the one that shows the best header."""
    head = text[:HEAD_BYTES]
    declared = re.match(r'\s*"?sep=([^\n"])"?[,;\t ]*\n', head, re.IGNORECASE)
    candidates: list[tuple[tuple[int, ...], Dialect]] = []
    for delimiter in declared[1] if declared else ",;\t|":
        if delimiter not in head and any(score[0] > 1 for score, _ in candidates):
            continue  # One column cannot beat a header with several known names.
        reader = csv.reader(
            io.StringIO(head), delimiter=delimiter, skipinitialspace=delimiter != " "
        )
        records, lines = [], []
        try:
            for record in islice(reader, HEADER_SEARCH_ROWS):
                records.append(record)
                lines.append(reader.line_num)
        except csv.Error:
            pass  # An overlong cell is reported with its row when the records are read.
        score, index = best_header(records, known)
        if score:
            header = [unguard_text(cell.strip()) for cell in records[index]]
            candidates.append((score, Dialect(delimiter, header, index + 1, lines[index])))
    if not candidates:
        raise InputError(f"{name} has no rows that can be read.")
    return max(candidates, key=lambda candidate: candidate[0])[1]


def body(text: str, dialect: Dialect) -> str:
    """The text below the header."""
    return "".join(text.split("\n", dialect.header_lines)[dialect.header_lines :])


def records(text: str, name: str, dialect: Dialect) -> Iterator[tuple[int, list[str]]]:
    """Each record below the header, numbered as a spreadsheet would number its row."""
    text, delimiter = body(text, dialect), dialect.delimiter
    if '" ' in text and delimiter != " ":
        edge = re.escape(delimiter)
        quoted_cell = rf'(?<![^{edge}\n]) *+("(?:[^"]|"")*+") *+'
        text = re.sub(quoted_cell, r"\1", text)
    reader = csv.reader(
        io.StringIO(text), delimiter=delimiter, skipinitialspace=delimiter != " ", strict=True
    )
    number = dialect.header_row
    try:
        for number, record in enumerate(reader, dialect.header_row + 1):
            yield number, record
    except csv.Error as error:
        cause = "A quotation mark opens a cell and does not close it. Correct the quotes."
        if "field limit" in str(error):
            cause = "A cell is too long, or its opening quotation mark is never closed."
        raise InputError(f"{name}, row {number + 1}: {cause}") from None

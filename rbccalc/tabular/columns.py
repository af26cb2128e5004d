"""The columns that a caller wants, and finding the header row that names them."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from typing import Literal

from rbccalc.errors import InputError
from rbccalc.tabular.values import as_text, is_blank, quoted
from rbccalc.tabular.workbook import column_letters

Record = Sequence[object]
HEADER_SEARCH_ROWS = 200
# The column of a frame that holds each row's number in its file.
ROW = "file_row"

_FIGURE = re.compile(r"[-+($ ]*[0-9][-+0-9.,eE%) ]*")


@dataclass(frozen=True)
class Column:
    """A wanted column. Its name is tried first, then each alias in turn."""

    name: str
    aliases: tuple[str, ...] = ()
    kind: Literal["text", "integer", "number", "ratio"] = "text"
    required: bool = True
    blank_ok: bool = False

    @property
    def keys(self) -> list[str]:
        return [header_key(name) for name in (self.name, *self.aliases)]


def header_key(header: object) -> str:
    """A header without case, spaces or punctuation: "Event_ID" is "eventid"."""
    text = as_text(header)[:200].casefold()
    return re.sub(r"[\W_]+", "", text) or text


def is_empty(record: Record) -> bool:
    return all(is_blank(cell) for cell in record)


def best_header(records: Sequence[Record], known: Collection[str]) -> tuple[tuple[int, ...], int]:
    """The score and index of the row most like a header.

    Known names count first, then having figures in a row of the same length below, then the
    number of words, which a title has few of. One known name alone may be part of a title.
    """
    filled = [(index, record) for index, record in enumerate(records) if not is_empty(record)]
    best: tuple[tuple[int, ...], int] = ((), 0)
    for position, (index, record) in enumerate(filled):
        words = [c for c in record if isinstance(c, str) and c.strip() and not _is_figure(c)]
        matches = len({key for key in map(header_key, words) if key in known})
        below = filled[position + 1][1] if position + 1 < len(filled) else ()
        heads_figures = len(below) == len(record) and any(map(_is_figure, below))
        score = (matches * (matches > 1), matches > 1 or heads_figures, len(words), matches)
        if len(known) == 1:
            score = (matches, *score[1:])
        if score > best[0]:
            best = (score, index)
    return best


def match_columns(
    header: Sequence[str], columns: Sequence[Column], place: str, row: int
) -> dict[Column, int]:
    """The position of each wanted column that is present."""
    keys = [header_key(cell) for cell in header]
    positions, problems = {}, []
    for column in columns:
        key = next((key for key in column.keys if key in keys), None)
        found = [index for index, candidate in enumerate(keys) if candidate == key]
        if len(found) > 1:
            letters = " and ".join(map(column_letters, found[:5]))
            problems.append(
                f"{place}, row {row}: Columns {letters} are both headed "
                f"{quoted(header[found[0]])}. Rename or remove one."
            )
        elif found:
            positions[column] = found[0]
    missing = [c.name for c in columns if c.required and not set(c.keys) & set(keys)]
    if missing or not (positions or problems):
        wanted = ", ".join(missing or [column.name for column in columns])
        seen = ", ".join(quoted(cell) for cell in header[:12] if cell)
        problems.append(
            f"{place} has no column headed {wanted}. The row most like a header is row {row}: "
            f"{seen}. Add or rename the columns."
        )
    if problems:
        raise InputError(problems)
    return positions


def _is_figure(cell: object) -> bool:
    return not isinstance(cell, str) or bool(_FIGURE.fullmatch(cell.strip()[:40]))

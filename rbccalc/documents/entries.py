"""From a file's raw addresses and values to a document. Every format ends here."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from rbccalc.documents.document import FORMAT, HEADING_PAGE, FilingDocument
from rbccalc.errors import InputError
from rbccalc.formula.blank import Blank, blank_for
from rbccalc.formula.layout import Cell, Kind, Value
from rbccalc.formula.parsing import LINE_LIMIT, parse_cell, parse_text
from rbccalc.tabular.problems import MOST_LISTED
from rbccalc.tabular.values import (
    detect_decimal_mark,
    is_blank,
    parse_company_code,
    parse_number,
    quoted,
)
from rbccalc.tabular.workbook import BrokenCell

UNKNOWN = "unknown"


class Entry(NamedTuple):
    address: str
    raw: object
    # The file, and the row and column where it has them.
    place: str


class Heading(NamedTuple):
    year: int
    code: str
    name: str


def is_heading(entry: Entry) -> bool:
    return entry.address.partition(".")[0].strip().upper() == HEADING_PAGE


def build_document(
    entries: list[Entry], name: str, problems: Iterable[str] = (), skipped: Iterable[str] = ()
) -> FilingDocument:
    """`problems` are those that the format's own reader found; they are raised with the rest."""
    problems = list(problems)
    heading = read_heading([entry for entry in entries if is_heading(entry)], name, problems)
    located = _locate(blank_for(heading.year), [e for e in entries if not is_heading(e)], problems)
    mark = detect_decimal_mark(
        entry.raw for cell, entry in located if cell.kind in (Kind.AMOUNT, Kind.RATIO)
    )
    values: dict[str, Value | None] = {}
    stated: dict[str, Value] = {}
    notes = list(skipped)
    for cell, entry in located:
        if cell.computed and (isinstance(entry.raw, BrokenCell) or entry.raw == UNKNOWN):
            continue
        try:
            value = parse_cell(cell, _unbroken(entry.raw), mark)
            if not cell.computed and values.setdefault(cell.address, value) != value:
                raise InputError("It is given twice, with different values.")
        except InputError as error:
            if cell.computed:
                notes.append(f"{cell.address} is computed, so {quoted(entry.raw)} is ignored.")
            else:
                problems.append(f"{entry.place}: {cell.address}: {error}")
            continue
        if cell.computed and value is not None:
            stated[cell.address] = value
    if problems:
        raise _refusal(name, problems)
    return FilingDocument(
        *heading,
        cells={address: value for address, value in values.items() if value is not None},
        emptied=frozenset(address for address, value in values.items() if value is None),
        stated=stated,
        skipped=tuple(notes[:MOST_LISTED]),
    )


def read_heading(entries: list[Entry], name: str, problems: list[str]) -> Heading:
    """Adds to `problems`, and raises them if there is no year by which to read the cells."""
    given: dict[str, str] = {}
    year_given = False
    for entry in entries:
        key = entry.address.partition(".")[2].strip().lower()
        try:
            if key not in _HEADING_PARSERS:
                raise InputError(f"{HEADING_PAGE} has year, code and name, not {quoted(key)}.")
            if not is_blank(entry.raw):
                year_given |= key == "year"
                value = _HEADING_PARSERS[key](_unbroken(entry.raw))
                if given.setdefault(key, value) != value:
                    raise InputError(f"The {key} is given twice, with different values.")
        except InputError as error:
            named = f" {key}:" if key in _HEADING_PARSERS else ""
            problems.append(f"{entry.place}:{named} {error}")
    if not year_given:
        problems.append(
            f'{name} gives no reporting year. JSON needs "year", and a table needs a row like '
            f"{HEADING_PAGE},year,,2026."
        )
    if "year" not in given:
        raise _refusal(name, problems)
    return Heading(int(given["year"]), given.get("code", ""), given.get("name", ""))


def _locate(blank: Blank, entries: list[Entry], problems: list[str]) -> list[tuple[Cell, Entry]]:
    located = []
    for entry in entries:
        try:
            located.append((blank.find(entry.address), entry))
        except InputError as error:
            problems.append(f"{entry.place}: {error}")
    return located


def _unbroken(raw: object) -> object:
    if isinstance(raw, BrokenCell):
        raise InputError(raw.cause)
    return raw


def _parse_year(raw: object) -> str:
    try:
        number = parse_number(raw)
    except InputError:
        number = None
    if number is None or number != int(number):
        raise InputError(f"{quoted(raw)} is not a year. Write it like 2026.")
    return str(blank_for(int(number)).year)


def _parse_format(raw: object) -> str:
    if parse_number(raw) != FORMAT:
        raise InputError(f"The format is {quoted(raw)}, and only format {FORMAT} can be read.")
    return str(FORMAT)


def _refusal(name: str, problems: list[str]) -> InputError:
    unlisted = len(problems) - MOST_LISTED
    more = [f"{name} has {unlisted:,} more problems."] if unlisted > 0 else []
    return InputError(problems[:MOST_LISTED] + more)


_HEADING_PARSERS: dict[str, Callable[[object], str]] = {
    "year": _parse_year,
    "code": parse_company_code,
    "name": lambda raw: " ".join(parse_text(raw, LINE_LIMIT).split()),
    "format": _parse_format,
}

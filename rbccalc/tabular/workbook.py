"""Reading .xlsx sheets, with the checks that the underlying library leaves out.

Calamine inflates without limit, allocates the whole rectangle that a sheet's cells span, and
gives an error cell such as #REF! as an empty one. So each sheet is surveyed first.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from xml.parsers import expat

from rbccalc.errors import InputError
from rbccalc.tabular.source import MEGABYTE, too_large

MAX_INFLATED_BYTES = 100 * MEGABYTE
MAX_CELLS = 10_000_000

_REFERENCE = re.compile(r"([A-Z]{1,3})([0-9]{1,7})")


@dataclass(frozen=True)
class BrokenCell:
    """A cell that shows an error, or a formula that was saved without its result."""

    shown: str
    cause: str

    def __str__(self) -> str:
        return self.shown


_UNCALCULATED = BrokenCell(
    "=…", "This formula has no saved result. Open the workbook, recalculate it and save it."
)


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def column_letters(index: int) -> str:
    """A for column 0, AA for column 26."""
    return (column_letters(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


class Workbook:
    def __init__(self, data: bytes, name: str, max_cells: int = MAX_CELLS) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self.name = name
        # For all sheets together, or a small file of many sparse sheets would take minutes.
        self._cells_left, self._characters_left = max_cells, MAX_INFLATED_BYTES
        with self._reading():
            self._parts = _inflate(data, name)
            self._sheet_parts = _sheet_parts(self._parts)
            self._string_lengths = _string_lengths(self._parts.get("xl/sharedstrings.xml"))
            self._book = CalamineWorkbook.from_filelike(_repack(self._parts))
        sheets = [s for s in self._book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet]
        self.titles = [sheet.name for sheet in sheets]
        self.hidden = {s.name for s in sheets if s.visible != SheetVisibleEnum.Visible}

    def rows(self, title: str) -> list[list[object]]:
        """Every row from the sheet's first, as wide as the widest. An empty cell is ""."""
        with self._reading():
            survey = _Survey(self._string_lengths)
            _scan(self._parts[self._sheet_parts[title]], survey.start, survey.text)
            self._characters_left -= survey.characters
            self._cells_left -= survey.height * survey.width
            if self._characters_left < 0:
                raise too_large(self.name, MAX_INFLATED_BYTES, unpacked=True)
            if self._cells_left < 0:
                raise InputError(
                    f"{self.name}, sheet {title}: The cells reach row {survey.height:,} and column "
                    f"{column_letters(survey.width - 1)}, which is too large an area. "
                    "Delete the stray cells, or save the sheet as CSV."
                )
            read = self._book.get_sheet_by_name(title).to_python(skip_empty_area=False)
        rows: list[list[object]] = [[*row, *[""] * (survey.width - len(row))] for row in read]
        rows += [[""] * survey.width for _ in range(survey.height - len(rows))]
        for (row, column), broken in survey.broken.items():
            rows[row - 1][column - 1] = broken
        return rows

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except (InputError, KeyboardInterrupt, SystemExit):
            raise
        # Damage surfaces from zlib, expat and Rust, whose panics are not an Exception.
        except BaseException as error:
            raise InputError(
                f"{self.name} is a damaged workbook. Open it in Excel and save it again as .xlsx."
            ) from error


class _Survey:
    """Follows a sheet's XML for its extent, its amount of text and its broken cells."""

    def __init__(self, string_lengths: list[int]) -> None:
        self.height = self.width = self.characters = 0
        self.broken: dict[tuple[int, int], BrokenCell] = {}
        self._string_lengths = string_lengths
        self._row = self._column = 0
        self._tag = self._type = ""
        self._in_cells = False
        self._column_numbers: dict[str, int] = {}

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        self._tag = tag = tag.rpartition(":")[2]
        if tag == "c":
            self._type = attributes.get("t", "n")
            self._move_to(attributes.get("r"))
        elif tag == "row":
            self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            self._in_cells = True
        elif tag in ("v", "is", "f") and self._in_cells:
            self.height = max(self.height, self._row)
            self.width = max(self.width, self._column)
            if tag == "f" and self._type != "str":
                self.broken[self._row, self._column] = _UNCALCULATED
        elif tag == "extLst":
            self._in_cells = False

    def text(self, text: str) -> None:
        if self._tag != "v" or text.isspace():
            return
        if self._type == "e":
            cause = f"The cell shows the error {text[:20]}. Correct it and save again."
            self.broken[self._row, self._column] = BrokenCell(text[:20], cause)
            return
        self.broken.pop((self._row, self._column), None)
        if self._type == "s":
            self.characters += self._string_lengths[int(text)]

    def _move_to(self, reference: str | None) -> None:
        if reference is None:
            self._column += 1
            return
        match = _REFERENCE.fullmatch(reference.upper())
        if match is None:
            raise ValueError(reference)
        letters, self._row = match[1], int(match[2])
        if letters not in self._column_numbers:
            places = enumerate(reversed(letters))
            self._column_numbers[letters] = sum((ord(c) - 64) * 26**n for n, c in places)
        self._column = self._column_numbers[letters]


def _inflate(data: bytes, name: str) -> dict[str, bytes]:
    if not data.startswith(b"PK"):
        raise InputError(
            f"{name} is an old .xls workbook, or has a password. Save it as .xlsx without one."
        )
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_INFLATED_BYTES:
            raise too_large(name, MAX_INFLATED_BYTES, unpacked=True)
        parts = {}
        for member in archive.infolist():
            if member.filename.endswith((".xml", ".rels")):
                with archive.open(member) as part:
                    parts[member.filename.replace("\\", "/").lower()] = part.read(member.file_size)
    if "xl/workbook.xml" not in parts:
        raise InputError(f"{name} is not an .xlsx workbook. Save it as .xlsx or CSV.")
    return parts


def _repack(parts: dict[str, bytes]) -> io.BytesIO:
    """An archive of just the bytes that were measured, whatever the original claimed."""
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        for path, content in parts.items():
            archive.writestr(path, content)
    packed.seek(0)
    return packed


def _scan(
    xml: bytes,
    start: Callable[[str, dict[str, str]], None],
    text: Callable[[str], None] | None = None,
) -> None:
    def refuse_doctype(*_: object) -> None:
        raise ValueError("A workbook has no document type declaration.")

    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler = start
    parser.CharacterDataHandler = text
    parser.StartDoctypeDeclHandler = refuse_doctype
    parser.Parse(xml, True)


def _elements(xml: bytes, wanted: str) -> list[dict[str, str]]:
    found = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == wanted:
            found.append({key.rpartition(":")[2]: value for key, value in attributes.items()})

    _scan(xml, start)
    return found


def _sheet_parts(parts: dict[str, bytes]) -> dict[str, str]:
    links = _elements(parts["xl/_rels/workbook.xml.rels"], "Relationship")
    paths = {link["Id"]: posixpath.join("/xl", link["Target"]).lower()[1:] for link in links}
    sheets = _elements(parts["xl/workbook.xml"], "sheet")
    titled = {sheet["name"]: paths.get(sheet["id"], "") for sheet in sheets}
    if len(titled) != len(sheets) or len(set(titled.values())) != len(sheets):
        raise ValueError("Two sheets share a name or a part.")
    return titled


def _string_lengths(xml: bytes | None) -> list[int]:
    lengths: list[int] = []

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag.rpartition(":")[2] == "si":
            lengths.append(0)
        # Calamine reserves memory for as many strings as the table claims to hold.
        elif int(attributes.get("uniqueCount", 0)) > MAX_CELLS:
            raise ValueError("The count of strings is impossible.")

    def text(content: str) -> None:
        if lengths:
            lengths[-1] += len(content)

    if xml:
        _scan(xml, start, text)
    return lengths

"""Drawing one page of the blank on a sheet, from the top down."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal
from math import ceil
from typing import Any, NamedTuple

from rbccalc.documents.workbook import labels
from rbccalc.documents.workbook.styles import Styles, hint_for, validation_for
from rbccalc.formula.layout import Cell, Grid, Kind, Page, Question, Questions, Value
from rbccalc.tabular.writers import MAX_CELL_CHARACTERS, write_text

_LINE_WIDTH, _DESCRIPTION_WIDTH, _FIGURE_WIDTH, _ANSWER_WIDTH = 7, 50, 17, 68
_FIRST_VALUE = 2
_MOST_UPRIGHT_COLUMNS = 4
_LINE_HEIGHT, _TALLEST_ROW = 13, 409


class Spot(NamedTuple):
    worksheet: Any
    row: int
    column: int
    style: Any


class PageSheet:
    """Computed cells are left for the caller, since a formula may refer to a later sheet."""

    def __init__(self, book: Any, styles: Styles, page: Page, values: dict[str, Value]) -> None:
        self.spots: dict[str, Spot] = {}
        self._sheet, self._styles, self._values = book.add_worksheet(page.id), styles, values
        self._row = 0
        widths = [len(section.columns) for section in page.sections if isinstance(section, Grid)]
        self._key_column = _FIRST_VALUE + max(widths, default=1)
        self._value_width = _FIGURE_WIDTH if widths else _ANSWER_WIDTH
        self._set_up(page)

    def title(self, text: str) -> None:
        self._sheet.set_row(self._row, 22)
        self._write(0, text, "title")
        self._row += 1

    def notes(self, notes: Iterable[str]) -> None:
        width = _LINE_WIDTH + _DESCRIPTION_WIDTH + self._answer_width
        for note in filter(None, notes):
            style = self._styles.get("note")
            self._sheet.merge_range(self._row, 0, self._row, self._key_column - 1, "", style)
            self._write(0, note, "note")
            self._next_row(_lines(note, width * 1.15))

    def section(self, section: Grid | Questions) -> None:
        self._sheet.set_row(self._row, 26 if section.title else 8)
        self._write(0, section.title, "section")
        self._row += 1
        if isinstance(section, Grid):
            self._grid(section)
        else:
            self._headings([labels.ANSWER], "left")
            for question in section.questions:
                self._question(question)
        self.notes(section.notes)

    @property
    def _answer_width(self) -> int:
        return self._value_width * (self._key_column - _FIRST_VALUE)

    def _set_up(self, page: Page) -> None:
        sheet = self._sheet
        sheet.set_column(0, 0, _LINE_WIDTH)
        sheet.set_column(1, 1, _DESCRIPTION_WIDTH)
        sheet.set_column(_FIRST_VALUE, self._key_column - 1, self._value_width)
        longest_key = max((len(cell.address) for cell in page.cells), default=0)
        sheet.set_column(self._key_column, self._key_column, max(longest_key, 14))
        sheet.hide_gridlines(2)
        if self._key_column - _FIRST_VALUE > _MOST_UPRIGHT_COLUMNS:
            sheet.set_landscape()
        sheet.set_paper(1)
        sheet.fit_to_pages(1, 0)
        sheet.set_footer("&L&A&RPage &P of &N")
        # No password: this guards the formulas and labels against slips, and nothing more.
        sheet.protect("", dict.fromkeys(("insert_rows", "format_rows", "format_columns"), True))

    def _headings(self, headings: list[str], align: str) -> None:
        self._write(0, labels.LINE, "heading")
        self._write(1, labels.DESCRIPTION, "heading")
        padded = headings + [""] * (self._key_column - _FIRST_VALUE - len(headings))
        for column, heading in enumerate(padded, _FIRST_VALUE):
            self._write(column, heading, "heading", align=align)
        self._write(self._key_column, labels.ADDRESS, "heading", align="left", indent=1)
        self._next_row(max(_lines(heading, self._value_width) for heading in headings))

    def _grid(self, grid: Grid) -> None:
        self._headings([labels.column_heading(column) for column in grid.columns], "right")
        for row in grid.rows:
            height = self._label(row.line, row.caption, row.reference, row.emphasis)
            for column, cell in enumerate(row.cells, _FIRST_VALUE):
                if isinstance(cell, Cell):
                    self._cell(column, cell, self._values.get(cell.address), row.emphasis)
                else:
                    self._write(column, cell or "", "label", align="right")
            self._write(self._key_column, labels.row_key(row), "key")
            self._next_row(height)

    def _question(self, question: Question) -> None:
        cell = question.cell
        hint = f"{hint_for(cell) if cell else ''} {question.help}".strip()
        height = self._label(question.line, question.text, hint)
        if cell is None:
            self._next_row(height)
            return
        value = self._values.get(cell.address)
        if cell.kind is not Kind.NARRATIVE:
            self._cell(_FIRST_VALUE, cell, value)
            self._write(self._key_column, cell.address, "key")
            typed = value if isinstance(value, str) else ""
            self._next_row(max(height, _lines(typed, self._value_width)))
            return
        for number, piece in enumerate(_pieces(str(value or ""))):
            if (last := self._key_column - 1) > _FIRST_VALUE:
                style = self._styles.for_cell(cell)
                self._sheet.merge_range(self._row, _FIRST_VALUE, self._row, last, "", style)
            self._cell(_FIRST_VALUE, cell, piece or None)
            self._write(self._key_column, cell.address + labels.CONTINUED * bool(number), "key")
            self._next_row(max(height, 3, _lines(piece, self._answer_width)))

    def _label(self, line: str, caption: str, aside: str, bold: bool = False) -> int:
        """Gives the number of lines that it takes."""
        self._write(0, f"({line})" if line[:1].isdigit() else "", "label", bold=bold)
        self._write(1, caption, "label", bold=bold)
        if aside and caption:
            style, small = self._styles.get("label", bold=bold), self._styles.get("note")
            self._sheet.write_rich_string(self._row, 1, style, caption, small, f"\n{aside}", style)
        aside_lines = _lines(aside, _DESCRIPTION_WIDTH * 1.1) if aside else 0
        return _lines(caption, _DESCRIPTION_WIDTH) + aside_lines

    def _cell(self, column: int, cell: Cell, value: Value | None, bold: bool = False) -> None:
        spot = Spot(self._sheet, self._row, column, self._styles.for_cell(cell, bold))
        self.spots[cell.address] = spot
        if not cell.computed:
            write_value(spot, cell, value)
            if validation := validation_for(cell):
                self._sheet.data_validation(self._row, column, self._row, column, validation)

    def _write(self, column: int, text: str, look: str, **more: Any) -> None:
        style = self._styles.get(look, **more)
        if text:
            write_text(self._sheet, self._row, column, text, style)
        else:
            self._sheet.write_blank(self._row, column, None, style)

    def _next_row(self, lines: int) -> None:
        self._sheet.set_row(self._row, min(lines * _LINE_HEIGHT + 4, _TALLEST_ROW))
        self._row += 1


def write_value(spot: Spot, cell: Cell, value: Value | None) -> None:
    sheet, row, column, style = spot
    if value is None:
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, int) or (cell.kind is Kind.RATIO and _fits_a_number(cell, value)):
        sheet.write_number(row, column, float(value), style)
    # Spreadsheets disagree about the days before March 1900, so those stay text.
    elif cell.kind is Kind.DATE and value >= "1900-03":
        sheet.write_datetime(row, column, date.fromisoformat(value), style)
    else:
        write_text(sheet, row, column, value, style)


def _fits_a_number(cell: Cell, ratio: str) -> bool:
    """A spreadsheet keeps 15 digits. A longer entry stays text, so that it comes back whole."""
    return cell.computed or len(Decimal(ratio).as_tuple().digits) <= 15


def _lines(text: str, width: float) -> int:
    """An estimate: no spreadsheet fits the height of a merged cell by itself."""
    return sum(max(ceil(len(line) / width), 1) for line in text.split("\n"))


def _pieces(text: str) -> list[str]:
    """Excel counts a cell's length in UTF-16, in which one character may take two places."""
    if len(text.encode("utf-16-le")) // 2 <= MAX_CELL_CHARACTERS:
        return [text]
    size = MAX_CELL_CHARACTERS // 2
    return [text[start : start + size] for start in range(0, len(text), size)]

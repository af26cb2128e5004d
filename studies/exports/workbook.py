"""A report as a workbook: one sheet a page, with every number at full precision."""

import io
from collections.abc import Sequence
from functools import cache
from typing import Any

import xlsxwriter

from rbccalc.tabular.writers import sheet_name
from studies.report import Block, Bullets, Cell, Chart, Notice, Report, Table, Text, Tiles

FIRST_WIDTH, OTHER_WIDTH, PARAGRAPH_COLUMNS = 46, 16, 6
PARAGRAPH_WIDTH = FIRST_WIDTH + OTHER_WIDTH * (PARAGRAPH_COLUMNS - 1)
LINE_HEIGHT = 15


def report_workbook(title: str, facts: Sequence[tuple[str, str]], report: Report) -> bytes:
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        style = cache(lambda **properties: book.add_format({"valign": "top", **properties}))
        names = ["About this run"]
        for page in report.pages:
            names.append(sheet_name(page.title, names))
            sheet = _Sheet(book.add_worksheet(names[-1]), style, page.title)
            for section in page.contents():
                sheet.heading(section.title, size=12)
                for block in section.blocks:
                    sheet.block(block)
        about = _Sheet(book.add_worksheet(names[0]), style, title)
        for label, value in facts:
            about.cells([Cell(label), Cell(value)], wrap=False)
    return output.getvalue()


class _Sheet:
    def __init__(self, sheet: Any, style: Any, title: str) -> None:
        self.sheet, self.style, self.row = sheet, style, 0
        sheet.set_column(0, 0, FIRST_WIDTH)
        sheet.set_column(1, 60, OTHER_WIDTH)
        sheet.hide_gridlines(2)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        self.heading(title, size=15)
        self.row += 1

    def heading(self, text: str, size: int = 11) -> None:
        if text:
            self.sheet.write_string(self.row, 0, text, self.style(bold=True, font_size=size))
            self.row += 1

    def block(self, block: Block) -> None:
        match block:
            case Text() | Notice():
                self.paragraph(block.text)
            case Bullets():
                for item in block.items:
                    self.paragraph(f"• {item}")
            case Tiles():
                for tile in block.tiles:
                    self.cells([Cell(tile.label), tile.cell, Cell(tile.note)], wrap=False)
            case Table():
                self.table(block, block.title)
            case Chart(table=Table() as table):
                self.table(table, table.title or block.title)
                self.paragraph(block.note)
            case _:
                return
        self.row += 1

    def paragraph(self, text: str) -> None:
        if not text:
            return
        style = self.style(text_wrap=True)
        self.sheet.merge_range(self.row, 0, self.row, PARAGRAPH_COLUMNS - 1, "", style)
        self.sheet.write_string(self.row, 0, text, style)
        # Excel does not fit a merged row to its text.
        self.sheet.set_row(self.row, LINE_HEIGHT * (len(text) // PARAGRAPH_WIDTH + 1))
        self.row += 1

    def table(self, table: Table, title: str) -> None:
        self.heading(title)
        for index, column in enumerate(table.columns):
            align = "right" if column.format and index else "left"
            style = self.style(bold=True, bottom=1, text_wrap=True, align=align, valign="bottom")
            self.sheet.write_string(self.row, index, column.heading, style)
        self.row += 1
        rows = table.cells().shown
        for number, row in enumerate(rows, 1):
            self.cells(row, bold=table.total and number == len(rows))
        self.paragraph(table.note)

    def cells(self, cells: Sequence[Cell], *, bold: bool = False, wrap: bool = True) -> None:
        for index, cell in enumerate(cells):
            if cell.number is not None:
                code = cell.format.excel if cell.format else "General"
                style = self.style(bold=bold, num_format=code, align="right" if index else "left")
                self.sheet.write_number(self.row, index, float(cell.number), style)
            elif not cell.missing and cell.text:
                # write_string never makes a formula of text that starts with "=".
                align = "right" if cell.format and index else "left"
                style = self.style(bold=bold, text_wrap=wrap, align=align)
                self.sheet.write_string(self.row, index, cell.text, style)
        self.row += 1

"""CSV files and plain workbooks in which text is never run as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from rbccalc.errors import InputError
from rbccalc.tabular.delimited import guard_text

XLSX_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
MAX_CELL_CHARACTERS = 32_767
_MAX_ROWS = 1_048_576
_LONGEST_SHEET_NAME = 31


@dataclass(frozen=True)
class Sheet:
    """`formats` gives Excel number formats by header, such as {"Loss": "#,##0"}."""

    title: str
    header: Sequence[str]
    rows: Iterable[Sequence[object]]
    formats: Mapping[str, str] = field(default_factory=dict)


def write_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """UTF-8 with the byte-order mark that Excel needs to recognise it."""
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    return output.getvalue().encode("utf-8-sig")


def write_sheets(sheets: Iterable[Sheet]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True, "nan_inf_to_errors": True}) as book:
        for sheet in sheets:
            _write_sheet(book, sheet)
    return output.getvalue()


def write_text(worksheet: Any, row: int, column: int, text: str, style: Any = None) -> None:
    """Write text as text. XlsxWriter would take <r>...</r> for markup, so that goes in two runs."""
    if len(text) > MAX_CELL_CHARACTERS:
        raise InputError(f"A workbook cell holds {MAX_CELL_CHARACTERS:,} characters. Use CSV.")
    if text.startswith("<r>") and text.endswith("</r>"):
        runs = [text[:1], text[1:2], text[2:]]
        worksheet.write_rich_string(row, column, *runs, *([style] if style else []))
    else:
        worksheet.write_string(row, column, text, style)


def sheet_name(title: str, taken: Iterable[str]) -> str:
    """The title as Excel accepts it: unique, short, and without []:*?/\\."""
    plain = " ".join(re.sub(r"[\[\]:*?/\\]", " ", title).split())
    # Excel keeps the name History for itself.
    used = {"history", *(name.casefold() for name in taken)}
    name, number = plain[:_LONGEST_SHEET_NAME].strip("' ") or "Page", 1
    while name.casefold() in used:
        number += 1
        name = f"{plain[: _LONGEST_SHEET_NAME - 4]} {number}".strip("' ")
    return name


def _csv_cell(value: object) -> object:
    if isinstance(value, str):
        return guard_text(value)
    if isinstance(value, float | Decimal):
        figure = f"{Decimal(str(value)):f}"
        # A fourth decimal keeps 1.234 from being read back as thousands.
        return f"{figure}0" if re.fullmatch(r"-?[1-9][0-9]{0,2}\.[0-9]{3}", figure) else figure
    return value


def _write_sheet(book: Any, sheet: Sheet) -> None:
    taken = [each.name for each in book.worksheets()]
    worksheet = book.add_worksheet(sheet_name(sheet.title, taken))
    heading = book.add_format({"bold": True, "bottom": 1, "text_wrap": True, "valign": "top"})
    dated = book.add_format({"num_format": "yyyy-mm-dd"})
    styles = {
        column: book.add_format({"num_format": sheet.formats[name]})
        for column, name in enumerate(sheet.header)
        if name in sheet.formats
    }
    widths = {column: min(len(name), 24) for column, name in enumerate(sheet.header)}
    for column, name in enumerate(sheet.header):
        write_text(worksheet, 0, column, name, heading)
    for row, values in enumerate(sheet.rows, 1):
        if row >= _MAX_ROWS:
            raise InputError(f"A sheet holds {_MAX_ROWS:,} rows. Use CSV.")
        for column, value in enumerate(values):
            if isinstance(value, str):
                write_text(worksheet, row, column, value)
                widths[column] = max(widths.get(column, 0), min(len(value), 70))
            elif isinstance(value, date):
                plain = value.replace(tzinfo=None) if isinstance(value, datetime) else value
                worksheet.write_datetime(row, column, plain, styles.get(column, dated))
            elif value is not None:
                worksheet.write(row, column, value, styles.get(column))
    for column, width in widths.items():
        worksheet.set_column(column, column, max(width, 14) + 2)
    worksheet.freeze_panes(1, 0)

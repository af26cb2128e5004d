"""Writing a filing file. Reading any of these back gives the same document."""

import json
from collections.abc import Callable
from decimal import Decimal

from rbccalc.documents.document import FORMAT, HEADING_PAGE, FilingDocument
from rbccalc.documents.reading import COLUMNS
from rbccalc.documents.workbook.writing import to_workbook
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Kind
from rbccalc.tabular.writers import write_csv


def to_json(document: FilingDocument) -> bytes:
    content = {
        "format": FORMAT,
        "year": document.year,
        "company": {"code": document.code, "name": document.name},
        "cells": document.in_order(),
    }
    return f"{json.dumps(content, indent=1, ensure_ascii=False)}\n".encode()


def to_csv(document: FilingDocument) -> bytes:
    heading = {"year": document.year, "code": document.code, "name": document.name}
    rows: list[tuple[object, ...]] = [(HEADING_PAGE, key, "", raw) for key, raw in heading.items()]
    for address, value in document.in_order().items():
        page, line, column, *_ = [*address.split(".", 2), ""]
        is_ratio = blank_for(document.year).cells[address].kind is Kind.RATIO
        rows.append((page, line, column, Decimal(value) if is_ratio else value))
    return write_csv([column.name for column in COLUMNS], rows)


# By file suffix.
WRITERS: dict[str, Callable[[FilingDocument], bytes]] = {
    "xlsx": to_workbook,
    "csv": to_csv,
    "json": to_json,
}

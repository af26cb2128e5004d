"""The labels by which a cell is found again, wherever its row or column has moved to.

Each table has a heading row that ends in "Address", and each of its rows has a key in that column.
"""

import re
from functools import cache

from rbccalc.formula.blank import Blank
from rbccalc.formula.layout import Column, Grid, Row
from rbccalc.tabular.columns import header_key

LINE = "Line"
DESCRIPTION = "Description"
ANSWER = "Answer"
ADDRESS = "Address"
# Follows the key on further rows of a narrative too long for one cell.
CONTINUED = " continued"


def column_heading(column: Column) -> str:
    return f"({column.number})\n{column.caption}" if column.number else column.caption


def heading_key(heading: object) -> str:
    """A numbered column is known by its number alone, so that its caption can be reworded."""
    numbered = re.match(r"\s*\((\w+)\)", heading) if isinstance(heading, str) else None
    return numbered[1].lower() if numbered else header_key(heading)


def row_key(row: Row) -> str:
    """The address of a grid's row without the column: PR027A.2."""
    addresses = (cell.address for cell in row.cells if cell and not isinstance(cell, str))
    return ".".join(next(addresses, "").split(".")[:2])


@cache
def addresses_by_label(blank: Blank) -> dict[str, dict[str, str]]:
    """By row key and then by heading key."""
    rows: dict[str, dict[str, str]] = {}
    for page in blank.pages.values():
        for section in page.sections:
            if not isinstance(section, Grid):
                for each in section.cells:
                    rows.setdefault(each.address, {})[heading_key(ANSWER)] = each.address
                continue
            for row in section.rows:
                for column, cell in zip(section.columns, row.cells, strict=True):
                    if cell and not isinstance(cell, str):
                        heading = heading_key(column_heading(column))
                        rows.setdefault(row_key(row), {})[heading] = cell.address
    return rows

"""A list of companies for an impact study: one row for each company and line, in dollars."""

import re
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any

from rbccalc.capital.document import worksheet_from_json
from rbccalc.capital.lines import parse_line
from rbccalc.errors import InputError
from rbccalc.tabular.reader import Column, Row, Table, read_table
from rbccalc.tabular.values import as_text, parse_number, parse_ratio
from rbccalc.tabular.writers import write_csv
from rbccalc.underwriting.impact import Company

_NEEDED = ("year", "r0", "r1", "r2", "r3", "rcat", "expense_ratio")
_GROSS = tuple(f"gross_premium_{number}" for number in range(1, 5))
_COMPANY_FIGURES = (
    *_NEEDED,
    *("total_adjusted_capital", "combined_ratio", "r4_reinsurance", "operational_offset"),
    *_GROSS,
)
_EXPERIENCE = ("industry", "company", "direct_sensitive", "assumed_sensitive")
# The worksheet's list, the column of its amounts, and how its other columns begin.
_LISTS = (("reserves", "reserves", "reserve", "r4"), ("premiums", "premium", "premium", "r5"))
_LINE_RATIOS = tuple(f"{start}_{name}" for _, _, start, _ in _LISTS for name in _EXPERIENCE)
_RATIOS = {"expense_ratio", "combined_ratio", *_LINE_RATIOS}
_COLUMNS = (
    Column("company", ("company code", "code", "NAIC code")),
    Column("name", ("company name",), required=False, blank_ok=True),
    Column("line", ("LOB", "line of business")),
    Column("reserves", ("reserve", "net reserves"), "number", blank_ok=True),
    Column("premium", ("premiums", "net written premium"), "number", blank_ok=True),
    *(
        Column(name, (), "ratio" if name in _RATIOS else "number", name in _NEEDED, blank_ok=True)
        for name in (*_COMPANY_FIGURES, *_LINE_RATIOS)
    ),
)
_EXAMPLE = (
    ("99001", "Example Mutual", "HF", 9_000_000, 20_000_000,
     2025, 0, 500_000, 2_000_000, 400_000, 3_000_000, 0.28, 18_000_000, 1.02),
    ("99001", "Example Mutual", "PPA", 25_000_000, 30_000_000),
    ("99002", "Example Casualty", "WC", 60_000_000, 22_000_000,
     2025, 0, 900_000, 1_500_000, 1_200_000, 0, 0.26, 11_000_000, 1.08),
    ("99002", "Example Casualty", "CA", 30_000_000, 15_000_000),
)  # fmt: skip


def company_list_template() -> bytes:
    """Every column, with two invented companies to overwrite."""
    rows = [(*row, *[None] * (len(_COLUMNS) - len(row))) for row in _EXAMPLE]
    return write_csv([column.name for column in _COLUMNS], rows)


def read_company_list(source: bytes | Path, file_name: str) -> list[Company]:
    """A company's own figures may be on any of its rows, and must agree where they repeat."""
    table = read_table(source, file_name, _COLUMNS)
    rows_by_code: dict[str, list[Row]] = {}
    for row in table.rows:
        if code := table.parse(row, "company", _company_code):
            rows_by_code.setdefault(code, []).append(row)
    documents = {code: _document(table, rows) for code, rows in rows_by_code.items()}
    table.raise_problems()
    if not documents:
        raise InputError(f"{file_name} lists no companies. Add a row for each company and line.")
    companies, problems = [], []
    for code, document in documents.items():
        name = next((as_text(row["name"]) for row in rows_by_code[code] if row["name"]), "")
        try:
            sheet, _ = worksheet_from_json(document, f"{file_name}, company {code}")
            companies.append(Company(code, name, sheet))
        except InputError as error:
            problems += error.problems
    if problems:
        raise InputError(problems)
    return companies


def _company_code(raw: object) -> str:
    """One spelling, whether or not a spreadsheet took the code for a number."""
    code = as_text(raw).upper()
    number = re.fullmatch(r"([0-9]+(?:[\s,.][0-9]{3})*)(?:[.,]0{1,2})?", code)
    return re.sub(r"[^0-9]", "", number[1]).zfill(5) if number else code


def _figure(table: Table, row: Row, column: str) -> Decimal | None:
    parse = parse_ratio if column in _RATIOS else parse_number
    return table.parse(row, column, partial(parse, decimal_mark=table.decimal_mark))


def _document(table: Table, rows: list[Row]) -> dict[str, Any]:
    """The company in the form of a capital worksheet's JSON, whose reader checks the ranges."""
    document: dict[str, Any] = {}
    for row in rows:
        for column in _COMPANY_FIGURES:
            figure = _figure(table, row, column)
            if figure is not None and document.setdefault(column, figure) != figure:
                table.report(row, column, "This differs from the company's earlier row.")
    gross = [document.pop(column, None) for column in _GROSS]
    document["gross_premiums"] = [premium for premium in gross if premium is not None]
    lines = [(row, table.parse(row, "line", parse_line)) for row in rows]
    for key, amounts, start, total in _LISTS:
        document[key] = [
            {
                "line": line,
                "amount": amount,
                **{name: _figure(table, row, f"{start}_{name}") for name in _EXPERIENCE},
            }
            for row, line in lines
            if (amount := _figure(table, row, amounts)) is not None
        ]
        if not document[key]:
            document[total] = document.get("r4_reinsurance", 0) if total == "r4" else 0
    return document

"""Reading a filing file. Its content shows its format, whatever it is named."""

import re

from rbccalc.documents.document import HEADING_PAGE, FilingDocument
from rbccalc.documents.entries import Entry, build_document
from rbccalc.documents.workbook.reading import read_laid_out
from rbccalc.errors import InputError
from rbccalc.tabular.reader import Column, Table, read_table
from rbccalc.tabular.source import SMALL_FILE_BYTES, Source, load_bytes
from rbccalc.tabular.strict_json import load_json, looks_like_json
from rbccalc.tabular.values import as_text, quoted
from rbccalc.tabular.workbook import Workbook, is_workbook

MAX_FILING_BYTES = SMALL_FILE_BYTES
MAX_WORKBOOK_CELLS = 2_000_000
COLUMNS = (Column("page"), Column("line"), Column("column"), Column("value"))
# So that JSON under a comment or a heading is refused as JSON, and not as a table.
_CELLS_KEY = re.compile(rb'(?<!")"cells" *: *\{')

# What `rbcweb compute --json` and the API add to a filing, so that their output reads back.
_RESULT_KEYS = {
    *("rcat", "rcat_informational", "findings", "answers", "certification", "notes"),
    *("id", "status", "revision", "version", "sha256"),
}


def read_document(source: Source, name: str) -> FilingDocument:
    """Raises one InputError that lists every problem with its place."""
    data = load_bytes(source, name, MAX_FILING_BYTES)
    if is_workbook(data):
        if document := read_laid_out(Workbook(data, name, MAX_WORKBOOK_CELLS)):
            return document
    elif looks_like_json(data) or _CELLS_KEY.search(data):
        return _from_json(load_json(data, name), name)
    return _from_table(read_table(data, name, COLUMNS), name)


def _from_json(loaded: object, name: str) -> FilingDocument:
    if not isinstance(loaded, dict) or not isinstance(loaded.get("cells"), dict):
        raise InputError(
            f"{name} is not a filing document. It needs the form "
            '{"year": 2026, "cells": {"PR027A.2.2": 75000}}.'
        )
    company = loaded.get("company") or {}
    if not isinstance(company, dict):
        raise InputError(f'{name}: "company" needs the form {{"code": "99901", "name": "..."}}.')
    heading = {key: loaded.get(key) for key in ("format", "year")}
    heading |= {key: company.get(key) for key in ("code", "name")}
    entries = [Entry(f"{HEADING_PAGE}.{key}", raw, name) for key, raw in heading.items()]
    entries += [Entry(address, raw, name) for address, raw in loaded["cells"].items()]
    unread = loaded.keys() - {"format", "year", "company", "cells"} - _RESULT_KEYS
    unread |= {f"company.{key}" for key in company.keys() - {"code", "name"}}
    skipped = [f"{quoted(key)} is no part of a filing document." for key in sorted(unread)]
    return build_document(entries, name, skipped=skipped)


def _from_table(table: Table, name: str) -> FilingDocument:
    entries = []
    for row in table.rows:
        parts = [as_text(row[column]) for column in ("page", "line", "column")]
        if parts[0] and parts[1]:
            place = f"{table.place}, row {row.number}"
            entries.append(Entry(".".join(filter(None, parts)), row["value"], place))
        else:
            table.report(row, "line" if parts[0] else "page", "Each row needs a page and a line.")
    return build_document(entries, name, table.problems())

import csv
import io
import json
from datetime import date

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbccalc.documents import WRITERS, FilingDocument, read_document
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.edition import reporting_years
from rbccalc.formula.layout import Kind
from tests.support.workbooks import opened, saved

seeded = settings(derandomize=True, deadline=None, database=None)
HEAD = "page,line,column,value\nFILING,year,,2026\n"
TEXTS = ["=1+1", "+1", "-a", "@b", "'=c", "'d", '"e" ,"f"', "<r>g</r>", "007", "_x000D_", "{=1}"]
TEXTS += ['{"cells": {}}']


def read(text):
    return read_document(text.encode(), "f")


def every_cell(year):
    """A value for each entered cell, differing from its neighbors' where the kind allows."""
    cells = {}
    for number, cell in enumerate(blank_for(year).cells.values()):
        values = {
            Kind.AMOUNT: [number * 1001, -number, 10**15 - 1 - number],
            Kind.RATIO: [f"1.{number:02}1", f"0.{number}1", "0.12345678901234567891"],
            Kind.YES_NO: ["Y", "N"],
            Kind.MARK: ["X"],
            Kind.DATE: ["2026-07-01", "1900-01-05"],
            Kind.MODELS: ["AIR, RMS"],
            Kind.CHOICE: [value for value, _ in cell.choices],
        }.get(cell.kind, TEXTS)
        if not cell.computed:
            cells[cell.address] = values[number % len(values)]
    return cells


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("year", [reporting_years()[0], reporting_years()[-1]])
def test_every_cell_of_the_blank_comes_back(suffix, year):
    back = read_document(
        WRITERS[suffix](FilingDocument(year, "00901", "=É", every_cell(year))), "f"
    )
    assert (back.year, back.code, back.name, back.cells) == (year, "00901", "=É", every_cell(year))
    assert back.notes(back.compute()) == []


def test_no_text_is_exported_as_a_formula():
    document = FilingDocument(2026, "99901", "=HYPERLINK(1)", every_cell(2026))
    values = [row[3] for row in csv.reader(io.StringIO(WRITERS["csv"](document).decode()))]
    assert [v for v in values if v[0] in "=+-@" and not v[1:].isdigit()] == []
    book = opened(WRITERS["xlsx"](document))
    for title in ("FILING", "PR002", "PR027INT", "PR027INTA"):
        assert {cell.data_type for row in book[title] for cell in row} <= {"s", "n", "d"}


@pytest.mark.parametrize("suffix", WRITERS)
def test_the_longest_narratives_come_back(suffix):
    cells = {"PR002.2": '"a b"\n' * 8333 + "cd", "PR002.4": "🌀" * 50_000, "PR002.5": "=" * 32_767}
    assert read_document(WRITERS[suffix](FilingDocument(2018, "", "", cells)), "f").cells == cells


@settings(seeded, max_examples=200)
@given(st.text("=+-@'\" ,;\t\n|é1.a\u2028\xa0", min_size=1).map(str.strip).filter(bool))
def test_any_narrative_comes_back_from_csv(text):
    cells = {"PR002.2": text, "PR002.4": text, "PR027A.2.2": 5}
    assert read_document(WRITERS["csv"](FilingDocument(2026, "", "", cells)), "f").cells == cells


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("pr027a ;(2);2.0;75.000\nPR027A;2;1;1.234,50\n", [75_000, 1235]),
        ("PR027A;2;2;75,000\nPR027A;2;1;1.2m\n", [75_000, 1_200_000]),
        # A narrative is no evidence of the decimal mark.
        ("PR027A;2;2;75,000\nPR027A;2;2;75000\nPR002;2;;0,5\n", [75_000, "0,5"]),
    ],
)
def test_a_files_amounts_settle_its_decimal_mark(rows, expected):
    assert list(read(HEAD.replace(",", ";") + rows).cells.values()) == expected


def test_the_four_columns_can_be_a_workbook():
    book = openpyxl.Workbook()
    rows = [
        ["Title"],
        ["Value", "Page", "Line", "Column", "Address", "Description"],
        [2026.0, "FILING", "year"],
    ]
    rows += [[901, "FILING", "code"], [7.5, "PR027A", 2, 2], [date(2026, 7, 1), "PR027INTA", 3]]
    for row in rows:
        book.active.append(row)
    document = read_document(saved(book), "f")
    assert document.code == "00901"
    assert document.cells == {"PR027A.2.2": 8, "PR027INTA.3": "2026-07-01"}


def test_every_problem_is_listed_with_its_row():
    rows = "PR027A,2,2,x\nPR027A,99,1,5\nPR027A,1,1,5\nPR027A,1,1,6\nPR027A,3,1,75,000\n,,,5\n"
    with pytest.raises(InputError) as caught:
        read(HEAD + rows + "FILING,code,,123456\n")
    places = sorted(problem.split(":")[0].split(", ")[1] for problem in caught.value.problems)
    assert places == [f"row {number}" for number in (3, 4, 6, 7, 8, 9)]


def as_json(**fields):
    return json.dumps({"year": 2026, "cells": {}} | fields)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (as_json(year=2016), "no rules for the year 2016"),
        (as_json(year=2026.5), "is not a year"),
        (as_json(year=None), "gives no reporting year"),
        (as_json(format=2), "only format 1"),
        (as_json(cells=[]), "not a filing document"),
        (as_json(company="99901"), '"company" needs the form'),
        (as_json(year=2018, cells={"PR027C.2.2": 1}), "The 2018 blank has no cell PR027C.2.2"),
        (as_json(cells={"PR027A.2.2": 1, "pr027a.2.2": 2}), "given twice"),
        (as_json(cells={"PR027A.2.2": "1.234"}), "thousands or decimals"),
        (as_json(cells={"PR002.2": "x" * 50_001}), "the limit is 50,000"),
        (as_json(cells={f"X.{n}": 1 for n in range(150)}), "has 50 more problems"),
        ('{"a":' * 100_000, "nested more than 20"),
        (as_json(pad=" " * 5 * 2**20), "more than 5 MB"),
        ("// A comment\n" + as_json(), "line 1, column 1: This is not valid JSON"),
        (as_json(format="n/a"), 'format: "n/a" is not a number'),
        (HEAD + "FILING,year,,2025\n", "year is given twice"),
        (HEAD + "FILING,state,,CT\n", 'not "state"'),
        (HEAD + "PR027A,2,2,75\x00\n1", "NUL"),
    ],
    ids=lambda value: value[:30],
)
def test_what_cannot_be_read_is_refused_by_name(text, cause):
    with pytest.raises(InputError, match=cause):
        read(text)


def test_computed_cells_and_strange_keys_are_ignored_and_reported():
    cells = {
        "PR027INT.2": "X",
        "PR027.1.1": 0,
        "PR027A.10.7": 5,
        "PR027.2.1": "n/a",
        "PR027.5.1": None,
    }
    document = read(as_json(cells=cells, cels={}))
    assert document.cells == {"PR027INT.2": "X"}
    notes = document.notes(document.compute())
    assert [note.split()[0] for note in notes] == ['"cels"', "PR027.2.1", "PR027A.10.7"]


JSON_VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text(max_size=8),
    lambda inner: (
        st.lists(inner, max_size=2) | st.dictionaries(st.text(max_size=3), inner, max_size=2)
    ),
    max_leaves=3,
)
ADDRESSES = ["PR027A.2.2", "PR027A.5.5", "PR027INTA.3", "PR002.2", "CAPITAL.9.1", "PR027.5.1"]
ADDRESSES += ["SUPPORT.storm.models", "SUPPORT.climate.approach", "FILING.year", "FILING.code"]


@settings(seeded, max_examples=200)
@given(st.sampled_from(ADDRESSES), JSON_VALUES)
def test_any_json_value_is_refused_or_can_be_computed_and_written_again(address, value):
    try:
        document = read(as_json(cells={address: value}))
    except InputError:
        return
    document.notes(document.compute())
    assert read_document(WRITERS["csv"](document), "f").cells == document.cells

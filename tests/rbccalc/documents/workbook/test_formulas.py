"""An empty workbook is filled in and recalculated by LibreOffice, and must agree with the site."""

from functools import cache

import pytest

from rbccalc.documents import WRITERS, FilingDocument, read_document
from rbccalc.documents.workbook.formulas import formulas_for
from rbccalc.formula import compute
from tests.support.cells import RCAT_2026, complete_cells
from tests.support.workbooks import cell_at, opened, resaved_in_libreoffice, saved


def line_2(page, *amounts, basis="N"):
    cells = {f"{page}.2.{column}": amount for column, amount in enumerate(amounts, 1)}
    cells[f"{page}.{6 if page in ('PR027B', 'PR027C') else 5}.5"] = basis
    return {address: value for address, value in cells.items() if value is not None}


# Between them the perils take every branch of the rules.
CASES = {
    "complete": (2026, complete_cells()),
    "informational wildfire": (
        2025,
        complete_cells(2025) | {"PR027B.6.5": "Y", "PR027D.5.5": None},
    ),
    "old factor": (2018, complete_cells(2018) | {"PR027B.5.5": "y"}),
    "rounding": (
        2026,
        # 0.018 × 750 and × 2,750 are exact halves that binary arithmetic puts just below.
        line_2("PR027A", 1750, 1000, 750)
        | line_2("PR027B", 9_000_002_750, 9_000_000_000, 2750, basis="Y")
        | line_2("PR027C", 100.5, 60.5, 40.49, 12.5)
        | line_2("PR027D", 999_999_999_999, 7, 999_999_999_750),
    ),
    "blanks": (
        2026,
        line_2("PR027A", 500, 500)
        | line_2("PR027B", 600, 500)
        | line_2("PR027C", 600, None, 100)
        | line_2("PR027D", 600, 500, 100, basis=None),
    ),
    "unusable": (
        2026,
        line_2("PR027A", 600, -5, 100)
        | line_2("PR027B", 600, 500, 100, 101)
        | line_2("PR027C", -1, 500, 100, -1)
        | line_2("PR027D", 500, 500, None, 1),
    ),
    "exemptions": (
        2026,
        {"PR027INT.1b": "X", "SUPPORT.hurricane.no_exposure": "x", "PR027INT.10": "X"}
        | {"PR027C.12a.9": 99}
        | line_2("PR027A", 0, 0, 0, 0.2, basis=None)
        | line_2("PR027D", 600, 500, 100)
        | {"PR027INT.13": "X"},
    ),
    "unanswered": (
        2026,
        line_2("PR027B", 0, 0) | {"PR027C.5.4": 1, "PR027INT.8": "X"} | line_2("PR027D", 9, 9, -1),
    ),
}
AWKWARD_TEXT = {
    "PR002.2": "=SUM(A1)\n\n  - two  spaces, é and 🌀\t_x000A_",
    "PR002.4": "word " * 9_999 + "end",
    "PR002.7.phone": "+1 860",
    "PR002.7.title": "007",
    "PR002.7.date": "2027-02-01",
    "CAPITAL.9.1": "1.034",
}


@cache
def empty_workbook(year):
    return WRITERS["xlsx"](FilingDocument(year, "00901", "Example Mutual", {}))


def filled_in(year, cells):
    book = opened(empty_workbook(year))
    for address, value in cells.items():
        assert not cell_at(book, address).protection.locked
        cell_at(book, address).value = value
    return saved(book)


@pytest.fixture(scope="module")
def resaved(tmp_path_factory):
    books = {name: filled_in(*case) for name, case in CASES.items()}
    books["text"] = WRITERS["xlsx"](FilingDocument(2023, "00901", "@Home", AWKWARD_TEXT))
    return resaved_in_libreoffice(books, tmp_path_factory.mktemp("libreoffice"))


@pytest.mark.parametrize("name", CASES)
def test_recalculating_gives_our_results_and_the_file_reads_back(resaved, name):
    result = compute(*CASES[name])
    computed = [at for at in result.traces if at.startswith("PR027")]
    assert set(computed) == formulas_for(result.blank.edition).keys()
    document = read_document(resaved[name], "f")
    assert {at: document.stated.get(at) for at in computed} == {
        at: result.values[at] for at in computed
    }
    assert document.compute().values == result.values
    assert (document.code, document.notes(result)) == ("00901", [])


def test_the_recalculated_figures_are_those_worked_by_hand(resaved):
    def figure(name, address):
        return cell_at(opened(resaved[name], data_only=True), address).value

    assert figure("complete", "PR027.5.1") == RCAT_2026
    assert figure("rounding", "PR027A.7.7") == 14
    assert figure("blanks", "PR027D.10.7") == "unknown"


def test_no_formula_ends_in_an_error(resaved):
    for name in ("blanks", "unusable", "unanswered"):
        sheets = opened(resaved[name], data_only=True, read_only=True)
        assert not [c for sheet in sheets for row in sheet for c in row if c.data_type == "e"]


def test_text_survives_resaving(resaved):
    document = read_document(resaved["text"], "f")
    assert (document.name, document.cells) == ("@Home", AWKWARD_TEXT)

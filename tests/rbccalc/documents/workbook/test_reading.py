import pytest

from rbccalc.documents import WRITERS, FilingDocument, read_document
from rbccalc.errors import InputError
from rbccalc.formula import compute
from tests.support.capital import TYPED_ACL, typed_worksheet
from tests.support.cells import complete_cells
from tests.support.workbooks import cell_at, opened, saved

CELLS = complete_cells(2023)
WORKBOOK = WRITERS["xlsx"](FilingDocument(2023, "99901", "Example Mutual", CELLS))


@pytest.fixture
def book():
    book = opened(WORKBOOK)
    # A spreadsheet moves merged cells with their rows, and openpyxl does not.
    for sheet in book:
        for merged in list(sheet.merged_cells.ranges):
            sheet.unmerge_cells(str(merged))
    return book


def read(book):
    return read_document(saved(book), "f.xlsx")


def problems(book):
    with pytest.raises(InputError) as caught:
        read(book)
    return caught.value.problems


def test_only_entered_cells_are_unlocked(book):
    assert all(sheet.protection.sheet and not sheet.protection.insertRows for sheet in book)
    assert not cell_at(book, "PR027A.2.2").protection.locked
    assert cell_at(book, "PR027A.7.7").protection.locked
    assert cell_at(book, "PR027A.7.7").data_type == "f"


def test_rows_columns_and_sheets_can_be_added_and_renamed(book):
    for sheet in book:
        sheet.insert_rows(8)
        sheet.insert_rows(1, 3)
        sheet.insert_cols(4)
        sheet.insert_cols(1)
        sheet["D1"] = "U.S."
    book["PR027A"].title = "Quake"
    book.create_sheet("Workings", 0)["A1"] = 5
    document = read(book)
    assert document.cells == CELLS
    assert document.skipped == ("Sheet Workings is no page of the blank, and was not read.",)


def test_what_is_typed_outside_the_cells_or_deleted_is_reported(book):
    sheet, row = book["PR027A"], cell_at(book, "PR027A.4.1").row
    cell_at(book, "PR027A.5.5").offset(column=1).value = "Y"
    sheet.cell(row, 7).value = None
    book["PR027B"].delete_rows(row)
    notes = " ".join(read(book).skipped)
    assert f'sheet PR027A, row {row}, column C: "82000000" is outside' in notes
    assert 'column D: "Y" is outside' in notes
    assert "no longer has PR027B.4.1, PR027B.4.2, PR027B.4.3 and PR027B.4.4" in notes


def test_numbers_stored_as_text_are_read_and_a_typed_over_formula_is_reported(book):
    cell_at(book, "PR027A.2.2").value = " $30,000,000 "
    cell_at(book, "PR027A.10.7").value = 5
    cell_at(book, "PR027A.1.1").value = None
    document = read(book)
    assert document.cells["PR027A.2.2"] == 30_000_000
    assert "PR027A.1.1" in document.emptied
    [note] = document.notes(document.compute())
    assert "gives 5, which is ignored; the result is 30,180,000" in note


def test_every_bad_cell_is_listed_with_its_sheet_row_and_column(book):
    typed = {"PR002.2": "#REF!", "PR027A.2.2": "about 5", "PR027B.1.1": "=1+1"}
    for address, value in typed.items():
        cell_at(book, address).value = value
    cells = [cell_at(book, address) for address in typed]
    assert [problem.partition(":")[0] for problem in problems(book)] == [
        f"f.xlsx, sheet {c.parent.title}, row {c.row}, column {c.column_letter}" for c in cells
    ]


@pytest.mark.parametrize("address", ["PR027A.1.1", "PR027A.5.5"])
def test_a_table_without_its_heading_row_is_refused(book, address):
    book["PR027A"].delete_rows(cell_at(book, address).row - 1)
    assert "heading row" in problems(book)[0]


def test_a_copied_sheet_that_disagrees_is_refused(book):
    book.copy_worksheet(book["PR027A"])
    cell_at(book, "PR027A.2.2").value = 1
    assert "PR027A.2.2: It is given twice" in problems(book)[0]


def test_the_limit_on_area_is_for_all_sheets_together(book):
    book.create_sheet("Stray 1")["ALL100"] = book.create_sheet("Stray 2")["ALL1950"] = 1
    assert "sheet Stray 2: The cells reach row 1,950 and column ALL" in problems(book)[0]


def test_the_capital_worksheet_goes_out_with_its_results():
    result = compute(2026, typed_worksheet())
    data = WRITERS["xlsx"](FilingDocument(2026, "99901", "", result.entered))
    document = read_document(data, "f.xlsx")
    assert (document.cells, document.notes(result)) == (result.entered, [])
    assert document.stated["CAPITAL.15.1"] == TYPED_ACL


def test_a_changed_year_does_not_move_figures_to_other_lines(book):
    cell_at(book, "FILING.year").value = 2026
    assert 'The 2026 blank has no "PR027B.5.5"' in problems(book)[0]

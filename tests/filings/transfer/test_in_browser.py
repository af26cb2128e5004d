from tests.support.cells import RCAT_2026
from tests.support.filings import make_draft
from tests.support.workbooks import cell_at, opened, saved


def test_download_fill_in_upload_and_undo(page_for, people, tmp_path):
    filing = make_draft(people.company, people.preparer)
    page = page_for(people.preparer)
    page.on("dialog", lambda dialog: dialog.accept())
    page.goto(filing.get_absolute_url())
    page.get_by_role("link", name="Import and export").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Excel workbook").click()
    assert download.value.suggested_filename == "rcat-99901-2026-draft.xlsx"
    book = opened(download.value.path().read_bytes())
    cell_at(book, "PR027A.2.2").value = 31_000_000
    (tmp_path / "filled.xlsx").write_bytes(saved(book))

    page.get_by_label("Filing file").set_input_files(tmp_path / "filled.xlsx")
    page.get_by_role("button", name="Preview the import").click()
    page.get_by_role("button", name="Apply 1 change").click()
    page.get_by_text("1 cell was changed").wait_for()
    # The root of 31.18² + 40.36² + 12.09² million.
    assert "52,414,598" in page.inner_text("body")
    page.get_by_role("button", name="Undo this import").click()
    page.get_by_text("1 cell put back").wait_for()
    assert f"{RCAT_2026:,}" in page.inner_text("body")

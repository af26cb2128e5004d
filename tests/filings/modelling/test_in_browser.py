import hashlib

import pytest
from django.urls import reverse
from playwright.sync_api import expect

from tests.support.model_output import PIWIND, needs_piwind, oasis_curve


def amount(page, address):
    return int(page.locator(f'input[id="{address}"]').input_value().replace(",", ""))


@needs_piwind
def test_piwind_reaches_pr027b_within_a_dollar_of_oasis(page_for, people, filing):
    page = page_for(people.preparer)
    page.goto(reverse("filings:page", args=[filing.pk, "PR027B"]))
    for basis in ("aep", "oep"):
        page.get_by_role("link", name="Fill from model output").click()
        page.get_by_label("Gross losses").set_input_files(PIWIND / "il_S1_splt.csv")
        page.get_by_label("Net losses").set_input_files(PIWIND / "ri_S1_splt.csv")
        page.get_by_role("button", name="Read the files").click()
        expect(page.get_by_label("Years that the model simulated")).to_have_value("1,000")
        expect(page.get_by_label("Samples of each year")).to_have_value("10")
        page.get_by_label(f"{basis.upper()}, each year").check()
        page.get_by_label("The losses exclude").check()
        page.get_by_role("button", name="Preview").click()
        page.get_by_role("button", name="Fill 16 cells").click()
        page.wait_for_url("**/PR027B/")
        for line, period in enumerate((50, 100, 250, 500, 1000), 1):
            filled = [amount(page, f"PR027B.{line}.{column}") for column in (1, 2)]
            oasis = [oasis_curve(perspective, basis)[period] for perspective in ("il", "ri")]
            assert filled == pytest.approx(oasis, abs=1)
        filing.refresh_from_db()
        assert filing.cells["PR027B.6.5"] == {"aep": "N", "oep": "Y"}[basis]
        assert "PR027B.2.4" not in filing.cells
    page.get_by_text("The model output behind this page").click()
    digest = hashlib.sha256((PIWIND / "ri_S1_splt.csv").read_bytes()).hexdigest()
    expect(page.get_by_text(digest)).to_be_visible()


def test_a_newcomer_tries_the_sample_and_adds_a_layer_without_javascript(
    page_for, people, filing, settings
):
    settings.DEMO = True
    page = page_for(people.preparer, java_script_enabled=False)
    page.goto(reverse("modelling:start", args=[filing.pk, "PR027B"]))
    page.get_by_role("button", name="Try it with that sample").click()
    page.get_by_role("link", name="Enter the treaties").click()
    page.get_by_role("button", name="Add a per-occurrence layer").click()
    page.get_by_role("textbox", name="Attachment").fill("20m")
    page.get_by_role("textbox", name="Limit").fill("1bn")
    page.get_by_role("textbox", name="Reinstatements").fill("unlimited")
    page.keyboard.press("Enter")
    page.get_by_label("OEP, each year").check()
    page.get_by_label("The losses exclude").check()
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Fill 51 cells").click()
    assert amount(page, "PR027B.2.2") == 20_000_000


def test_a_file_over_the_limit_is_refused_before_it_is_sent(page_for, people, filing, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(2**30 + 1)
    page = page_for(people.preparer)
    page.goto(reverse("modelling:start", args=[filing.pk, "PR027A"]))
    field = page.get_by_label("Gross losses")
    field.set_input_files(tmp_path / "huge.csv")
    assert "over the limit of 1 GB" in field.evaluate("input => input.validationMessage")

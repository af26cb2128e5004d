from playwright.sync_api import expect

from tests.support.capital import typed_worksheet
from tests.support.filings import make_draft


def test_building_r4_by_line_from_a_chosen_set(people, page_for):
    filing = make_draft(people.company, people.preparer, cells=typed_worksheet(line5=None))
    page = page_for(people.preparer)
    page.goto(f"/filings/{filing.pk}/capital/")
    page.get_by_role("link", name="Open the worksheet").click()
    page.get_by_role("link", name="R4 by line of business").click()
    page.get_by_label("Use the factors of").select_option(label="Scenario 1 (10% cap)")
    page.get_by_role("button", name="Use this set").click()
    reserves = page.get_by_role("textbox", name="Net loss and expense reserves, Homeowners")
    reserves.fill("10m")
    reserves.press("Tab")
    # (1.213 × 0.938 - 1) × 10m, without a reload.
    expect(page.get_by_role("row", name="R4, built by line")).to_contain_text("1,377,940")
    page.get_by_role("row", name="Homeowners").get_by_role("link", name="1,377,940").click()
    expect(page.locator("main")).to_contain_text("0.938")

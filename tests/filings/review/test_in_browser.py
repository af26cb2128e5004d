"""A filing is returned, corrected, signed off and amended, as people would do it."""

import re

from playwright.sync_api import expect

from tests.support.browser import assert_accessible, click
from tests.support.cells import RCAT_2026


def check_access(page):
    # Axe takes whatever has scrolled under the summary bar for an obscured target.
    page.evaluate("scrollTo(0, 0)")
    assert_accessible(page)


def take_step(page, verb, comment):
    page.get_by_text(f"{verb}…").click()
    page.locator("details[open]").get_by_role("textbox").fill(comment)
    click(page, f"{verb}: version")


def type_amounts(page, amounts):
    for address, amount in amounts.items():
        page.locator(f'[id="{address}"]').fill(amount)
    click(page, "Save and continue")


def certify(page, filing):
    page.goto(filing.get_absolute_url())
    click(page, "Read and certify", "link")
    page.get_by_role("checkbox", name="certify this filing").check()
    click(page, "Certify and submit")


def test_return_correction_sign_off_and_amendment(people, filing, page_for):
    reviewer, signer = page_for(people.reviewer), page_for(people.signer)
    reviewer.goto("/desk/?year=2026")
    reviewer.get_by_label("Choose every company on this page").check()
    click(reviewer, "Assign")
    row = reviewer.get_by_role("row", name="Example Mutual")
    expect(row).to_contain_text(re.compile(f"Waiting.*{RCAT_2026:,}.*Test Reviewer", re.S))
    click(reviewer, "Example Mutual", "link")
    click(reviewer, "Earthquake", "link")
    reviewer.get_by_label("About").select_option("PR027A.2.2")
    reviewer.get_by_label("New comment").fill("The model's output shows 32 million.")
    click(reviewer, "Send to the company")
    reviewer.get_by_text("Add a comment").click()
    reviewer.get_by_label("New comment").fill("Watch this one.")
    click(reviewer, "Keep among reviewers")
    expect(reviewer.get_by_text("Reviewers only")).to_be_visible()
    check_access(reviewer)
    click(reviewer, "Overview", "link")
    take_step(reviewer, "Return for correction", "One figure to check.")

    signer.goto("/")
    click(signer, "Continue the 2026 filing", "link")
    expect(signer.get_by_role("heading", name="1 unresolved comment")).to_be_visible()
    expect(signer.locator("main")).to_contain_text("One figure to check.")
    expect(signer.locator("main")).not_to_contain_text("Watch this one.")
    click(signer, "PR027A line 2, column 2", "link")
    expect(signer.locator("td", has=signer.locator('[id="PR027A.2.2"]'))).to_contain_text("Comment")
    check_access(signer)
    type_amounts(signer, {"PR027A.2.1": "43m", "PR027A.2.2": "32m"})
    click(signer, "Comments (1)", "link")
    expect(signer.locator(".thread")).to_contain_text("32,000,000 in the draft")
    signer.get_by_label("Reply").fill("Corrected.")
    click(signer, "Resolve")
    expect(signer.get_by_role("heading", name="No unresolved comments")).to_be_visible()
    certify(signer, filing)
    expect(signer.get_by_role("heading", name="Receipt 99901-2026-2")).to_be_visible()

    click(reviewer, "Changes", "link")
    net = reviewer.get_by_role("row", name="PR027A.2.2")
    expect(net).to_contain_text(re.compile(r"30,000,000\s+32,000,000\s+\+2,000,000"))
    click(reviewer, "Overview", "link")
    take_step(reviewer, "Sign off", "")

    signer.goto(filing.get_absolute_url())
    take_step(signer, "Amend", "A treaty was left out.")
    click(signer, "Earthquake", "link")
    type_amounts(signer, {"PR027A.2.2": "31m", "PR027A.2.3": "12m"})
    reviewer.goto("/desk/?year=2026")
    # The root of 32.18² + 40.36² + 12.09² million: version 2, not the draft.
    expect(row).to_contain_text(re.compile("Being amended.*53,015,565", re.S))
    certify(signer, filing)
    expect(signer.get_by_role("heading", name="Receipt 99901-2026-3")).to_be_visible()

    reviewer.reload()
    expect(row).to_contain_text(re.compile("Amended.*Waiting.*Version 3", re.S))
    click(reviewer, "Example Mutual", "link")
    click(reviewer, "Changes", "link")
    expect(reviewer.locator("main")).to_contain_text("A treaty was left out.")
    reviewer.get_by_label("From", exact=True).select_option("1")
    click(reviewer, "Compare")
    expect(net).to_contain_text(re.compile(r"30,000,000\s+31,000,000\s+\+1,000,000"))

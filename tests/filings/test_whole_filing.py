"""From sign-in to a signed-off packet, in Chromium."""

import json

from playwright.sync_api import expect
from pypdf import PdfReader

from filings import lifecycle
from tests.support.cells import ATTESTATION
from tests.support.editing import cell, expect_rcat, expect_saved, paste, type_and_tab
from tests.support.outside_data import PUBLISHED_CASE, needs
from tests.support.people import PASSWORD


def sign_in(page_for, person):
    page = page_for(None)
    page.goto("/")
    page.get_by_label("Email").fill(person.email)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    return page


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def certify(page):
    page.get_by_role("link", name="Read and certify").click()
    page.get_by_label("certify this filing").check()
    press(page, "Certify and submit")
    expect(page.get_by_role("heading", name="Receipt 99901-")).to_be_visible()


def packet_text(page):
    page.get_by_role("link", name="Packet", exact=True).click()
    make = page.get_by_role("button", name="Make the packet")
    if make.count():
        make.click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Download").first.click()
    return " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages)


@needs(PUBLISHED_CASE)
def test_the_published_case_from_sign_in_to_sign_off(page_for, people):
    figures = json.loads(PUBLISHED_CASE.read_text())["cells"]

    def rows(page_id):
        return [[str(figures[f"{page_id}.{n}.{c}"]) for c in range(1, 5)] for n in range(1, 5)]

    page = sign_in(page_for, people.preparer)
    page.get_by_text("File for another year").click()
    page.get_by_label("Reporting year").select_option("2018")
    press(page, "Start")
    page.get_by_role("link", name="Open PR027A").click()

    page.get_by_label("RMS").check()
    cell(page, "PR027A.1.1").click()
    type_and_tab(page, *(figure for row in rows("PR027A") for figure in row))
    page.get_by_label("Yes, occurrence").check()
    expect(cell(page, "PR027A.10.7")).to_have_text("76,440")
    press(page, "Save and continue")

    expect(page.get_by_role("heading", name="charge for hurricane")).to_be_visible()
    page.get_by_label("RMS").check()
    block = rows("PR027B")
    block[0][1] = "900000"
    paste(page, "PR027B.1.1", "".join("\t".join(row) + "\r\n" for row in block))
    page.get_by_label("Yes, occurrence").check()
    expect_rcat(page, "$130,654")

    page.get_by_role("link", name="Findings", exact=True).click()
    page.get_by_role("link", name="is 900,000, above the gross loss").click()
    expect(cell(page, "PR027B.1.2")).to_be_focused()
    page.keyboard.press("Control+A")
    type_and_tab(page, "90k")
    expect(page.locator("#page-findings")).to_contain_text("None on this page")
    press(page, "Save and continue")

    for address, text in ATTESTATION.items():
        cell(page, address).fill(text)
    page.keyboard.press("Tab")
    expect(page.locator("#summary")).to_contain_text("Ready for a signer")
    expect_saved(page)

    page.locator("#summary-rcat").click()
    expect(page.locator(".trace").first).to_contain_text("105,960")
    draft = packet_text(page)
    assert "130,654" in draft
    assert "DRAFT" in draft

    page = sign_in(page_for, people.signer)
    page.get_by_role("link", name="Continue the 2018 filing").click()
    certify(page)
    sha256 = page.locator(".hash").inner_text()
    filing_url = page.url.split("receipts")[0]

    page = sign_in(page_for, people.reviewer)
    page.goto(filing_url)
    page.get_by_text("Sign off…").click()
    press(page, "Sign off: version 1")
    expect(page.get_by_role("heading", name="Signed off")).to_be_visible()
    final = packet_text(page)
    assert "130,654" in final
    assert "Test Reviewer" in final
    assert sha256 in "".join(final.split())
    assert "DRAFT" not in final


def test_a_company_with_no_exposure_submits_in_four_clicks(page_for, people):
    filing = lifecycle.start(people.company, 2026, people.signer)
    page = page_for(people.signer)
    page.goto(filing.get_absolute_url())
    press(page, "No catastrophe exposure at all")
    certify(page)
    filing.refresh_from_db()
    assert filing.latest_version.snapshot.result.rcat == 0

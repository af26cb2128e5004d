"""An own model from request to revocation, and an attachment, as people would do it."""

from playwright.sync_api import expect

from attestations.samples import EVIDENCE
from filings import lifecycle
from tests.support.attestations import own_cells
from tests.support.browser import assert_accessible, click
from tests.support.filings import make_draft


def pdf(name, size=8):
    return {"name": name, "mimeType": "application/pdf", "buffer": b"%" * size}


def certify(page, filing):
    page.goto(filing.get_absolute_url())
    click(page, "Read and certify", "link")
    page.get_by_role("checkbox", name="certify this filing").check()
    with page.expect_navigation():
        click(page, "Certify and submit")


def follow_finding(page, filing):
    page.goto(f"/filings/{filing.pk}/findings/")
    click(page, "no permission to use one for hurricane", "link")


def test_request_grant_filing_revocation_and_refiling(people, page_for):
    filing = make_draft(people.company, people.signer, cells=own_cells())
    signer, reviewer = page_for(people.signer), page_for(people.reviewer)

    follow_finding(signer, filing)
    click(signer, "Ask for permission", "link")
    expect(signer.get_by_label("Hurricane")).to_be_checked()
    signer.get_by_label("Name of the model").fill("Coastal 2")
    click(signer, "Start the request")
    for item, text in EVIDENCE.items():
        signer.locator(f"#text-{item}").fill(text)
    click(signer, "Send to Connecticut")
    expect(signer.get_by_role("alert").filter(has_text="not sent")).to_contain_text("Item 6")
    signer.get_by_label("Files for item 6").set_input_files(pdf("validation.pdf"))
    click(signer, "Send to Connecticut")
    expect(signer.get_by_text("Sent to Connecticut.")).to_be_visible()

    reviewer.goto("/")
    click(reviewer, "Example Mutual: own hurricane model", "link")
    with reviewer.expect_download() as download:
        click(reviewer, "validation.pdf", "link")
    assert download.value.path().read_bytes() == b"%%%%%%%%"
    click(reviewer, "Grant permission", "link")
    click(reviewer, "Grant permission")
    expect(reviewer.get_by_text("Permission granted, from 2026")).to_be_visible()

    certify(signer, filing)
    filing.refresh_from_db()
    lifecycle.sign_off(filing, people.reviewer, version=1)
    reviewer.goto(filing.get_absolute_url())
    click(reviewer, "Open the hurricane permission", "link")
    click(reviewer, "Revoke permission", "link")
    expect(reviewer.get_by_role("link", name="Example Mutual, 2026, version 1")).to_be_visible()
    reviewer.get_by_label("Why").fill("The examination found the curves too low.")
    click(reviewer, "Revoke permission")
    reviewer.get_by_label("Example Mutual, 2026, version 1").check()
    reviewer.get_by_label("What the company must do").fill("File again with a vendor model.")
    click(reviewer, "Require refiling")
    expect(reviewer.get_by_text("Refiling required: Example Mutual, 2026")).to_be_visible()
    assert_accessible(reviewer)

    follow_finding(signer, filing)
    click(signer, "Change the models on PR027B", "link")
    signer.get_by_label("Own model").uncheck()
    signer.get_by_label("RMS").check()
    with signer.expect_navigation():
        click(signer, "Save and continue")
    certify(signer, filing)
    reviewer.reload()
    expect(reviewer.get_by_text("Filed again without it")).to_be_visible()


def test_attaching_keeps_the_answer_being_typed(people, page_for):
    filing, page = make_draft(people.company, people.signer), page_for(people.preparer)
    page.goto(f"/filings/{filing.pk}/pages/PR002/")
    page.locator('[id="PR002.5"]').fill("See the audit.")
    page.get_by_label("Files for PR002 line 5").set_input_files(pdf("audit.pdf"))
    click(page, "Attach to PR002 line 5")
    expect(page.get_by_role("link", name="audit.pdf")).to_be_visible()
    page.reload()
    expect(page.locator('[id="PR002.5"]')).to_have_value("See the audit.")
    page.once("dialog", lambda dialog: dialog.accept())
    click(page, "Remove audit.pdf")
    expect(page.get_by_role("link", name="audit.pdf")).to_have_count(0)

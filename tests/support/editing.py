"""Working a filing's page, in the browser and without one."""

from django.urls import reverse
from playwright.sync_api import expect

from filings.editing import fingerprint


def page_url(filing, page_id):
    return reverse("filings:page", args=[filing.pk, page_id])


def form_for(cells, seen=None):
    """The fields that a page sends, having last shown `seen` in those cells."""
    shown = {f"seen:{address}": fingerprint((seen or {}).get(address)) for address in cells}
    return cells | shown


def cell(page, address):
    return page.locator(f'[id="{address}"]')


def expect_saved(page):
    expect(page.locator("#save-status")).to_have_text("Saved")


def expect_rcat(page, shown):
    expect(page.locator("#summary-rcat strong")).to_have_text(shown)


def type_and_tab(page, *texts):
    for text in texts:
        page.keyboard.type(text)
        page.keyboard.press("Tab")


def paste(page, address, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    cell(page, address).focus()
    page.keyboard.press("Control+V")

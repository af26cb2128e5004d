"""A coastal insurer files from model output and a treaty list, with no pointer."""

import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.editing import expect_rcat
from tests.support.people import PASSWORD

MOST_TABS = 80
# The short way to what is near the end of a page.
BACK = "Shift+Tab"
FOCUSED_NAME = """() => {
    const it = document.activeElement;
    if (it === document.body) return "";
    return it.getAttribute("aria-label") || (it.labels?.[0] ?? it).innerText;
}"""
TREATIES = "Treaty,Type,Retention,Limit,Reinstatements\nCat layer,Cat XOL,20m,100m,1\n"
# One storm a year. Of 1,000 years the tenth worst, the 1 in 100, is a loss of 91m.
YEARS = "year,event,category,loss\n" + "".join(
    f"{10 * rank},{rank},3,{(101 - rank) * 1_000_000}\n" for rank in range(1, 101)
)


class Keys:
    def __init__(self, page):
        self.page = page

    def reach(self, name, key="Tab"):
        for _ in range(MOST_TABS):
            self.page.keyboard.press(key)
            if re.match(name, " ".join(self.page.evaluate(FOCUSED_NAME).split())):
                return
        raise AssertionError(f"{key} does not reach {name!r} on {self.page.url}")

    def follow(self, name, key="Tab"):
        self.reach(name, key)
        with self.page.expect_navigation():
            self.page.keyboard.press("Enter")

    def type(self, name, text):
        self.reach(name)
        self.page.keyboard.type(text)

    def check(self, name):
        self.type(name, " ")

    def choose_file(self, name, file_name, text):
        self.reach(name, BACK)
        file = {"name": file_name, "mimeType": "text/plain", "buffer": text.encode()}
        self.page.locator(":focus").set_input_files(file)

    def sign_in(self, person):
        self.type("Email", person.email)
        self.type("Password", PASSWORD)
        self.follow("Sign in")

    def fill_from_model_output(self, peril):
        self.follow("Overview")
        self.follow(f"Fill {peril}")
        self.choose_file("Gross losses", "years.csv", YEARS)
        self.follow("Read the files")
        self.type("Model", "AIR")
        if peril == "hurricane":
            self.check("These losses are from wind alone")
        self.check("The losses exclude")
        self.follow("Preview")
        self.follow(r"Fill \d+ cells", BACK)


def test_from_model_output_to_a_packet_by_keyboard_alone(page_for, people):
    page = page_for(None)
    page.goto("/")
    keys = Keys(page)
    keys.sign_in(people.signer)
    keys.follow(r"Start the \d+ filing", BACK)
    keys.follow("Mark no exposure to earthquake")
    keys.follow("Mark no exposure to wildfire")

    keys.follow("the reinsurance tower")
    keys.choose_file("Treaty list", "treaties.csv", TREATIES)
    keys.follow("Open in the editor")
    expect(page.get_by_text("Read 1 treaty from treaties.csv. Nothing is saved")).to_be_visible()
    keys.follow("Save the tower", BACK)
    keys.fill_from_model_output("hurricane")
    keys.fill_from_model_output("convective storm")
    # The 20m retained, and 1.8% of the 71m ceded.
    expect_rcat(page, "$21,278,000")

    keys.follow("Save and continue", BACK)
    keys.follow("Draft line 1")
    keys.follow("Save as the answer", BACK)
    keys.reach("Not answered", BACK)
    page.keyboard.press("ArrowLeft")
    keys.type("When does the main program renew", "06/01/2027")
    keys.reach("Attach to")
    keys.choose_file("Files for PR027INTA", "slip.txt", "The broker's slip.")
    keys.follow("Attach to")
    keys.follow("Modeling attestation")

    keys.follow("Draft line 6")
    keys.follow("Save as the answer", BACK)
    for question in ("How were models used", "How much of the exposure", "What did the company do"):
        keys.type(question, "As in our model review.")
    keys.follow("Fill in my details")
    keys.type("Title", "Actuary")
    keys.type("Phone", "860 555 0100")
    keys.follow("Save and continue")

    keys.follow("Ready to certify")
    expect(page.get_by_role("heading", name="years.csv (PR027BIV)")).to_be_visible()
    keys.reach("I, .* certify this filing", BACK)
    page.keyboard.press("Space")
    keys.follow("Certify and submit")
    keys.follow("Packet")
    keys.follow("Make the packet", BACK)
    keys.reach("Download", BACK)
    with page.expect_download() as download:
        page.keyboard.press("Enter")
    packet = " ".join(each.extract_text() for each in PdfReader(download.value.path()).pages)
    for expected in ("21,278,000", "+50% frequency", "$100m xs $20m", "slip.txt", "06/01/2027"):
        assert expected in packet
    assert "DRAFT" not in packet

from django.urls import reverse

from tests.support.browser import PHONE

LINES_OF_EACH = """figures => figures.map(figure => {
    const range = document.createRange();
    range.selectNodeContents(figure);
    return range.getClientRects().length;
})"""


def test_on_a_phone_long_figures_stay_whole_and_in_view(page_for, people):
    page = page_for(people.preparer, viewport=PHONE)
    page.goto(reverse("studies:start", args=["c2-worksheet"]))
    page.get_by_label("Individual, with pricing").fill("9,000,000,000,000")
    page.get_by_role("button", name="Work out the charge").click()
    page.wait_for_url("**/runs/**")
    assert page.locator(".stat dd").evaluate_all(LINES_OF_EACH) == [1, 1, 1]
    assert page.locator(".table-scroll").evaluate("box => box.scrollWidth - box.clientWidth") == 0

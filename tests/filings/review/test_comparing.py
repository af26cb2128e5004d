from django.urls import reverse

from filings import lifecycle
from filings.editing import save_cells
from filings.review.comparing import Comparison, sides_of, years_figure
from filings.viewing import view_filing
from tests.support.cells import RCAT_2025, RCAT_2026
from tests.support.filings import make_submitted, submit_draft


def correct(people, filing, cells):
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Again.")
    save_cells(filing, people.preparer, cells)


def test_two_versions_differ_in_the_cells_edited_and_those_computed_from_them(people, filing):
    correct(people, filing, {"PR027D.2.1": 6_500_000, "PR027D.2.2": 5_500_000, "PR002.4": "New."})
    submit_draft(filing, people.signer)
    sides = sides_of(view_filing(people.reviewer, filing.pk))
    comparison = Comparison(sides["1"], sides["2"])
    changed = {
        pair.cell.address: pair.difference
        for _, pairs in comparison.pages(unchanged=False)
        for pair in pairs
    }
    # The root of 51,825,960² + 5.5m², less that of 51,825,960² + 5m², is about 50,391.
    assert abs(changed.pop("PR027.5a.1") - 50_391) <= 1
    lines = ("2.1", "2.2", "6.6", "6.7", "8.6", "8.7", "10.7")
    assert changed == {"PR002.4": None, "PR027.4.1": 500_000} | {
        f"PR027D.{line}": 500_000 for line in lines
    }
    assert comparison.movement.rcat.total == 0


def test_only_the_company_can_compare_its_draft(people, filing, client_for):
    correct(people, filing, {"PR027A.2.2": 31_415_926})
    url = reverse("review:changes", args=[filing.pk])
    assert "+1,415,926" in client_for(people.preparer).get(url).text
    reviewer = client_for(people.reviewer)
    assert "1,415,926" not in reviewer.get(url).text
    for query in ({"to": "draft"}, {"from": "draft"}, {"from": "9"}, {"from": "last-year"}):
        assert reviewer.get(url, query).status_code == 404


def test_last_year_shows_with_the_split_the_answers_and_the_chart(people, client_for):
    make_submitted(people.company, people.signer, 2025)
    filing = make_submitted(people.company, people.signer)
    correct(people, filing, {"SUPPORT.hurricane.models": "AIR"})
    submit_draft(filing, people.signer)
    url = reverse("review:changes", args=[filing.pk])
    page = client_for(people.reviewer).get(url, {"from": "last-year"}).text
    assert f"+{RCAT_2026 - RCAT_2025:,}" in page
    assert "the models are now AIR" in page and "As expected." in page
    figure = years_figure(view_filing(people.reviewer, filing.pk))
    charges = ("30,180,000", "40,360,000", "12,090,000", "5,000,000")
    assert figure.rows == [
        ("2025", *charges, f"{RCAT_2025:,}"),
        ("2026", *charges, f"{RCAT_2026:,}"),
    ]

"""What the home page, page list, traces and comparison of rules say."""

from datetime import UTC, datetime

import pytest
from django.urls import reverse
from django.utils import timezone
from django.utils.html import strip_tags

from filings.drafts import draft_snapshot
from filings.editing import save_cells
from filings.editor.progress import progress_of
from filings.models import Filing
from tests.support.cells import RCAT_2025, RCAT_2026, complete_cells
from tests.support.filings import make_draft, make_submitted


@pytest.fixture
def read(client_for):
    def text(person, name, *args, **query):
        response = client_for(person).get(reverse(f"filings:{name}", args=args), query)
        return " ".join(strip_tags(response.text).split())

    return text


@pytest.mark.parametrize(
    ("today", "words"),
    [
        ((2027, 2, 19), "Due March 1, 2027, in 10 days"),
        ((2027, 3, 1), "Due March 1, 2027, today"),
        ((2027, 3, 2), "Overdue"),
    ],
)
def test_home_says_what_is_due_and_when(people, read, monkeypatch, today, words):
    monkeypatch.setattr(timezone, "now", lambda: datetime(*today, 17, tzinfo=UTC))
    home = read(people.preparer, "home")
    assert words in home
    assert "Start the 2026 filing" in home
    assert people.other_company.name not in home


def test_starting_twice_opens_the_one_filing(people, client_for):
    client, url = client_for(people.preparer), reverse("filings:start", args=[people.company.pk])
    opened = [client.post(url, {"year": 2026}).url for _ in "12"]
    assert opened == [Filing.objects.get().get_absolute_url()] * 2
    assert client.post(url, {"year": 2016}).status_code == 422


def test_each_page_has_its_state(people):
    kept = {at: v for at, v in complete_cells().items() if not at.startswith(("PR027C", "PR027D"))}
    cells = kept | {"PR027A.1.2": "99m", "SUPPORT.wildfire.no_exposure": "X"}
    snapshot = draft_snapshot(make_draft(people.company, people.preparer, cells=cells))
    states = {each.page.id: each.state for each in progress_of(snapshot)}
    expected = {
        "PR027A": "Has findings",
        "PR027B": "Done",
        "PR027BIII": "Done",
        "PR027BI": "Not needed",
        "PR027C": "Not needed",
        "PR027CIII": "Not needed",
        "PR027D": "Not started",
    }
    assert states.items() >= expected.items()


def test_rcat_explains_itself_down_to_what_was_entered(people, read):
    filing = make_draft(people.company, people.preparer)
    trace = read(people.preparer, "cell", filing.pk, "PR027.5.1")
    for words in ("√(L(1)² + L(2)² + L(3)²)", "factor 0.018", "2020-11-CR", "1 in 100 11,000,000"):
        assert words in trace


def test_a_cells_history_gives_who_and_both_values(people, read):
    filing = make_draft(people.company, people.preparer, cells={"PR027A.1.1": 1000})
    save_cells(filing, people.signer, {"PR027A.1.1": 2000, "PR027A.1.2": 777})
    history = read(people.preparer, "cell", filing.pk, "PR027A.1.1")
    assert history.index("Test Signer") < history.index("from 1,000 to 2,000")
    assert history.index("from 1,000 to 2,000") < history.index("from blank to 1,000")
    assert "777" not in history


def test_comparing_rules_shows_what_wildfire_adds(people, read):
    filing = make_draft(people.company, people.preparer)
    page = read(people.preparer, "compare_rules", filing.pk)
    assert f"${RCAT_2026 - RCAT_2025:,} higher than the 2025 rules" in page
    assert "Wildfire is in Rcat in 2026, and informational in 2025" in page
    # At 0.048, earthquake's 10,000,000 of credit risk adds 480,000.
    assert "30,480,000" in read(people.preparer, "compare_rules", filing.pk, year=2020)


def test_last_years_amounts_are_shown_by_meaning_and_never_copied(people, read):
    make_submitted(people.company, people.signer, 2023)
    filing = make_draft(people.company, people.preparer, 2024, cells={})
    assert "Last year 40,000,000" in read(people.preparer, "page", filing.pk, "PR027B")
    assert filing.cells == {}

"""What each person is told to do next."""

import pytest
from django.urls import reverse

from filings import lifecycle
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from filings.editor.progress import progress_of, unconfirmed
from filings.origins import CARRIED, Source
from tests.support.cells import complete_cells
from tests.support.editing import page_url
from tests.support.filings import make_draft, make_submitted, submit_draft


@pytest.fixture
def overview(client_for):
    return lambda person, filing: client_for(person).get(filing.get_absolute_url()).text


def test_with_only_queries_left_the_way_leads_to_their_answers(people, client_for, overview):
    make_submitted(people.company, people.signer, 2025)
    kept = {at: value for at, value in complete_cells().items() if not at.startswith("PR027A")}
    cells = kept | {"SUPPORT.earthquake.no_exposure": "X"}
    filing = make_draft(people.company, people.preparer, cells=cells)
    saved = client_for(people.preparer).post(page_url(filing, "PR002"), {"continue": "1"})
    assert saved.url == reverse("filings:findings", args=[filing.pk])
    assert "Next: answer" in overview(people.preparer, filing)


def test_a_returned_filing_is_not_called_ready_until_it_has_changed(people, overview):
    filing = make_submitted(people.company, people.signer)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Look again.")
    page = overview(people.preparer, filing)
    assert "Next: make the corrections" in page
    assert "Ready for a signer" not in page
    save_cells(filing, people.preparer, {"PR002.3": "None known."})
    assert "Ready for a signer" in overview(people.preparer, filing)
    submit_draft(filing, people.signer)
    assert "See what changed since version 1" in overview(people.reviewer, filing)


def test_a_decision_leads_the_reviewer_alone_to_the_next_filing(people, overview):
    people.other_company.state = people.state
    people.other_company.save()
    make_submitted(people.other_company, people.other_signer)
    filing = make_submitted(people.company, people.signer)
    lifecycle.sign_off(filing, people.reviewer, version=1)
    assert f"Next waiting: {people.other_company.name}" in overview(people.reviewer, filing)
    assert people.other_company.name not in overview(people.signer, filing)


def test_home_takes_a_signer_straight_to_a_finished_draft(people, client_for):
    filing = make_draft(people.company, people.preparer)
    certify = reverse("filings:certify", args=[filing.pk])
    assert certify in client_for(people.signer).get("/").text
    assert certify not in client_for(people.preparer).get("/").text
    save_cells(filing, people.preparer, {"PR027A.2.2": None})
    assert certify not in client_for(people.signer).get("/").text


def test_last_years_models_need_no_confirming_for_an_exempt_peril(people):
    filing = make_draft(people.company, people.preparer, cells={"PR027INT.9": "X"})
    models = {"SUPPORT.wildfire.models": "RMS", "SUPPORT.hurricane.models": "RMS"}
    save_cells(filing, people.preparer, models, source=Source(CARRIED, "the 2025 filing"))
    addresses = [cell.address for cell in unconfirmed(draft_snapshot(filing))]
    assert addresses == ["SUPPORT.hurricane.models"]


def test_climate_pages_are_listed_once_their_peril_has_losses(people):
    filing = make_draft(people.company, people.preparer, cells={"PR027B.2.1": "5m"})
    listed = {each.page.id for each in progress_of(draft_snapshot(filing)) if not each.is_put_away}
    assert "PR027BI" in listed
    assert "PR027CI" not in listed


def test_a_page_that_nothing_has_checked_yet_is_not_called_done(people):
    cells = {"PR002.7.title": "Actuary", "PR027BI.6a": "Y"}
    snapshot = draft_snapshot(make_draft(people.company, people.preparer, cells=cells))
    states = {each.page.id: each.state for each in progress_of(snapshot)}
    assert (states["PR002"], states["PR027BI"]) == ("Started", "Started")


def test_an_exempt_peril_with_a_query_is_not_called_not_started(people):
    make_submitted(people.company, people.signer, 2025)
    cells = {"SUPPORT.earthquake.no_exposure": "X", "PR027INT.3": "X"}
    snapshot = draft_snapshot(make_draft(people.company, people.preparer, cells=cells))
    states = {each.page.id: each.state for each in progress_of(snapshot)}
    assert (states["PR027A"], states["PR027B"]) == ("Has findings", "Not started")


def test_model_output_is_offered_for_each_peril_still_unanswered(people, overview):
    cells = {"SUPPORT.earthquake.no_exposure": "X"}
    page = overview(people.preparer, make_draft(people.company, people.preparer, cells=cells))
    assert "PR027B/model-output/" in page
    assert "PR027A/model-output/" not in page

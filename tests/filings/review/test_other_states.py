"""Lead states, sharing, and a change of domicile."""

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from companies.models import Group
from filings import lifecycle
from filings.editing import save_cells
from filings.review import statewide
from filings.review.assigning import share, stop_sharing
from filings.review.comments import open_thread
from filings.review.desk import Desk, Selection
from rbccalc.errors import InputError
from tests.support.cells import RCAT_2025, complete_cells, grid
from tests.support.filings import make_draft, make_submitted, submit_draft

LAST_YEARS_RCAT = f"{RCAT_2025:,}"


def listed(user, state, year=2026, others=False):
    desk = Desk(user, state, year, others)
    return {row.company.code: row.company for row in desk.rows(desk.listing(Selection()).ids)}


def move_to_ohio(people):
    people.company.state = people.other_state
    people.company.save()


@pytest.fixture
def led_by_ohio(people):
    group = Group.objects.create(name="Example Group", code="9", lead_state=people.other_state)
    people.company.group = group
    people.company.save()


def test_a_lead_state_reads_only_what_was_submitted(people, led_by_ohio, client_for):
    filing, ohio = make_draft(people.company, people.signer), client_for(people.other_reviewer)
    assert ohio.get(filing.get_absolute_url()).status_code == 404
    assert not listed(people.other_reviewer, people.other_state, others=True)
    submit_draft(filing, people.signer)
    assert ohio.get(filing.get_absolute_url()).status_code == 200
    assert list(listed(people.other_reviewer, people.other_state, others=True)) == ["99901"]
    assert list(listed(people.other_reviewer, people.other_state)) == ["99902"]
    lifecycle.withdraw(filing, people.signer, version=1)
    save_cells(filing, people.signer, {"PR027A.2.2": 31_415_926})
    changes = reverse("review:changes", args=[filing.pk])
    assert ohio.get(changes, {"from": "1", "to": "draft"}).status_code == 404


def test_a_reading_state_cannot_act_or_see_the_reviewers_notes(people, filing, client_for):
    open_thread(filing, people.reviewer, "Between ourselves.", shared=False)
    open_thread(filing, people.reviewer, "For everyone.", shared=True)
    share(filing, people.reviewer, people.other_state)
    ohio = client_for(people.other_reviewer)
    page = ohio.get(reverse("review:comments", args=[filing.pk])).text
    assert "For everyone." in page and "Between ourselves." not in page
    for name in ("review:open_thread", "review:share"):
        form = {"text": "Hello.", "to": "company", "state": "NY"}
        assert ohio.post(reverse(name, args=[filing.pk]), form).status_code == 403
    with pytest.raises(PermissionDenied):
        lifecycle.sign_off(filing, people.other_reviewer, version=1)


def test_sharing_covers_one_filing_until_it_is_stopped(people, client_for, mailoutbox):
    make_submitted(people.company, people.signer, 2025)
    filing, ohio = make_submitted(people.company, people.signer), client_for(people.other_reviewer)
    mailoutbox.clear()
    for _ in range(2):
        share(filing, people.reviewer, people.other_state)
    assert [message.to for message in mailoutbox] == [[people.other_reviewer.email]]
    row = listed(people.other_reviewer, people.other_state, others=True)["99901"]
    assert (row.prior_rcat, row.change) == (None, None)
    for name in ("filings:overview", "review:changes"):
        url = reverse(name, args=[filing.pk])
        assert LAST_YEARS_RCAT in client_for(people.reviewer).get(url).text
        assert LAST_YEARS_RCAT not in ohio.get(url).text
    stop_sharing(filing, people.reviewer, people.other_state)
    assert ohio.get(filing.get_absolute_url()).status_code == 404
    history = client_for(people.signer).get(reverse("filings:history", args=[filing.pk])).text
    assert history.count("Shared the filing with Ohio") == 1
    assert "Stopped sharing the filing with Ohio" in history


def test_a_filing_is_not_shared_with_the_state_that_has_it(people, filing):
    with pytest.raises(InputError, match="Choose another state"):
        share(filing, people.reviewer, people.state)


def test_a_company_that_moves_leaves_its_past_filings_behind(people, client_for):
    old = make_submitted(people.company, people.signer, 2025)
    move_to_ohio(people)
    new = make_submitted(people.company, people.signer)
    connecticut, ohio = client_for(people.reviewer), client_for(people.other_reviewer)
    for filing, keeper, stranger in ((old, connecticut, ohio), (new, ohio, connecticut)):
        assert keeper.get(filing.get_absolute_url()).status_code == 200
        assert stranger.get(filing.get_absolute_url()).status_code == 404
    assert list(listed(people.reviewer, people.state, 2025)) == ["99901"]
    assert not listed(people.reviewer, people.state)
    assert list(listed(people.other_reviewer, people.other_state, 2025)) == ["99902"]
    assert listed(people.other_reviewer, people.other_state)["99901"].prior_rcat is None
    assert LAST_YEARS_RCAT not in ohio.get(reverse("review:changes", args=[new.pk])).text
    assert [each.year for each in statewide.filed_with(people.other_state)] == [2026]
    share(old, people.reviewer, people.other_state)
    assert listed(people.other_reviewer, people.other_state)["99901"].prior_rcat == RCAT_2025


def test_an_amendment_after_a_move_goes_to_the_state_that_had_the_filing(
    people, filing, mailoutbox
):
    lifecycle.sign_off(filing, people.reviewer, version=1)
    move_to_ohio(people)
    lifecycle.amend(filing, people.signer, version=1, comment="A late correction.")
    submit_draft(filing, people.signer)
    assert people.other_reviewer.email not in {message.to[0] for message in mailoutbox}
    with pytest.raises(PermissionDenied):
        lifecycle.sign_off(filing, people.other_reviewer, version=2)
    lifecycle.sign_off(filing, people.reviewer, version=2)


def test_a_query_does_not_tell_a_new_state_what_was_filed_last_year(people, client_for):
    earlier = complete_cells(2025) | grid("PR027D", 2_718_282, 1_000_000, zero_charge=1_000_000)
    make_submitted(people.company, people.signer, 2025, earlier | {"SUPPORT.storm.models": "KCC"})
    move_to_ohio(people)
    filing = make_submitted(people.company, people.signer)
    page = client_for(people.other_reviewer).get(reverse("filings:findings", args=[filing.pk])).text
    assert "2,718,282" not in page and "KCC" not in page
    assert "charge rose to 5,000,000 and the models are now RMS" in page

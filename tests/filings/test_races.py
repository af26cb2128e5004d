"""People acting at the same instant, each on a connection of their own, get one outcome."""

import pytest

from core.events import verify_chains
from filings import lifecycle
from filings.editing import save_cells
from filings.models import Filing
from tests.support.filings import make_draft, make_submitted
from tests.support.people import make_person
from tests.support.racing import race

pytestmark = pytest.mark.django_db(transaction=True)


def test_one_filing_is_started(people):
    won = race(None, *[lambda _: lifecycle.start(people.company, 2026, people.signer)] * 4)
    assert sum(won) == Filing.objects.count() == 1


def test_one_submission_wins(people):
    filing = make_draft(people.company, people.preparer)
    won = race(
        filing, *[lambda f: lifecycle.submit(f, people.signer, revision=filing.revision)] * 4
    )
    assert sum(won) == filing.versions.count() == 1


@pytest.mark.parametrize("year", [2021, 2022, 2023])
def test_an_edit_or_a_submission_wins_but_never_both(people, year):
    filing = make_draft(people.company, people.preparer, year)
    edited, submitted = race(
        filing,
        lambda f: save_cells(f, people.preparer, {"PR027A.1.4": 7}),
        lambda f: lifecycle.submit(f, people.signer, revision=filing.revision),
    )
    filing.refresh_from_db()
    assert edited != submitted
    assert (filing.cells["PR027A.1.4"] == 7, filing.versions.exists()) == (edited, submitted)


def test_one_decision_wins(people):
    filing = make_submitted(people.company, people.signer)
    colleague = make_person("colleague", state=people.state)
    won = race(
        filing,
        lambda f: lifecycle.sign_off(f, people.reviewer, version=1),
        lambda f: lifecycle.return_for_correction(f, colleague, version=1, comment="No."),
        lambda f: lifecycle.withdraw(f, people.signer, version=1),
    )
    filing.refresh_from_db()
    assert sum(won) == 1
    assert filing.status == ["signed_off", "returned", "draft"][won.index(True)]
    assert len(filing.latest_version.decisions()) == 2


def test_saves_to_different_cells_all_land_and_one_wins_the_same_cell(people):
    filing = make_draft(people.company, people.preparer, cells={})

    def save(address, value):
        return lambda f: save_cells(f, people.preparer, {address: value}, seen={address: ""})

    apart = {f"PR027A.{line}.1": line for line in range(1, 5)}
    together = [save("PR027B.1.1", value) for value in range(3)]
    won = race(filing, *together, *(save(*each) for each in apart.items()))
    filing.refresh_from_db()
    assert sum(won[:3]) == 1
    assert filing.cells == apart | {"PR027B.1.1": won.index(True)}
    assert verify_chains() == []

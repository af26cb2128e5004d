from dataclasses import replace
from decimal import Decimal

import pytest
from django.urls import reverse

from companies.models import ReviewerRole
from core.errors import Refused
from filings import lifecycle
from filings.capital import factor_sets
from filings.capital.samples import add_sample_worksheet, load_sample_set
from filings.capital.worksheets import clear_worksheet, use_factor_set, worksheets_for
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from rbccalc.capital import bundled_set
from rbccalc.errors import InputError
from rbccalc.formula.capital.standing import standing
from tests.support.capital import typed_worksheet
from tests.support.cells import complete_cells
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.people import make_person


def position_page(client, filing):
    return client.get(reverse("capital:position", args=[filing.pk])).text


def test_the_position_shows_on_its_page_and_the_overview(people, client_for):
    cells = typed_worksheet(line8="7,725,000", line9="125%")
    filing = make_submitted(people.company, people.signer, cells=cells)
    client = client_for(people.reviewer)
    for page in (position_page(client, filing), client.get(filing.get_absolute_url()).text):
        # 7,725,000 - 150% × 3,090,000 leaves 3,090,000.
        for text in ("250.0%", "Company action level", "Trend test: failed", "under 150%"):
            assert text in page
        assert page.count(">$3,090,000</a>") == 2


def test_a_frozen_version_outlives_its_factor_set(people, client_for):
    stored = load_sample_set(people.admin)
    filing = make_draft(people.company, people.signer, cells=typed_worksheet(line5=None, line9=1))
    use_factor_set(filing, people.signer, stored.key)
    save_cells(filing, people.signer, {"CAPR4.1.1": 10_000_000})
    submit_draft(filing, people.signer)
    factor_sets.withdraw(people.admin, stored)
    factor_sets.load_set(people.admin, replace(bundled_set("in-force-2016"), name=str(stored)))
    page = position_page(client_for(people.reviewer), filing)
    # (1.213 × 0.938 - 1) × 10m
    assert "1,377,940" in page
    assert "differ from the set&#x27;s for HF" in page


def test_an_overtyped_factor_is_pointed_out(people, client_for):
    filing = make_draft(people.company, people.signer)
    add_sample_worksheet(filing, people.signer)
    client = client_for(people.signer)
    page = position_page(client, filing)
    assert "those losses twice" in page
    assert "unconfirmed for CMP, APD" in page
    assert "differ" not in page
    save_cells(filing, people.signer, {"CAPFACTORS.2.3": "0.5"})
    assert "differ from the set&#x27;s for PPA" in position_page(client, filing)


def test_a_states_private_set_never_enters_a_companys_filing(people):
    both = make_person("both", company=people.company, state=people.state)
    ours = replace(bundled_set("indicated"), name="Ours")
    stored = factor_sets.save_private_set(both, ours, state=people.state)
    with pytest.raises(InputError, match="not available"):
        use_factor_set(make_draft(people.company, both), both, stored.key)


def test_clearing_leaves_the_filing_as_if_untouched(people):
    filing = make_draft(people.company, people.signer)
    before = dict(filing.cells)
    add_sample_worksheet(filing, people.signer)
    clear_worksheet(filing, people.signer)
    filing.refresh_from_db()
    assert filing.cells == before
    assert draft_snapshot(filing).origins == {}


def test_a_submitted_worksheet_cannot_be_changed(people):
    filing = make_submitted(people.company, people.signer, cells=typed_worksheet())
    with pytest.raises(Refused):
        clear_worksheet(filing, people.signer)
    with pytest.raises(Refused):
        use_factor_set(filing, people.signer, "indicated")


def test_reviewers_get_the_frozen_worksheet_and_the_company_its_draft(people):
    filing = make_draft(people.company, people.signer, cells=typed_worksheet())
    assert worksheets_for(people.reviewer) == []
    submit_draft(filing, people.signer)
    lifecycle.withdraw(filing, people.signer, version=1)
    save_cells(filing, people.signer, {"CAPITAL.1.1": 7})
    make_submitted(people.company, people.signer, 2025, complete_cells(2025))

    def seen(user, **owner):
        return [(each.version, each.worksheet.r0) for each in worksheets_for(user, **owner)]

    assert seen(people.reviewer) == [(1, 1_000_000)]
    assert seen(people.preparer) == [(None, 7)]
    assert seen(people.other_reviewer) == seen(people.other_signer) == seen(people.admin) == []
    assert worksheets_for(people.reviewer, 2025) == []
    both = make_person("both", company=people.company, state=people.state)
    ReviewerRole.objects.create(user=both, state=people.other_state)
    assert seen(both, state=people.state) == [(1, 1_000_000)]
    assert seen(both, company=people.company) == [(None, 7)]
    assert seen(both, state=people.other_state) == []


@pytest.mark.parametrize("by_line", [True, False])
def test_the_demo_worksheet_is_complete_at_the_ratio_asked_for(people, by_line):
    filing = make_draft(people.company, people.signer)
    add_sample_worksheet(filing, people.signer, ratio="1.8", by_line=by_line)
    draft = draft_snapshot(filing)
    assert draft.findings == []
    assert abs(standing(draft.result.values).ratio - Decimal("1.8")) <= Decimal("0.001")

import pytest

from filings import lifecycle
from filings.review import statewide
from tests.support.cells import RCAT_2025, RCAT_2026, complete_cells, grid, no_exposure_cells
from tests.support.filings import make_draft, make_submitted


@pytest.fixture
def filed(people, new_company):
    stormier = complete_cells() | grid("PR027BIV", 60_000_000, 21_000_000, 5)
    stormier["SUPPORT.hurricane.models"] = "AIR, RMS"
    for year in (2025, 2026):
        make_submitted(people.company, people.signer, year)
    make_submitted(new_company("Coastal"), people.signer, cells=stormier)
    make_submitted(new_company("Inland"), people.signer, cells=no_exposure_cells())
    lifecycle.withdraw(make_submitted(new_company("Gone"), people.signer), people.signer, version=1)
    make_draft(new_company("Drafting"), people.signer)
    make_submitted(people.other_company, people.other_signer)
    return statewide.filed_with(people.state)


def test_the_states_filings_are_summed_and_tallied(filed):
    figure = statewide.parts_by_year("Rcat", filed)
    # 12,090,000² / 51,825,960 = 2,820,364.5, for each of two companies.
    assert [row[-2] for row in figure.rows] == ["not in Rcat", "5,640,730"]
    assert [(row[0], row[1], row[-1]) for row in figure.rows] == [
        ("2025", "1", f"{RCAT_2025:,}"),
        ("2026", "3", f"{2 * RCAT_2026:,}"),
    ]
    this_year = [each.perils for each in filed if each.year == 2026]
    uplifts = {each.name: each[1:] for each in statewide.uplifts(this_year)}
    assert len(uplifts) == 4
    # From 40 million each, to 44 and to 60.
    assert uplifts["Hurricane, +50% frequency"] == pytest.approx((2, 80e6, 104e6, 0.3, 0.3, 0.5))
    assert statewide.models_in_use(this_year).rows == [
        ("RMS (Moody's)", [2, 2, 2, 2]),
        ("AIR (Verisk)", [0, 1, 0, 0]),
    ]
    assert statewide.exemptions_claimed(this_year).rows == [("no exposure", [1, 1, 1, 1])]


def test_a_state_with_no_filings_says_so(people, client_for):
    assert "No filing has been submitted" in client_for(people.reviewer).get("/desk/state/").text

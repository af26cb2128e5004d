import math
import warnings
from dataclasses import replace

import pytest

from rbccalc.errors import InputError
from rbccalc.mortality import basis as module
from rbccalc.mortality.tables import Tables
from tests.support.mortality import needs_studies, run_of, xtbml

pytestmark = needs_studies


def soa(table_id, part=0):
    """A published table as pymort's own parser reads it."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from pymort import MortXML

        return MortXML.from_id(table_id).Tables[part].Values["vals"]


def test_a_select_rate_is_improved_three_years_and_then_goes_ultimate():
    rates = run_of("female,preferred,whole,64,24,1000,1,", years=2).basis.rates[0]
    scale = soa(2584)
    assert rates[0] == pytest.approx(soa(3345)[40, 25] * (1 - scale[64]) ** 3)
    assert rates[1] == pytest.approx(soa(3345, 1)[65] * (1 - scale[65]) ** 4)


def test_a_group_rate_is_made_yearly_interpolated_and_improved():
    basis = run_of("male,,group,45,,1000,1,").basis
    monthly = soa(1473, 1)
    yearly = 12 * math.exp(0.4 * math.log(monthly[42]) + 0.6 * math.log(monthly[47]))
    rate = yearly * (1 - soa(2583)[45]) ** 15
    assert basis.rates[0, 0] == pytest.approx(rate)
    assert basis.nar == pytest.approx(1000 * (1 - rate / 2))
    assert basis.lapses[0].tolist() == [0.08] * 5


def test_the_end_of_the_level_term():
    basis = run_of("male,residual,term10,50,8,1000,1,0.01").basis
    assert basis.rates[0] == pytest.approx([0.01, 0.01, 0.025, 0.02, 0.02])
    assert basis.lapses[0] == pytest.approx([soa(2066)[9], 0.6, 0.3, 0.1, 0.1])
    assert basis.at_risk[0, 0] < 1
    assert basis.at_risk[0, 1:].tolist() == [1] * 4


@pytest.mark.parametrize(
    ("row", "table_id", "interest", "term"),
    [
        ("male,residual-smoker,whole", 3293, 0.035, 81),
        ("female,super-preferred,ul", 3292, 0.035, 81),
        ("female,preferred-smoker,term20", 3307, 0.045, 20),
    ],
)
def test_reserves_match_the_retrospective_formula(row, table_id, interest, term):
    select, ultimate = soa(table_id), soa(table_id, 1)
    rates = [select[40, n + 1] if n < 25 else ultimate[40 + n] for n in range(term)]
    alive = [math.prod(1 - q for q in rates[:n]) / (1 + interest) ** n for n in range(term)]
    claims = [each * q / (1 + interest) for each, q in zip(alive, rates, strict=True)]
    premium = sum(claims) / sum(alive)
    reserve = [(premium * sum(alive[:n]) - sum(claims[:n])) / alive[n] for n in (12, 13)]
    basis = run_of(f"{row},52,12,1000,1,").basis
    assert basis.nar == pytest.approx(1000 * (1 - reserve[0]))
    assert basis.at_risk[0, 0] == pytest.approx(1 - reserve[1])


def test_best_estimate_claims_by_hand_with_a_retention():
    rows = ("male,,group,40,,500000,10,0.1", "male,,group,40,,20000,50,0.1")
    basis = run_of(*rows, retention=100_000, years=2).basis
    assert basis.nar == pytest.approx(2_000_000 * 0.95)
    assert basis.expected_claims() == pytest.approx([190_000, 190_000 * 0.9 * 0.92])


def test_an_own_group_table_is_not_brought_up_to_date():
    own = {
        "group": ("g.xml", xtbml({20: 0.01, 90: 0.01})),
        "improvement": ("i.xml", xtbml({0: 0.1, 120: 0.1}, content="Projection Scale")),
    }
    run = replace(run_of("male,,group,40,,1000,1,", years=2), tables=Tables(own))
    assert run.basis.rates[0] == pytest.approx([0.01 * 0.9**3, 0.01 * 0.9**4])


def test_the_youngest_and_oldest_lives_get_usable_rates():
    rows = ("male,3,whole,0,0,1000,4,", "male,3,ul,120,120,1000,1,", "male,,group,95,,1000,2,")
    basis = run_of(*rows, years=30).basis
    assert ((basis.rates > 0) & (basis.rates <= 1)).all()
    assert ((basis.at_risk > 0) & (basis.at_risk <= 1)).all()
    assert basis.outside_tables == 6


def test_too_many_cohorts_are_refused(monkeypatch):
    monkeypatch.setattr(module, "MOST_COHORTS", 2)
    rows = [f"male,,group,40,,{face},1," for face in (1000, 2000, 3000)]
    assert run_of(*rows, retention=2000).draws
    with pytest.raises(InputError, match="3 different cohorts"):
        _ = run_of(*rows).draws

import numpy as np
import pytest

from rbccalc.catloss.curves import rank_years
from rbccalc.catloss.extract import extract
from rbccalc.catloss.output import open_output
from rbccalc.catloss.terms import Answers
from tests.support.model_output import PIWIND, needs_piwind, oasis_curve


def test_rank_k_of_n_years_is_the_loss_at_n_over_k():
    curve = rank_years(np.array([10.0, 40, 20, 30]), 1000)
    assert [curve.at(period) for period in (1000, 500, 250)] == [40, 30, 10]


def test_between_ranks_is_linear_in_return_period_and_not_numpys_quantile():
    annual = np.array([900.0, 300, 100])
    # Ranks 1 and 2 of 750 years stand at 750 and 375, and 500 is a third of the way up.
    assert rank_years(annual, 750).at(500) == pytest.approx(500)
    assert np.quantile(np.pad(annual, (0, 747)), 1 - 1 / 500) < 300


def test_the_answer_is_zero_where_the_lower_loss_is_zero():
    assert rank_years(np.array([900.0, 0]), 750).at(500) == 0


def test_nothing_is_extrapolated_beyond_the_years_simulated():
    curve = rank_years(np.array([5.0, 4]), 500)
    assert (curve.at(500), curve.at(501)) == (5, None)


def test_years_with_no_loss_at_all_give_zero():
    curve = rank_years(np.array([]), 500)
    assert (curve.at(100), curve.at(1000)) == (0, None)


def test_a_weighted_year_stands_at_the_inverse_of_the_weight_down_to_it():
    curve = rank_years(np.array([50.0, 90, 70]), 100, np.array([0.01, 0.002, 0.008]))
    assert [curve.at(period) for period in (500, 100, 50)] == [90, 70, 50]
    assert curve.at(1000) is None


@needs_piwind
@pytest.mark.parametrize("perspective", ["gul", "il", "ri"])
@pytest.mark.parametrize("basis", ["aep", "oep"])
def test_every_full_uncertainty_loss_of_oasis_is_reproduced(perspective, basis):
    output = open_output(PIWIND / f"{perspective}_S1_splt.csv", "splt.csv")
    curve = extract(output, "gross", Answers(years=1000, samples=10)).curve(basis)
    expected = oasis_curve(perspective, basis)
    assert len(expected) > 10
    assert {period: curve.at(period) for period in expected} == pytest.approx(expected, abs=1)

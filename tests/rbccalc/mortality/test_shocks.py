"""Each risk alone, over one year, against its closed form."""

import math
from statistics import NormalDist

import numpy as np
import pytest

from rbccalc.mortality import Assumptions, run_model
from rbccalc.mortality.shocks import draw_shocks
from tests.support.mortality import needs_studies, run_of

pytestmark = needs_studies

Z = NormalDist().inv_cdf(0.95)
# With no load, a year's factor is 1,000 × the excess rate, discounted at 3.5% × (1 - 21%).
PER_THOUSAND = 1000 / (1 + 0.035 * 0.79)
# The report's covariance of yearly improvement: males young, middle and old, then females.
COVARIANCE = 1e-5 * np.array(
    [
        [85, 18, 16, 50, 15, 12],
        [18, 23, 27, 16, 17, 24],
        [16, 27, 50, 18, 25, 48],
        [50, 16, 18, 55, 19, 19],
        [15, 17, 25, 19, 19, 27],
        [12, 24, 48, 19, 27, 56],
    ]
)


def factor(risk, lives=10_000, q=0.002, sex="male", age=50, **changes):
    given = {"years": 1, "load": 0, "scenarios": 100_000} | changes
    return run_model(run_of(f"{sex},,group,{age},,1000,{lives},{q}", risks=[risk], **given)).factor


def test_volatility():
    # For 10,000 lives at 0.002, P(27 or fewer) is 0.9477 and P(28 or fewer) is 0.9658.
    assert factor("volatility") == pytest.approx(PER_THOUSAND * (28 - 20) / 10_000)


@pytest.mark.parametrize("lives", [10_000, 1_000_000])
def test_level(lives):
    sampling = math.sqrt(0.002 * 0.998 / (lives * 5)) / 0.002
    deviation = math.hypot(sampling, 0.022 / math.sqrt(5))
    assert factor("level", lives) == pytest.approx(PER_THOUSAND * 0.002 * Z * deviation, rel=0.015)


@pytest.mark.parametrize(
    ("sex", "age", "deviation"),
    [
        ("male", 43, 0.02921),
        ("male", 44, math.hypot(0.00632, 0.01375)),  # 45 by the year's end
        ("male", 79, math.hypot(0.00537, 0.01708, 0.01321)),
        ("female", 30, math.hypot(0.01715, 0.00375, 0.00168, 0.01545)),
        ("female", 78, math.hypot(0.00528, 0.00976, 0.00386, 0.00384, 0.00644)),
        ("female", 85, math.hypot(0.00396, 0.01583, 0.0139, 0.0025, 0.00445, 0.00841)),
    ],
)
def test_trend_holds_four_draws_in_the_first_year(sex, age, deviation):
    expected = PER_THOUSAND * 0.002 * math.expm1(Z * deviation * math.sqrt(4))
    assert factor("trend", sex=sex, age=age) == pytest.approx(expected, rel=0.015)


@pytest.mark.parametrize(
    ("others", "percentile", "extra_rate"),
    [
        ({"terrorism_chance": 0, "sustained_chance": 0}, 0.9975, 0.0015),
        ({"terrorism_chance": 0, "sustained_chance": 0}, 0.9875, 0.00055),
        ({"terrorism_chance": 0, "sustained_chance": 0}, 0.96, 0),
        ({"pandemic_chances": (0,) * 7, "sustained_chance": 0}, 0.955, 0.00005),
        ({"pandemic_chances": (0,) * 7, "sustained_chance": 0}, 0.945, 0),
        ({"pandemic_chances": (0,) * 7, "terrorism_chance": 0}, 0.98, 0.002 * 0.05),
        ({"pandemic_chances": (0,) * 7, "terrorism_chance": 0}, 0.97, 0),
        # Together, about 2.7% of years add more than 0.0001 and 5.5% add that or more.
        ({}, 0.95, 0.0001),
    ],
)
def test_catastrophes(others, percentile, extra_rate):
    found = factor("catastrophe", percentile=percentile, **others)
    assert found == pytest.approx(PER_THOUSAND * extra_rate, abs=1e-9)


def test_no_risk_needs_no_capital():
    assert run_model(run_of("male,residual,whole,60,10,1000,500,", risks=[])).factor == 0


def test_trend_steps_have_the_reports_covariance_and_accumulate():
    trend = draw_shocks(Assumptions(), ["trend"], 0, 0, 100_000).trend
    assert np.cov(trend[3] - trend[2]) == pytest.approx(COVARIANCE, abs=1.5e-5)
    assert np.cov(trend[4]) == pytest.approx(8 * COVARIANCE, abs=8 * 1.5e-5)


def test_a_sustained_event_strikes_once_and_lasts_ten_years():
    active = draw_shocks(Assumptions(years=30), ["catastrophe"], 0, 0, 50_000).sustained > 0
    assert active[4].mean() == pytest.approx(1 - 0.975**5, abs=0.005)
    assert (np.diff(active.astype(int), axis=0, prepend=0) == 1).sum(axis=0).max() == 1
    begun_by_year_20 = active[:20].any(axis=0)
    assert set(active[:, begun_by_year_20].sum(axis=0)) == {10}

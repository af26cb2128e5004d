import numpy as np
import pytest

from rbccalc.mortality.capital import Result
from tests.support.mortality import needs_studies, run_of

pytestmark = needs_studies


def valued(claims, **changes):
    """$1,000,000 at risk at q = 0.01, so best-estimate claims are 10,000, then 9,900, and so on."""
    claims = np.array(claims, dtype=float)
    given = {"years": len(claims), "group_reserve": 0, "group_lapses": (0,)} | changes
    run = run_of("male,,group,40,,1000,1000,0.01", **given)
    return Result(run.basis, run.assumptions, claims)


def test_the_factor_by_hand():
    result = valued([[12_500], [11_395]], discount=0.125, tax=0.2)
    # Loaded claims are 10,500 and 10,395. The losses of 2,000 and 1,000 are discounted at 10%.
    capital = 1600 / 1.1 + 800 / 1.1**2
    assert result.capital == pytest.approx(capital)
    assert result.factor == pytest.approx(capital / 1000 / 0.8)


def test_a_later_gain_never_offsets_an_earlier_loss():
    result = valued([[11_000, 9000, 9000], [0, 11_400, 9000]], load=0, discount=0)
    assert result.scenario_factors == pytest.approx([1, 0.5, 0])


def test_the_percentile_and_its_interval_are_ranked_scenarios():
    losses = np.random.default_rng(1).permutation(np.arange(1, 10_001))
    result = valued([10_000 + 1000 * losses], load=0, discount=0)
    assert result.factor == pytest.approx(9500)
    # 9,500 less and plus 1.96 × √(10,000 × 0.95 × 0.05), which is 42.7.
    assert result.interval == pytest.approx((9458, 9544))


def test_the_interval_holds_the_true_percentile_95_times_in_100():
    one, random = valued([[0]], load=0, discount=0), np.random.default_rng(2)
    samples = (10_000 + 1000 * random.random((1, 2000)) for _ in range(1000))
    intervals = [Result(one.basis, one.assumptions, claims).interval for claims in samples]
    assert 930 <= sum(low <= 0.95 <= high for low, high in intervals) <= 975


def test_the_equivalent_increase_includes_the_load():
    assert valued([[12_200]]).equivalent_increase == pytest.approx(0.22)
    assert valued([[10_400]]).equivalent_increase is None

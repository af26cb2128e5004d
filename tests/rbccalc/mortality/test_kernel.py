import math

import numpy as np
import pytest

from rbccalc.mortality import Assumptions, Run, StandardBlock, run_model
from tests.support.mortality import ks_distance, ks_limit, literal_claims, needs_studies, run_of

pytestmark = needs_studies

EVERY_RISK = ("volatility", "level", "trend", "catastrophe")


def binomial_mass(lives, chance, deaths):
    ways = math.lgamma(lives + 1) - math.lgamma(deaths + 1) - math.lgamma(lives - deaths + 1)
    return math.exp(ways + deaths * math.log(chance) + (lives - deaths) * math.log1p(-chance))


def deaths_of(lives, chance, **assumptions):
    """With a face of 1 and no reserve, claims count deaths."""
    run = run_of(f"male,,group,40,,1,{lives},{chance}", group_reserve=0, **assumptions)
    return run_model(run).claims


@pytest.mark.parametrize(
    ("lives", "chance"),
    [
        (1, 0.01),
        (40, 0.002),
        (1000, 0.004),
        (480, 0.2499),  # at both limits of inversion
        (60_000, 0.002),
        (61_000, 0.002),  # the first for rejection
        (41, 0.26),
        (12, 0.4),
        (30, 0.9),
        (500, 0.7),
        (10**9, 0.00001),
    ],
)
def test_one_years_deaths_are_binomial(lives, chance):
    count = 100_000
    deaths = deaths_of(lives, chance, years=1, scenarios=count)[0].astype(int)
    exact = np.cumsum([binomial_mass(lives, chance, n) for n in range(deaths.max() + 1)])
    drawn = np.cumsum(np.bincount(deaths)) / count
    assert np.abs(drawn - exact).max() < 1.95 / math.sqrt(count)  # Kolmogorov's 0.1% point
    assert deaths.var() == pytest.approx(lives * chance * (1 - chance), rel=0.1)


def test_certain_and_impossible_deaths():
    assert deaths_of(7, 1, years=2, scenarios=50).tolist() == [[7] * 50, [0] * 50]
    assert not deaths_of(7, 0, years=2, scenarios=50).any()


def test_deaths_over_years_with_lapses_are_multinomial():
    deaths = deaths_of(50, 0.1, years=3, scenarios=100_000, group_lapses=(0.3,))
    chances = 0.1 * np.array([1, 0.9 * 0.7, (0.9 * 0.7) ** 2])
    assert deaths.mean(axis=1) == pytest.approx(50 * chances, rel=0.01)
    covariance = 50 * (np.diag(chances) - np.outer(chances, chances))
    assert np.cov(deaths) == pytest.approx(covariance, abs=0.06)


def test_cohorts_die_independently():
    rows = [f"male,,group,40,,{1000 + n},1,0.2" for n in range(100)]
    claims = run_model(run_of(*rows, years=1, scenarios=50_000, group_reserve=0)).claims[0]
    variance = sum((1000 + n) ** 2 * 0.2 * 0.8 for n in range(100))
    assert claims.var() == pytest.approx(variance, rel=0.03)


def mixed_block(**assumptions):
    return run_of(
        "male,residual,term10,55,8,250000,400,",
        "male,residual,term10,55,8,50000,3000,",
        "female,preferred,term20,43,17,500000,9000,",
        "male,residual-smoker,whole,78,30,40000,2500,",
        "female,residual,ul,97,25,100000,60,",
        "female,,group,60,,30000,80000,",
        risks=EVERY_RISK,
        **assumptions,
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda seed: mixed_block(years=12, scenarios=20_000, seed=seed),
        lambda seed: Run(StandardBlock("group", "large"), Assumptions(seed=seed)),
        lambda seed: Run(
            StandardBlock("individual", "small"), Assumptions(years=3, scenarios=2500, seed=seed)
        ),
    ],
    ids=["mixed", "group large", "individual small"],
)
def test_the_engine_has_the_distribution_of_the_literal_model(make):
    fast, literal = run_model(make(1)), literal_claims(make(2))
    pairs = [
        (fast.claims[0], literal[0]),
        (fast.claims[-1], literal[-1]),
        (fast.claims.sum(axis=0), literal.sum(axis=0)),
        (fast.accumulated(fast.claims).max(axis=0), fast.accumulated(literal).max(axis=0)),
    ]
    for ours, theirs in pairs:
        assert ks_distance(ours, theirs) < ks_limit(ours, theirs)


def test_that_comparison_notices_a_one_percent_error():
    wrong = run_model(mixed_block(scenarios=20_000, level_mean=0.01)).claims.sum(axis=0)
    literal = literal_claims(mixed_block(scenarios=20_000)).sum(axis=0)
    assert ks_distance(wrong, literal) > ks_limit(wrong, literal)

from itertools import permutations

import pytest

from rbccalc.mortality import Run, StandardBlock
from rbccalc.mortality.attribution import attribute, attribution_runs

SIZES = {"volatility": 4, "level": 3, "trend": 2, "catastrophe": 1}


def factor_of(risks):
    return max(sum(SIZES[risk] ** 2 for risk in risks) ** 0.5 - 1.5, 0)


def test_a_risks_part_is_its_average_addition_over_all_24_orders():
    run = Run(StandardBlock("group", "small"))
    rows = attribute(run, {each: factor_of(each.risks) for each in attribution_runs(run)})
    expected = dict.fromkeys(SIZES, 0)
    for order in permutations(SIZES):
        for place, risk in enumerate(order):
            expected[risk] += (factor_of(order[: place + 1]) - factor_of(order[:place])) / 24
    assert {row["risk"]: row["contribution"] for row in rows} == pytest.approx(expected)
    assert sum(row["share"] for row in rows) == pytest.approx(1)
    assert (rows[0]["alone"], rows[0]["without"]) == pytest.approx((2.5, 14**0.5 - 1.5))

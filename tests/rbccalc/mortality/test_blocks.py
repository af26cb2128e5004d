import numpy as np
import pytest

from rbccalc.mortality import Assumptions, StandardBlock
from rbccalc.mortality.blocks import individual_mix


def shares(block, column):
    values = getattr(block, column)
    totals = [block.policies[values == value].sum() for value in np.unique(values)]
    return 100 * np.array(totals) / block.policies.sum()


def test_the_two_mixes_make_the_reports_8748_cohorts():
    kinds = ("individual", "group", "combined")
    sizes = [len(StandardBlock(kind, "large").in_force(Assumptions())) for kind in kinds]
    assert sizes == [8640, 108, 8748]


@pytest.mark.parametrize(
    ("size", "policies", "rounding"), [("small", 10**4, 0.7), ("large", 10**6, 0.02)]
)
def test_a_block_keeps_the_printed_shares(size, policies, rounding):
    block = StandardBlock("individual", size).in_force(Assumptions())
    assert block.policies.sum() == policies
    printed = {
        "age": np.array([7, 16, 29, 28, 15, 6]) / 1.01,
        "product": [25, 25, 35, 15],
        "sex": [55, 45],
        "risk_class": [35, 20, 33, 5, 7],
        "face": [19, 11, 14, 26, 17, 8, 4, 0.7, 0.3],
    }
    for column, expected in printed.items():
        assert shares(block, column) == pytest.approx(expected, abs=rounding), column
    assert (block.age - block.duration).min() == 20
    group = StandardBlock("group", size).in_force(Assumptions())
    assert shares(group, "age") == pytest.approx([11, 24, 29, 25, 10, 1], abs=0.02)


def test_raking_keeps_the_odds_of_term():
    mix = individual_mix(Assumptions()).sum(axis=(3, 4, 5))
    log_odds = np.log(mix[:, :2].sum(axis=1) / mix[:, 2:].sum(axis=1))
    assert np.diff(log_odds, axis=0) == pytest.approx(-0.5)
    assert np.diff(log_odds, axis=1) == pytest.approx(0.5)


def test_a_slice_fills_the_whole_block():
    block = StandardBlock("individual", "medium", ("age", 5)).in_force(Assumptions())
    assert block.policies[block.age == 75].sum() == block.policies.sum() == 100_000

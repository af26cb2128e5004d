from decimal import Decimal

import pytest

from rbccalc.capital import LineEntry
from rbccalc.capital.underwriting import (
    company_factor,
    excess_growth,
    line_charge,
    mean_loss_ratio,
    underwriting_charge,
)


def entry(line="HF", amount=1000, **figures):
    figures = {"factor": "0.5", "investment": "0.8", **figures}
    numbers = {name: None if value is None else Decimal(value) for name, value in figures.items()}
    return LineEntry(line, None if amount is None else Decimal(amount), **numbers)


@pytest.mark.parametrize(
    ("risk", "company", "expected"),
    [
        ("reserve", None, "0.5"),
        ("reserve", "1", "0.375"),
        ("reserve", "9", "0.75"),
        ("premium", "9", "0.625"),
    ],
)
def test_own_experience_moves_the_factor_halfway_up_to_its_cap(risk, company, expected):
    assert company_factor(risk, entry(industry="2", company=company)) == Decimal(expected)


def test_each_loss_ratio_is_capped_before_the_mean():
    assert mean_loss_ratio([Decimal("0.5")] * 9 + [Decimal(12)]) == Decimal("0.75")


def test_loss_sensitive_shares_reduce_the_charge():
    sensitive = entry(direct_sensitive="0.5", assumed_sensitive="0.2")
    # (1.5 x 0.8 - 1) x 1000 = 200, less 15% and 3%.
    assert line_charge("reserve", sensitive, None).charge == 164


def test_premium_charge_adds_expenses_and_is_never_negative():
    assert line_charge("premium", entry(factor="1"), Decimal("0.3")).charge == 100
    assert line_charge("premium", entry(factor="1"), Decimal("0.1")).charge == 0


def test_a_negative_amount_is_no_exposure_even_at_a_negative_rate():
    lines = [entry(), entry("PPA", -900, factor="0.1")]
    result = underwriting_charge("reserve", lines)
    assert (result.concentration, result.total) == (1, 200)


@pytest.mark.parametrize(
    ("premiums", "expected"),
    [
        ([], "0"),
        ([100], "0"),
        ([100, 105], "0"),
        ([100, 120], "0.1"),
        ([100, 200, 200, 280], "0.1666667"),
        ([1, 100, 110, 121, 133.1], "0"),
        ([0, 0, 50], "0.3"),
    ],
)
def test_excess_growth(premiums, expected):
    assert round(excess_growth([Decimal(str(premium)) for premium in premiums]), 7) == Decimal(
        expected
    )


def test_growth_and_the_transfer_are_added_after_concentration():
    lines = [entry(amount=3000), entry("PPA")]
    # 800 x (0.7 + 0.3 x 0.75) + 0.45 x 0.1 x 4000 + 7
    assert (
        underwriting_charge("reserve", lines, growth=Decimal("0.1"), transferred=Decimal(7)).total
        == 927
    )
    # (0.4 + 0.7 - 1) x 4000 x 0.925 + 0.225 x 0.1 x 4000
    assert (
        underwriting_charge(
            "premium", lines, growth=Decimal("0.1"), expense_ratio=Decimal("0.7")
        ).total
        == 460
    )


@pytest.mark.parametrize(
    "gap", [{"amount": None}, {"factor": None}, {"investment": None}, {"company": "1.1"}]
)
def test_one_unfinished_line_leaves_the_total_unknown(gap):
    assert underwriting_charge("reserve", [entry(), entry("PPA", **gap)]).total is None


def test_premium_risk_is_unknown_without_an_expense_ratio():
    assert underwriting_charge("premium", [entry()]).total is None

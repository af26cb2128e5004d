from dataclasses import replace
from decimal import Decimal

import pytest

from rbccalc.capital import LineEntry, Worksheet, bundled_set, capital_position
from rbccalc.capital.display import ratio_text

# 300, 400 and 1,200 combine to exactly 1,300, so C is 2,000.
CHARGES = {"r0": 700, "r1": 300, "r2": 400, "r3": 0, "r4": 1200, "r5": 0, "rcat": 0}


def position(year=2017, **figures):
    numbers = {k: None if v is None else Decimal(str(v)) for k, v in {**CHARGES, **figures}.items()}
    return capital_position(Worksheet(year, **numbers))


@pytest.mark.parametrize(
    ("year", "offset", "operational", "acl"),
    [(2017, 0, 0, 1000), (2018, 0, 60, 1030), (2026, 20, 40, 1020), (2026, 99, 0, 1000)],
)
def test_operational_risk(year, offset, operational, acl):
    result = position(year, operational_offset=offset)
    assert (result.after_covariance, result.operational, result.acl) == (2000, operational, acl)


@pytest.mark.parametrize(
    ("capital", "combined", "level", "room"),
    [
        (-5, None, "mandatory", None),
        (699, None, "mandatory", None),
        (700, None, "authorized", ("mandatory", 0)),
        (999, None, "authorized", ("mandatory", 299)),
        (1000, None, "regulatory", ("authorized", 0)),
        (1500, None, "company", ("regulatory", 0)),
        (1999, 0.9, "company", ("regulatory", 499)),
        (2000, 1.2, "none", ("company", 0)),
        (2000, 1.201, "company", ("regulatory", 500)),
        (2999, 1.201, "company", ("regulatory", 1499)),
        (2500, None, None, None),
        (3000, None, "none", ("company", 1000)),
        (3100, 1.201, "none", ("company", 100)),
    ],
)
def test_action_level_and_room_on_an_acl_of_1000(capital, combined, level, room):
    result = position(total_adjusted_capital=capital, combined_ratio=combined)
    assert result.action_level == level
    assert (result.room and (result.room.level, result.room.amount)) == room


@pytest.mark.parametrize("charge", CHARGES)
def test_an_omitted_charge_is_unknown_not_zero(charge):
    result = position(total_adjusted_capital=5000, **{charge: None})
    assert (result.after_covariance, result.acl, result.ratio, result.action_level) == (None,) * 4


def test_no_risk_at_all_has_no_ratio():
    result = position(total_adjusted_capital=5, **dict.fromkeys(CHARGES, 0))
    assert (result.acl, result.ratio, result.action_level) == (0, None, None)


def test_informational_perils_give_a_second_ratio():
    result = position(r4=0, rcat_informational=1200, total_adjusted_capital=3000)
    assert (result.ratio, result.informational.ratio) == (5, 3)


def test_a_line_that_the_set_lacks_becomes_unknown():
    factors = bundled_set("scenario-1")
    sheet = Worksheet(2026, reserves=(LineEntry("HF", Decimal(1_000_000), Decimal(9), Decimal(1)),))
    assert capital_position(sheet.with_factors(factors)).r4 == 137_794  # 1.213 x 0.938 - 1
    assert capital_position(sheet.with_factors(replace(factors, lines={}))).r4 is None


def test_a_ratio_is_never_shown_above_a_threshold_it_misses():
    assert (ratio_text(Decimal("1.9997")), ratio_text(Decimal(12))) == ("199.9%", "1,200.0%")

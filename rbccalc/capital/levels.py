"""Action levels, the trend test, and the room left before the next level."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

ActionLevel = Literal["none", "company", "regulatory", "authorized", "mandatory"]

LEVEL_NAMES: dict[ActionLevel, str] = {
    "none": "No action",
    "company": "Company action level",
    "regulatory": "Regulatory action level",
    "authorized": "Authorized control level",
    "mandatory": "Mandatory control level",
}
# A level applies under its ratio. The gravest comes first.
THRESHOLDS: dict[ActionLevel, Decimal] = {
    "mandatory": Decimal("0.7"),
    "authorized": Decimal(1),
    "regulatory": Decimal("1.5"),
    "company": Decimal(2),
}
TREND_TEST_RATIO = Decimal(3)
TREND_TEST_COMBINED_RATIO = Decimal("1.2")


@dataclass(frozen=True)
class Room:
    """The capital that can be lost, with ACL unchanged, before `level` begins under `threshold`."""

    level: ActionLevel
    threshold: Decimal
    amount: Decimal


def in_trend_test_range(ratio: Decimal) -> bool:
    return THRESHOLDS["company"] <= ratio < TREND_TEST_RATIO


def action_level(ratio: Decimal, combined_ratio: Decimal | None) -> ActionLevel | None:
    """None where the trend test would decide and the combined ratio is not known."""
    if in_trend_test_range(ratio):
        if combined_ratio is None:
            return None
        return "company" if combined_ratio > TREND_TEST_COMBINED_RATIO else "none"
    return next((level for level, under in THRESHOLDS.items() if ratio < under), "none")


def room_to_next_level(
    capital: Decimal, acl: Decimal, combined_ratio: Decimal | None
) -> Room | None:
    """None at the mandatory control level, or where the present level is not known."""
    level = action_level(capital / acl, combined_ratio)
    if level is None or level == "mandatory":
        return None
    levels = list(LEVEL_NAMES)
    following = levels[levels.index(level) + 1]
    trending = combined_ratio is not None and combined_ratio > TREND_TEST_COMBINED_RATIO
    threshold = TREND_TEST_RATIO if following == "company" and trending else THRESHOLDS[following]
    return Room(following, threshold, capital - threshold * acl)

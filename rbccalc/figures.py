"""Rounding and wording that more than one calculation needs."""

from decimal import ROUND_HALF_UP, Decimal


def whole_dollars(amount: Decimal) -> int:
    """Half a dollar rounds away from zero, as in a spreadsheet."""
    return int(amount.to_integral_value(ROUND_HALF_UP))


def short_percent(share: float) -> str:
    """A setting such as 0.875 as 87.5%, to at most six significant figures."""
    return f"{share * 100:g}%"

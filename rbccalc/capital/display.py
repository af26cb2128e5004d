"""How the worksheet's figures are rounded for showing. Nothing is computed from these."""

from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal


def whole_dollars(amount: Decimal) -> int:
    return int(amount.to_integral_value(ROUND_HALF_UP))


def ratio_text(ratio: Decimal) -> str:
    """Rounded down, so that 199.97% is never shown as the 200.0% that it fails to reach."""
    return f"{(ratio * 1000).to_integral_value(ROUND_FLOOR) / 10:,.1f}%"

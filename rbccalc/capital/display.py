"""How the worksheet's figures are rounded for showing. Nothing is computed from these."""

from decimal import ROUND_FLOOR, ROUND_HALF_UP, Decimal


def whole_dollars(amount: Decimal) -> int:
    return int(amount.to_integral_value(ROUND_HALF_UP))


def ratio_rounded_down(ratio: Decimal) -> Decimal:
    """To 0.1%, so that 199.97% is never shown as the 200.0% that it fails to reach."""
    return ratio.scaleb(3).to_integral_value(ROUND_FLOOR).scaleb(-3)


def ratio_text(ratio: Decimal) -> str:
    return f"{ratio_rounded_down(ratio).scaleb(2):,.1f}%"

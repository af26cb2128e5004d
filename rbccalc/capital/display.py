"""How the RBC ratio is rounded for showing. Nothing is computed from these."""

from decimal import ROUND_FLOOR, Decimal


def ratio_rounded_down(ratio: Decimal) -> Decimal:
    """To 0.1%, so that 199.97% is never shown as the 200.0% that it fails to reach."""
    return ratio.scaleb(3).to_integral_value(ROUND_FLOOR).scaleb(-3)


def ratio_text(ratio: Decimal) -> str:
    return f"{ratio_rounded_down(ratio).scaleb(2):,.1f}%"

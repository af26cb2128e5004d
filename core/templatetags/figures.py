"""Filters for figures, available in every template."""

from decimal import ROUND_HALF_UP, Context, Decimal

from django import template

register = template.Library()

Figure = int | float | Decimal | str | None
UNKNOWN = "unknown"
WIDE = Context(prec=400, rounding=ROUND_HALF_UP)


def _shown(value: Figure, places: int, scale: int = 1, unit: str = "") -> str:
    if value is None or value == "":
        return UNKNOWN
    number = Decimal(str(value))
    if not number.is_finite():
        return UNKNOWN
    rounded = WIDE.quantize(WIDE.multiply(number, scale), Decimal(1).scaleb(-int(places)))
    return f"{rounded:z,f}{unit}"


@register.filter
def amount(value: Figure, places: int = 0) -> str:
    """1234567.5 as 1,234,568. A missing figure is never shown as zero."""
    return _shown(value, places)


@register.filter
def percent(value: Figure, places: int = 1) -> str:
    """The ratio 0.1234 as 12.3%."""
    return _shown(value, places, scale=100, unit="%")

"""Changes, shown with their sign."""

from django import template

from core.templatetags.figures import amount, percent

register = template.Library()


@register.filter
def signed_amount(value: int | None) -> str:
    return _signed(amount(value), value)


@register.filter
def signed_percent(value: float | None) -> str:
    """Nothing where there is no base to compare with."""
    return "" if value is None else _signed(percent(value), value)


def _signed(shown: str, value: float | None) -> str:
    return f"+{shown}" if value and value > 0 else shown

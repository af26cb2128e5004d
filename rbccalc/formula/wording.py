"""Putting values and lists into words."""

from collections.abc import Iterable
from datetime import date
from decimal import ROUND_HALF_UP, Decimal

from rbccalc.formula.layout import Cell, Kind, Value


def join(words: Iterable[object], last: str = "and") -> str:
    *rest, final = map(str, words)
    return f"{', '.join(rest)} {last} {final}" if rest else final


def show(cell: Cell, value: Value | None) -> str:
    """A value as people read it. What it gives for an entered cell parses back to that value."""
    if value is None:
        return "unknown" if cell.computed else ""
    if isinstance(value, int):
        return f"{value:,}"
    if cell.kind is Kind.DATE:
        day = date.fromisoformat(value)
        return f"{day.month:02}/{day.day:02}/{day.year:04}"
    if cell.kind is Kind.RATIO:
        return _show_ratio(cell, Decimal(value))
    return value


def _show_ratio(cell: Cell, ratio: Decimal) -> str:
    # Factors are published to three places, so 0.23 is padded to line up with them.
    if cell.computed or (not cell.percent and len(f"{ratio:f}".partition(".")[2]) < 3):
        ratio = ratio.quantize(Decimal("0.001"), ROUND_HALF_UP)
    if not cell.percent:
        return f"{ratio:f}"
    # An entry is not grouped, because 1,250% would not read back: the comma could be a point.
    return f"{ratio.scaleb(2):,f}%" if cell.computed else f"{ratio.scaleb(2):f}%"

"""Short labels for numbers, and fitting text into a width."""

import unicodedata
from collections.abc import Callable

Format = Callable[[float], str]

MINUS = "−"
_UNITS = ((1e12, "T"), (1e9, "B"), (1e6, "M"), (1e3, "K"))
_NARROW = frozenset(" .,:;'|!()-/ijlftrI")
_WIDE = frozenset("mwMW%@…")


def plain(value: float) -> str:
    """1,250 or 0.035."""
    digits = f"{abs(value):,.6f}".rstrip("0").rstrip(".")
    return (MINUS if value < 0 and digits != "0" else "") + digits


def compact(value: float) -> str:
    """1.25M, to four significant figures."""
    value = float(f"{value:.4g}")
    for size, unit in _UNITS:
        if abs(value) >= size:
            return plain(value / size) + unit
    return plain(value)


def money(value: float) -> str:
    """$1.25M or −$300K."""
    return f"{MINUS if value < 0 else ''}${compact(abs(value))}"


def percent(value: float) -> str:
    """0.125 as 12.5%."""
    return compact(value * 100) + "%"


def text_width(text: str, size: float) -> float:
    """An estimate for DejaVu Sans, which is wider than the fonts that stand in for it."""
    return size * sum(map(_character_width, text))


def shorten(text: str, width: float, size: float) -> str:
    if text_width(text, size) <= width:
        return text
    room = width / size - _character_width("…")
    kept = ""
    for character in text:
        room -= _character_width(character)
        if room < 0:
            break
        kept += character
    return kept.rstrip() + "…"


def _character_width(character: str) -> float:
    if character in _NARROW:
        return 0.35
    if character in _WIDE or unicodedata.east_asian_width(character) in "WF":
        return 1.0
    return 0.72 if character.isupper() else 0.63

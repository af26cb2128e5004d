"""Reads a capital worksheet from JSON, naming every key or value that cannot be used."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from difflib import get_close_matches
from functools import partial
from typing import Any, TypeVar

from rbccalc.capital import limits
from rbccalc.capital.factors import FactorSet, Risk, bundled_set
from rbccalc.capital.lines import parse_line
from rbccalc.capital.underwriting import LOSS_RATIO_YEARS, LineEntry, mean_loss_ratio
from rbccalc.capital.worksheet import FIRST_YEAR, Worksheet
from rbccalc.errors import InputError
from rbccalc.tabular.values import as_text, is_blank, parse_number, parse_ratio, quoted

T = TypeVar("T")
Parser = Callable[[object], Any]
LAST_YEAR = 2099
LISTS: dict[str, tuple[Risk, str]] = {"reserves": ("reserve", "r4"), "premiums": ("premium", "r5")}


def _charge(raw: object) -> Decimal:
    return limits.CHARGE.checked(parse_number(raw))


def _ratio(limit: limits.Limit) -> Parser:
    return lambda raw: limit.checked(parse_ratio(raw))


def _year(raw: object) -> int:
    text = as_text(raw).removesuffix(".0")
    if not (text.isdecimal() and len(text) == 4 and FIRST_YEAR <= int(text) <= LAST_YEAR):
        raise InputError(f"{quoted(raw)} is not a reporting year from {FIRST_YEAR}, Rcat's first.")
    return int(text)


def _list(raw: object) -> list[object]:
    if not isinstance(raw, list):
        raise InputError("A list in square brackets is needed here.")
    return raw


def _gross_premiums(raw: object) -> tuple[Decimal, ...]:
    return tuple(_charge(item) for item in _list(raw))


def _mean_of_loss_ratios(raw: object) -> Decimal | None:
    ratios = [_ratio(limits.EXPERIENCE)(item) for item in _list(raw)]
    if ratios and len(ratios) != LOSS_RATIO_YEARS:
        raise InputError(
            f"There are {len(ratios)} loss ratios. Give {LOSS_RATIO_YEARS}, "
            "or leave them out to use the factor without own experience."
        )
    return mean_loss_ratio(ratios) if ratios else None


_COMPANY_KEYS: dict[str, Parser] = {
    "year": _year,
    **dict.fromkeys(("r0", "r1", "r2", "r3", "r4", "r5", "rcat", "rcat_informational"), _charge),
    **dict.fromkeys(("r4_reinsurance", "operational_offset"), _charge),
    **dict.fromkeys(LISTS, _list),
    "expense_ratio": _ratio(limits.EXPENSE_RATIO),
    "gross_premiums": _gross_premiums,
    "total_adjusted_capital": parse_number,
    "combined_ratio": _ratio(limits.COMBINED_RATIO),
    "factor_set": lambda raw: bundled_set(as_text(raw)),
}


def _line_keys(risk: Risk) -> dict[str, Parser]:
    return {
        "line": parse_line,
        "amount": parse_number,
        "factor": _ratio(limits.FACTOR[risk]),
        "investment": _ratio(limits.INVESTMENT),
        "industry": _ratio(limits.INDUSTRY),
        "company": _ratio(limits.EXPERIENCE),
        "direct_sensitive": _ratio(limits.SHARE),
        "assumed_sensitive": _ratio(limits.SHARE),
        **({"loss_ratios": _mean_of_loss_ratios} if risk == "premium" else {}),
    }


def worksheet_from_json(data: object, name: str) -> tuple[Worksheet, FactorSet | None]:
    """The worksheet in loaded JSON, and the bundled set that it names, already applied."""
    reading = _Reading(name)
    values = reading.read(data, _COMPANY_KEYS, "")
    factor_set = values.pop("factor_set", None)
    for key, (risk, total) in LISTS.items():
        values[key] = entries = reading.lines(values.get(key, []), key, risk)
        if entries and total in values:
            reading.report(total, f'Give either "{total}" or the list "{key}", not both.')
        if factor_set and any(e.factor is not None or e.investment is not None for e in entries):
            reading.report(key, 'Give either "factor_set" or factors on each line, not both.')
    if reading.problems:
        raise InputError(reading.problems)
    sheet = Worksheet(values.pop("year", None), **values)
    if sheet == Worksheet(None):
        raise InputError(f'{name} holds no figures. Give at least "year" and a risk charge.')
    return (sheet.with_factors(factor_set) if factor_set else sheet), factor_set


class _Reading:
    def __init__(self, name: str) -> None:
        self.name = name
        self.problems: list[str] = []

    def report(self, place: str, cause: str) -> None:
        self.problems.append(f"{self.name}, {place}: {cause}" if place else f"{self.name}: {cause}")

    def attempt(self, place: str, parse: Callable[[], T]) -> T | None:
        try:
            return parse()
        except InputError as error:
            self.report(place, str(error))
            return None

    def read(self, data: object, parsers: Mapping[str, Parser], place: str) -> dict[str, Any]:
        """The values that are given and usable, by key."""
        if not isinstance(data, Mapping):
            self.report(place, "An object in curly brackets is needed here.")
            return {}
        values = {}
        for key, raw in data.items():
            if key not in parsers:
                self.report(place, _unknown_key(key, parsers))
            elif not is_blank(raw):
                inner = f"{place}, {key}" if place else key
                values[key] = self.attempt(inner, partial(parsers[key], raw))
        return {key: value for key, value in values.items() if value is not None}

    def lines(self, items: list[object], key: str, risk: Risk) -> tuple[LineEntry, ...]:
        entries: dict[str, LineEntry] = {}
        for number, item in enumerate(items, 1):
            place = f"{key} entry {number}"
            entry = self._line(item, risk, place)
            if entry and entry.line in entries:
                self.report(place, f"{entry.line} is listed twice. Combine the two entries.")
            elif entry:
                entries[entry.line] = entry
        return tuple(entries.values())

    def _line(self, item: object, risk: Risk, place: str) -> LineEntry | None:
        values = self.read(item, _line_keys(risk), place)
        if "line" not in values:
            if isinstance(item, Mapping) and is_blank(item.get("line")):
                self.report(place, 'Name the line of business, as in "line": "HF".')
            return None
        mean = values.pop("loss_ratios", None)
        entry = LineEntry(amount=values.pop("amount", None), **values)
        if mean is not None and entry.company is not None:
            self.report(place, 'Give either "company" or "loss_ratios", not both.')
        if entry.direct_sensitive + entry.assumed_sensitive > 1:
            self.report(place, "The two loss-sensitive shares add up to more than 1.")
        return entry if mean is None else replace(entry, company=mean)


def _unknown_key(key: str, known: Iterable[str]) -> str:
    if key in _COMPANY_KEYS:
        return f"{quoted(key)} is the company's, not a line's. Move it to the top level."
    close = get_close_matches(key.strip().lower(), list(known), n=1)
    advice = f'Did you mean "{close[0]}"?' if close else f"Use {', '.join(known)}."
    return f"{quoted(key)} is not a known key. {advice}"

"""The rules of each reporting year, read from the cited data in `editions/`."""

import tomllib
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal
from functools import cache, cached_property
from pathlib import Path
from typing import Any

from rbccalc.errors import InputError
from rbccalc.formula.perils import PERILS, Peril


@dataclass(frozen=True)
class Factor:
    value: Decimal
    source: str


@dataclass(frozen=True)
class ExemptionLimits:
    insured_value_to_surplus: Decimal
    prone_value_to_surplus: Decimal
    prone_premium: int
    source: str


@dataclass(frozen=True, eq=False)
class Edition:
    """The rules as they stand in one reporting year."""

    year: int
    name: str
    in_rcat: tuple[Peril, ...]
    informational: tuple[Peril, ...]
    thousand_year_line: tuple[Peril, ...]
    climate_disclosure: tuple[Peril, ...]
    reinsurance_interrogatory: bool
    loss_factor: Factor
    credit_factor: Factor
    covariance_source: str
    exemption_limits: ExemptionLimits
    approved_models: dict[str, tuple[str, ...]]

    @cached_property
    def perils(self) -> tuple[Peril, ...]:
        """In the blank's order, which numbers the lines of PR027."""
        return tuple(each for each in PERILS.values() if each in self.in_rcat + self.informational)


def reporting_years() -> list[int]:
    return sorted(_rules_by_year())


@cache
def edition_for(year: int) -> Edition:
    if year not in _rules_by_year():
        first, *_, last = reporting_years()
        raise InputError(f"There are no rules for the year {year}. Use {first} to {last}.")
    rules = _rules_by_year()[year]
    first, last = rules["years"]
    models, limits = rules["models"], rules["exemption_limits"]

    def perils(name: str) -> tuple[Peril, ...]:
        return tuple(PERILS[key] for key in rules[name])

    def factor(name: str) -> Factor:
        return Factor(Decimal(rules[name]["value"]), rules[name]["source"])

    return Edition(
        year=year,
        name=str(first) if first == last else f"{first}-{last}",
        in_rcat=perils("in_rcat"),
        informational=perils("informational"),
        thousand_year_line=perils("thousand_year_line"),
        climate_disclosure=tuple(
            PERILS[key] for key, until in rules["climate_disclosure_until"].items() if year <= until
        ),
        reinsurance_interrogatory=rules["reinsurance_interrogatory"],
        loss_factor=factor("loss_factor"),
        credit_factor=factor("credit_factor"),
        covariance_source=rules["covariance"]["source"],
        exemption_limits=ExemptionLimits(
            Decimal(limits["insured_value_to_surplus"]),
            Decimal(limits["prone_value_to_surplus"]),
            limits["prone_premium"],
            limits["source"],
        ),
        approved_models={
            key: tuple(name for name in models[key] if year >= models["not_before"].get(name, 0))
            for key in rules["in_rcat"] + rules["informational"]
        },
    )


@cache
def _rules_by_year() -> dict[int, dict[str, Any]]:
    return read_editions(Path(__file__).with_name("editions"))


def read_editions(folder: Path) -> dict[int, dict[str, Any]]:
    """Each year's rules: the first file, with every later one laid over it in turn."""
    by_year: dict[int, dict[str, Any]] = {}
    rules: dict[str, Any] = {}
    for path in sorted(folder.glob("*.toml")):
        changes = tomllib.loads(path.read_text(encoding="utf-8"), parse_float=Decimal)
        if rules and (faults := list(_faults(changes, rules))):
            raise ValueError(f"Edition {path.name}: {' '.join(faults)}")
        rules = rules | {
            name: rules.get(name, {}) | value if isinstance(value, dict) else value
            for name, value in changes.items()
        }
        first, last = changes["years"]
        by_year |= dict.fromkeys(range(first, last + 1), rules)
    return by_year


def _faults(changes: dict[str, Any], rules: dict[str, Any]) -> Iterator[str]:
    """Slips that would quietly keep an old rule or citation, or rewrite an earlier year."""
    following = rules["years"][1] + 1
    first, last = changes.get("years", (0, 0))
    if not following == first <= last:
        yield f"Its years must start at {following}."
    for name, value in changes.items():
        if name not in rules:
            yield f"There is no rule named {name}."
        elif isinstance(before := rules[name], dict):
            given = value.keys() if isinstance(value, dict) else set()
            for key in sorted(given - before.keys() - PERILS.keys()):
                yield f"There is no rule named {name}.{key}."
            if "source" in before and "source" not in given:
                yield f"{name} needs its source."

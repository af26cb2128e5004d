"""Factor sets: each line's premium and reserve risk factors, with where they came from."""

import tomllib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.resources import files
from types import MappingProxyType
from typing import Any, Literal

from rbccalc.capital.lines import LINE_CODES
from rbccalc.errors import InputError

Risk = Literal["premium", "reserve"]

DOUBLE_COUNTING = (
    "Premium factors that include catastrophe losses, as the Academy's 2016 factors do, count "
    "those losses twice when used beside Rcat. For example, the report's homeowners factor under "
    "a 10% cap is 0.955, and the NAIC adopted 0.927 with catastrophes taken out."
)


@dataclass(frozen=True)
class LineFactors:
    premium: Decimal
    reserve: Decimal
    premium_investment: Decimal
    reserve_investment: Decimal
    investment_confirmed: bool = True

    def factor(self, risk: Risk) -> Decimal:
        return self.premium if risk == "premium" else self.reserve

    def investment(self, risk: Risk) -> Decimal:
        return self.premium_investment if risk == "premium" else self.reserve_investment


@dataclass(frozen=True)
class FactorSet:
    """`lines` is keyed by line code, and need not hold every line."""

    name: str
    source: str
    notes: str
    lines: Mapping[str, LineFactors]
    includes_catastrophes: bool = True

    def cautions(self, reserves: Iterable[str], premiums: Iterable[str]) -> list[str]:
        """What to say wherever the set is used for these lines."""
        premiums = list(premiums)
        used = {*reserves, *premiums}
        doubtful = [
            code
            for code, line in self.lines.items()
            if code in used and not line.investment_confirmed
        ]
        cautions = []
        if doubtful:
            cautions.append(f"The investment offsets are unconfirmed for {', '.join(doubtful)}.")
        if premiums and self.includes_catastrophes:
            cautions.append(DOUBLE_COUNTING)
        return cautions

    def to_data(self) -> dict[str, Any]:
        """Plain data for JSON storage. Numbers are text, so that no digit changes."""
        return {
            "name": self.name,
            "source": self.source,
            "notes": self.notes,
            "includes_catastrophes": self.includes_catastrophes,
            "lines": {
                code: {
                    **{name: str(getattr(line, name)) for name in _NUMBERS},
                    "investment_confirmed": line.investment_confirmed,
                }
                for code, line in self.lines.items()
            },
        }

    @classmethod
    def from_data(cls, data: Mapping[str, Any]) -> "FactorSet":
        """The reverse of `to_data`. People's files go through `read_factor_set` instead."""
        lines = {
            code: LineFactors(
                **{name: Decimal(line[name]) for name in _NUMBERS},
                investment_confirmed=line["investment_confirmed"],
            )
            for code, line in data["lines"].items()
        }
        ordered = {code: lines[code] for code in LINE_CODES if code in lines}
        return cls(
            data["name"], data["source"], data["notes"], ordered, data["includes_catastrophes"]
        )


_NUMBERS = ("premium", "reserve", "premium_investment", "reserve_investment")


@cache
def bundled_sets() -> Mapping[str, FactorSet]:
    """The sets that ship with the project, by key: in-force-2016, indicated, scenario-1 to 3."""
    text = files("rbccalc.capital").joinpath("data/academy-2016.toml").read_text(encoding="utf-8")
    data = tomllib.loads(text, parse_float=Decimal)
    offsets = data["investment_offsets"]
    sets = {}
    for key, entry in data["sets"].items():
        lines = {
            code: LineFactors(
                premium=line["premium"],
                reserve=line["reserve"],
                premium_investment=offsets[code]["premium"],
                reserve_investment=offsets[code]["reserve"],
                investment_confirmed=offsets[code]["confirmed"],
            )
            for code, line in entry["lines"].items()
        }
        source = f"{data['report']}, {entry['table']}"
        sets[key] = FactorSet(entry["name"], source, data["notes"], lines)
    return MappingProxyType(sets)


def bundled_set(name: str) -> FactorSet:
    """A bundled set by its key or its name."""
    wanted = name.strip().casefold()
    for key, factor_set in bundled_sets().items():
        if wanted in (key, factor_set.name.casefold()):
            return factor_set
    raise InputError(f"No bundled factor set is called '{name}'. Use {', '.join(bundled_sets())}.")

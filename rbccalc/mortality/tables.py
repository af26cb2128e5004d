"""Mortality, improvement and lapse tables as dense arrays, published or a user's own."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from rbccalc.errors import InputError
from rbccalc.mortality.categories import LONGEST_HORIZON, OLDEST_AGE
from rbccalc.mortality.table_uses import FAMILIES, USES, wider_uses
from rbccalc.mortality.xtbml import Part, TableFile, read_xtbml

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]

POLICY_YEARS = OLDEST_AGE + LONGEST_HORIZON + 1
ATTAINED_AGES = np.add.outer(np.arange(OLDEST_AGE + 1), np.arange(POLICY_YEARS))
MONTHS = 12
LARGEST_IMPROVEMENT = 0.2


@dataclass(frozen=True, eq=False)
class Table:
    """`rates[issue age, completed policy years]`. Past a table's edge, the edge rate holds."""

    title: str
    rates: Floats
    ages: range


class Tables:
    """The published tables, but for those given as `{use: (file name, XTbML content)}`."""

    def __init__(self, own: Mapping[str, tuple[str, bytes]] | None = None) -> None:
        self.own: dict[str, Table] = {}
        for use, (name, content) in (own or {}).items():
            if use not in USES:
                raise InputError(
                    f"No table is used as '{use}'. Start with one of {', '.join(FAMILIES)}, "
                    "as in experience.male.preferred."
                )
            file = read_xtbml(content, name)
            try:
                self.own[use] = _table(use.partition(".")[0], file)
            except InputError as error:
                raise InputError(f"{name} cannot be used for “{USES[use]}”: {error}") from None

    def is_own(self, use: str) -> bool:
        return any(wider in self.own for wider in wider_uses(use))

    def __getitem__(self, use: str) -> Table:
        for wider in wider_uses(use):
            if wider in self.own:
                return self.own[wider]
        return _published(use)


def published_path(soa_id: int) -> Path:
    # Importing pymort would load pandas, and only its files are needed.
    package = find_spec("pymort")
    if package is None or package.origin is None:
        raise ModuleNotFoundError(name="pymort")
    return Path(package.origin).parent / "table_xml" / f"t{soa_id}.xml"


@cache
def _published(use: str) -> Table:
    family, _, key = use.partition(".")
    path = published_path(FAMILIES[family].soa_ids[key])
    file = read_xtbml(path.read_bytes(), path.name)
    if family == "group":
        by_amount = file.parts[1]
        yearly = {age: MONTHS * rate for age, rate in by_amount.rates.items()}
        file = TableFile(file.title, file.content, (Part(by_amount.axes, yearly),))
    return _table(family, file)


def _table(family: str, file: TableFile) -> Table:
    if family == "lapse":
        return _lapse_table(file)
    if family == "improvement":
        if "mortality" in file.content.lower() and "improvement" not in file.content.lower():
            raise InputError(f"it is marked as a table of the kind '{file.content}'.")
        ages, rates = _curve(file, "age", -LARGEST_IMPROVEMENT, LARGEST_IMPROVEMENT)
        return Table(file.title, np.interp(ATTAINED_AGES, ages, rates), _span(ages))
    return _mortality_table(file)


def _lapse_table(file: TableFile) -> Table:
    durations, rates = _curve(file, "duration", 0, 1)
    first_policy_year = min(durations[0], 1)
    by_year = np.interp(np.arange(POLICY_YEARS) + first_policy_year, durations, rates)
    return Table(file.title, np.broadcast_to(by_year, ATTAINED_AGES.shape), range(OLDEST_AGE + 1))


def _mortality_table(file: TableFile) -> Table:
    if file.content.lower().startswith(("projection scale", "termination")):
        raise InputError(f"it is marked as a table of the kind '{file.content}'.")
    ages, ultimate = _curve(file, "age", 0, 1)
    # Mortality is close to exponential in age, so gaps are filled in logarithms.
    logarithms = np.log(np.maximum(ultimate, np.finfo(float).tiny))
    rates = np.exp(np.interp(ATTAINED_AGES, ages, logarithms))
    youngest = int(ages[0])
    for select in file.parts_by("age", "duration"):
        _check_range(select, 0, 1)
        first_policy_year = min(1, *(duration for _, duration in select.rates))
        for (issue_age, duration), rate in select.rates.items():
            if issue_age <= OLDEST_AGE and duration < POLICY_YEARS:
                rates[issue_age, duration - first_policy_year] = rate
                youngest = min(youngest, issue_age)
    return Table(file.title, rates, range(youngest, int(ages[-1]) + 1))


def _curve(file: TableFile, axis: str, low: float, high: float) -> tuple[Floats, Floats]:
    parts = file.parts_by(axis)
    if not parts:
        raise InputError(f"it has no table of rates by {axis} alone.")
    _check_range(parts[0], low, high)
    points = np.array(sorted((key[0], rate) for key, rate in parts[0].rates.items()))
    return points[:, 0], points[:, 1]


def _check_range(part: Part, low: float, high: float) -> None:
    for key, rate in part.rates.items():
        if not low <= rate <= high:
            place = ", ".join(f"{axis} {at}" for axis, at in zip(part.axes, key, strict=True))
            raise InputError(
                f"the rate at {place} is {rate:g}. Give yearly rates from {low:g} to {high:g}."
            )


def _span(ages: Floats) -> range:
    return range(int(ages[0]), int(ages[-1]) + 1)

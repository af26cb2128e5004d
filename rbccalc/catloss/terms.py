"""The words and limits that the rest of the package shares. Imports nothing heavy."""

from collections.abc import Iterable
from dataclasses import dataclass

from rbccalc.errors import InputError
from rbccalc.formula import perils
from rbccalc.formula.pages import losses

RETURN_PERIODS = losses.RETURN_PERIODS
CHARGED_RETURN_PERIOD = losses.CHARGED_RETURN_PERIOD
PERILS = {key: peril.name for key, peril in perils.PERILS.items()}
UNITS = {"dollars": 1, "thousands": 1_000, "millions": 1_000_000}
BASES = {"aep": "AEP, each year's total", "oep": "OEP, each year's largest event"}
CEDED_METHODS = {
    "difference": "gross curve less net curve",
    "own-curve": "the curve of the recoveries themselves",
}
MAX_YEARS = 50_000_000
DEFAULT_SIMULATED_YEARS = 100_000
DEFAULT_SEED = 1


@dataclass(frozen=True)
class Row:
    """One line of a page, in whole dollars. None means that there is no answer."""

    return_period: int
    gross: int | None
    net: int | None
    ceded: int | None
    ceded_zero_charge: int | None


@dataclass(frozen=True)
class Answers:
    """What a file cannot tell about itself."""

    years: int | None = None
    samples: int | None = None
    units: int = 1
    basis: str = "aep"
    groups: tuple[str, ...] = ()  # the summary groups or model codes wanted; none takes them all
    variant: int | None = None  # an EPCalc or SampleType; None takes the usual one
    repeats_are_separate: bool = False
    wind_only: bool = False

    def __post_init__(self) -> None:
        for name, count in (("years", self.years), ("samples", self.samples)):
            if count is not None and count < 1:
                raise InputError(f"The number of {name} must be 1 or more, not {count:,}.")
        total = (self.years or 1) * (self.samples or 1)
        if total > MAX_YEARS:
            raise InputError(
                f"{total:,} simulated years is more than the {MAX_YEARS:,} that can be read. "
                "Export fewer years or samples, or the model's own curve."
            )


def groups_named(peril: str, groups: Iterable[str]) -> tuple[str, ...]:
    """Those of a file's groups that bear the peril's name."""
    return tuple(group for group in groups if group.lower() in (peril, PERILS[peril]))


def percent(share: float) -> str:
    return f"{share * 100:.10f}".rstrip("0").rstrip(".") + "%"


def short_dollars(amount: float) -> str:
    """$50m or $1.25bn where that loses nothing; otherwise every digit."""
    for size, suffix in ((1e9, "bn"), (1e6, "m")):
        if amount >= size and amount % (size / 100) == 0:
            return f"${amount / size:,.2f}".rstrip("0").rstrip(".") + suffix
    return f"${amount:,.0f}"

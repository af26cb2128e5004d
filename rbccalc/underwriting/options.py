"""What a calibration may vary. The defaults are those of the Academy's October 2016 report."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from rbccalc.capital.factors import Risk
from rbccalc.capital.lines import LINE_CODES, parse_line
from rbccalc.errors import InputError
from rbccalc.tabular.values import parse_ratio, quoted

Method = Literal["current", "proposed"]
RISKS: tuple[Risk, Risk] = ("premium", "reserve")
FACTOR_NAMES: dict[Risk, str] = {"premium": "PRF", "reserve": "RRF"}

# The smallest share of a company's premium that is not a minor line. 0 is no test.
MINOR_SHARES = (
    dict.fromkeys(LINE_CODES, 0.05)
    | dict.fromkeys(("SL", "FS", "WARRANTY"), 0.025)
    | dict.fromkeys(("INTL", "FM"), 0.0)
)
TESTED_TOGETHER = ("OL", "PL")
ONE_THRESHOLD_LINES = ("INTL", "FM", "WARRANTY")

# Table 10: the fewest years of maturity that a point needs.
PREMIUM_MATURITY = dict.fromkeys(LINE_CODES, 0) | {
    "MPL_OCC": 5, "INTL": 4, "REINS_LIAB": 4, "PL": 5, "FM": 4, "WARRANTY": 5,
}  # fmt: skip
RESERVE_MATURITY = dict.fromkeys(LINE_CODES, 0) | {
    "HF": 3, "PPA": 3, "CA": 3, "WC": 4, "CMP": 5, "MPL_OCC": 4, "MPL_CM": 5, "SL": 3, "OL": 4,
    "REINS_PROP": 3, "REINS_LIAB": 4, "PL": 4,
}  # fmt: skip
# Those that Appendix 4 chooses among. The report stops at five years.
MATURITY_FILTERS = (0, 2, 3, 4, 5)

FIRST_YEAR, LAST_YEAR = 1900, 2200
STATEMENT_YEARS = 10
# Parts 2 and 3 are rounded apart, so a reserve down to this is not taken as negative.
RESERVE_ROUNDING = -5
CURRENT_LIMITS: dict[Risk, tuple[float | None, float]] = {"premium": (None, 3), "reserve": (-1, 4)}
# Footnote 18: under $50 million of premium or reserves is limited data.
LIMITED_VOLUME = 50_000


@dataclass(frozen=True)
class Options:
    """A method and its filters. Shares are fractions, amounts thousands, and 0 ends a test.

    The three by-line mappings hold only the lines that depart from the report's figures.
    """

    method: Method = "proposed"
    statement_year: int | None = None
    safety_level: float = 0.875
    anomalous: bool = True

    # The proposed method
    survivorship: bool = True
    pooling: bool = True
    minor_lines: bool = True
    minor_shares: Mapping[str, float] = field(default_factory=dict)
    minimum_age: int = 5
    size_percentile: float = 0.15
    smoothing: bool = True
    maturity: bool = True
    premium_maturity: Mapping[str, int] = field(default_factory=dict)
    reserve_maturity: Mapping[str, int] = field(default_factory=dict)
    runoff_limit: float = 5.0

    # The current method
    full_history: bool = True
    minimum_average_premium: float = 500.0
    minimum_year_share: float = 0.2
    limit_ratios: bool = True

    def __post_init__(self) -> None:
        maturities = [*self.premium_maturity.values(), *self.reserve_maturity.values()]
        named = {*self.minor_shares, *self.premium_maturity, *self.reserve_maturity}
        rules = {
            "The method must be current or proposed.": self.method in ("current", "proposed"),
            f"The statement year must be from {FIRST_YEAR} to {LAST_YEAR}.": (
                self.statement_year is None or FIRST_YEAR <= self.statement_year <= LAST_YEAR
            ),
            "The safety level must be from 50% to under 100%.": 0.5 <= self.safety_level < 1,
            "The size percentile must be from 0% to under 100%.": 0 <= self.size_percentile < 1,
            "A minor-line share must be from 0% to 100%.": all(
                0 <= share <= 1 for share in self.minor_shares.values()
            ),
            "An age or a maturity must be from 0 to 100 years.": all(
                0 <= years <= 100 for years in (self.minimum_age, *maturities)
            ),
            "The runoff limit must be above 0%.": self.runoff_limit > 0,
            "The least average premium must be 0 or more.": self.minimum_average_premium >= 0,
            "The least share of average premium must be from 0% to 100%.": (
                0 <= self.minimum_year_share <= 1
            ),
        }
        problems = [rule for rule, holds in rules.items() if not holds]
        problems += [
            f"{line} is not a line. The lines are {', '.join(LINE_CODES)}."
            for line in sorted(named - set(LINE_CODES))
        ]
        if problems:
            raise InputError(problems)

    def shares_by_line(self) -> dict[str, float]:
        return MINOR_SHARES | dict(self.minor_shares)

    def maturity_by_line(self, risk: Risk) -> dict[str, int]:
        if risk == "premium":
            return PREMIUM_MATURITY | dict(self.premium_maturity)
        return RESERVE_MATURITY | dict(self.reserve_maturity)


def parse_percent(written: str) -> Decimal:
    """The fraction that "20" or "20%" stands for."""
    try:
        fraction = parse_ratio(written.strip().removesuffix("%") + "%")
    except InputError:
        raise InputError(f"{quoted(written)} is not a percentage. Write it like 20.") from None
    if 0 < fraction < Decimal("0.01") and "%" not in written:
        raise InputError(
            f"{quoted(written)} could be a fraction or a percentage. "
            f"Write {float(fraction * 10_000):g}% or {float(fraction * 100):g}%."
        )
    return fraction


def parse_shares_by_line(written: str) -> dict[str, float]:
    """From text such as "PL=2.5, WC=10", in percent."""
    return {line: float(parse_percent(figure)) for line, figure in _by_line(written).items()}


def parse_years_by_line(written: str) -> dict[str, int]:
    """From text such as "WC=5, OL=3"."""
    figures = _by_line(written)
    for figure in figures.values():
        if not re.fullmatch("[0-9]{1,3}", figure):
            raise InputError(f"{quoted(figure)} is not a number of years. Write it like WC=4.")
    return {line: int(figure) for line, figure in figures.items()}


def _by_line(written: str) -> dict[str, str]:
    figures: dict[str, str] = {}
    for item in filter(str.strip, re.split(r"[,;\n]", written)):
        name, _, figure = (part.strip() for part in item.partition("="))
        if not figure:
            raise InputError(f"{quoted(item.strip())} needs a line and a figure, such as WC=4.")
        if figures.setdefault(parse_line(name), figure) != figure:
            raise InputError(f"{parse_line(name)} is given twice with different figures.")
    return figures

"""The worksheet's addresses, which are the same in every year."""

from dataclasses import dataclass
from typing import NamedTuple

from rbccalc.capital.factors import Risk
from rbccalc.capital.lines import LINE_CODES
from rbccalc.capital.underwriting import GROWTH_YEARS, LOSS_RATIO_YEARS

SUMMARY, FACTORS, RESERVES, PREMIUMS = PAGES = ("CAPITAL", "CAPFACTORS", "CAPR4", "CAPR5")


def _column_1(page: str, first: int, last: int) -> tuple[str, ...]:
    return tuple(f"{page}.{line}.1" for line in range(first, last + 1))


R0, R1, R2, R3, R4_TYPED, R5_TYPED, OFFSET, ADJUSTED_CAPITAL, COMBINED_RATIO = _column_1(
    SUMMARY, 1, 9
)
R4, R5, RCAT, COVARIANCE, OPERATIONAL, ACL = _column_1(SUMMARY, 10, 15)
RATIO, TREND_TEST, LEVEL, NEXT_LEVEL, ROOM, RATIO_INFORMATIONAL = _column_1(SUMMARY, 16, 21)

SET_NAME = f"{FACTORS}.set"
SET_SOURCE = f"{FACTORS}.source"
# Oldest first.
GROSS_PREMIUMS = _column_1(FACTORS, 20, 20 + GROWTH_YEARS)
(GROWTH,) = _column_1(FACTORS, 24, 24)


class LineCells(NamedTuple):
    """One line of business under one risk."""

    code: str
    amount: str
    company: str
    industry: str
    direct_sensitive: str
    assumed_sensitive: str
    company_factor: str
    charge: str
    factor: str
    investment: str
    loss_ratios: tuple[str, ...]

    @property
    def typed(self) -> tuple[str, ...]:
        """The cells that put the line in use. Its factors alone do not."""
        shares = (self.direct_sensitive, self.assumed_sensitive)
        return (self.amount, self.company, self.industry, *shares, *self.loss_ratios)


@dataclass(frozen=True, eq=False)
class RiskCells:
    risk: Risk
    name: str
    page: str
    lines: tuple[LineCells, ...]
    # The transferred reinsurance credit risk for R4, and the expense ratio for R5.
    extra: str
    amount: str
    line_total: str
    concentration: str
    after_concentration: str
    growth_charge: str
    total: str
    typed_total: str
    used: str


def _risk_cells(risk: Risk, name: str, page: str, typed_total: str, used: str) -> RiskCells:
    factor_column = 1 if risk == "reserve" else 3
    years = range(1, LOSS_RATIO_YEARS + 1) if risk == "premium" else ()
    lines = tuple(
        LineCells(
            code,
            amount=f"{page}.{line}.1",
            company=f"{page}.{line}.2",
            industry=f"{page}.{line}.3",
            direct_sensitive=f"{page}.{line}.4",
            assumed_sensitive=f"{page}.{line}.5",
            company_factor=f"{page}.{line}.6",
            charge=f"{page}.{line}.7",
            factor=f"{FACTORS}.{line}.{factor_column}",
            investment=f"{FACTORS}.{line}.{factor_column + 1}",
            loss_ratios=tuple(f"{page}.{line}a.{year}" for year in years),
        )
        for line, code in enumerate(LINE_CODES, start=1)
    )
    extra, amount, line_total, concentration, after, growth, total = _column_1(page, 20, 26)
    steps = (amount, line_total, concentration, after, growth, total)
    return RiskCells(risk, name, page, lines, extra, *steps, typed_total, used)


RESERVE = _risk_cells("reserve", "R4", RESERVES, R4_TYPED, R4)
PREMIUM = _risk_cells("premium", "R5", PREMIUMS, R5_TYPED, R5)
RISKS = (RESERVE, PREMIUM)

"""A company's capital worksheet, and its roll-up to the RBC ratio and action level."""

from dataclasses import dataclass, replace
from decimal import Decimal

from rbccalc.capital.factors import FactorSet, Risk
from rbccalc.capital.levels import ActionLevel, Room, action_level, room_to_next_level
from rbccalc.capital.underwriting import (
    ZERO,
    LineEntry,
    UnderwritingCharge,
    excess_growth,
    known_sum,
    underwriting_charge,
)

FIRST_YEAR = 2017
FIRST_OPERATIONAL_YEAR = 2018
OPERATIONAL_RATE = Decimal("0.03")
ACL_SHARE = Decimal("0.5")


@dataclass(frozen=True)
class Worksheet:
    """None is a figure that is not known. Lines, where there are any, replace `r4` or `r5`."""

    year: int | None
    r0: Decimal | None = None
    r1: Decimal | None = None
    r2: Decimal | None = None
    r3: Decimal | None = None
    r4: Decimal | None = None
    r5: Decimal | None = None
    rcat: Decimal | None = None
    rcat_informational: Decimal | None = None
    reserves: tuple[LineEntry, ...] = ()
    premiums: tuple[LineEntry, ...] = ()
    r4_reinsurance: Decimal | None = ZERO
    expense_ratio: Decimal | None = None
    gross_premiums: tuple[Decimal, ...] | None = ()
    operational_offset: Decimal | None = ZERO
    total_adjusted_capital: Decimal | None = None
    combined_ratio: Decimal | None = None
    factor_set: str = ""

    def with_factors(self, factors: FactorSet) -> "Worksheet":
        """The same company under a factor set. A line that the set lacks becomes unknown."""
        return replace(
            self,
            reserves=tuple(_under(factors, "reserve", entry) for entry in self.reserves),
            premiums=tuple(_under(factors, "premium", entry) for entry in self.premiums),
            factor_set=factors.name,
        )


def _under(factors: FactorSet, risk: Risk, entry: LineEntry) -> LineEntry:
    line = factors.lines.get(entry.line)
    if line is None:
        return replace(entry, factor=None, investment=None)
    return replace(entry, factor=line.factor(risk), investment=line.investment(risk))


@dataclass(frozen=True)
class RollUp:
    after_covariance: Decimal | None = None
    operational: Decimal | None = None
    acl: Decimal | None = None
    ratio: Decimal | None = None
    action_level: ActionLevel | None = None
    room: Room | None = None


@dataclass(frozen=True)
class CapitalPosition(RollUp):
    """The roll-up with Rcat as charged; `informational` repeats it with every peril included."""

    r4: Decimal | None = None
    r5: Decimal | None = None
    growth: Decimal | None = None
    reserve_risk: UnderwritingCharge | None = None
    premium_risk: UnderwritingCharge | None = None
    informational: RollUp = RollUp()


def capital_position(sheet: Worksheet) -> CapitalPosition:
    growth = None if sheet.gross_premiums is None else excess_growth(sheet.gross_premiums)
    reserve_risk = premium_risk = None
    r4, r5 = sheet.r4, sheet.r5
    if sheet.reserves:
        reserve_risk = underwriting_charge(
            "reserve", sheet.reserves, growth=growth, transferred=sheet.r4_reinsurance
        )
        r4 = reserve_risk.total
    if sheet.premiums:
        premium_risk = underwriting_charge(
            "premium", sheet.premiums, growth=growth, expense_ratio=sheet.expense_ratio
        )
        r5 = premium_risk.total
    return CapitalPosition(
        **vars(_roll_up(sheet, r4, r5, sheet.rcat)),
        r4=r4,
        r5=r5,
        growth=growth,
        reserve_risk=reserve_risk,
        premium_risk=premium_risk,
        informational=_roll_up(sheet, r4, r5, sheet.rcat_informational),
    )


def operational_rate(year: int) -> Decimal:
    return OPERATIONAL_RATE if year >= FIRST_OPERATIONAL_YEAR else ZERO


def _roll_up(
    sheet: Worksheet, r4: Decimal | None, r5: Decimal | None, rcat: Decimal | None
) -> RollUp:
    independent = (sheet.r1, sheet.r2, sheet.r3, r4, r5, rcat)
    squares = known_sum([None if charge is None else charge * charge for charge in independent])
    if squares is None or sheet.r0 is None:
        return RollUp()
    after_covariance = sheet.r0 + squares.sqrt()
    if sheet.year is None or sheet.operational_offset is None:
        return RollUp(after_covariance)
    gross = operational_rate(sheet.year) * after_covariance
    operational = max(gross - sheet.operational_offset, ZERO)
    acl = ACL_SHARE * (after_covariance + operational)
    capital = sheet.total_adjusted_capital
    if capital is None or acl <= 0:
        return RollUp(after_covariance, operational, acl)
    ratio = capital / acl
    level = action_level(ratio, sheet.combined_ratio)
    room = room_to_next_level(capital, acl, sheet.combined_ratio)
    return RollUp(after_covariance, operational, acl, ratio, level, room)

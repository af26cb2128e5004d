"""R4 and R5, built line by line. Nothing is rounded, and None is a figure that is not known."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from rbccalc.capital.factors import Risk

ZERO = Decimal(0)
OWN_EXPERIENCE_WEIGHT = Decimal("0.5")
EXPERIENCE_CAPS: dict[Risk, Decimal] = {"reserve": Decimal(4), "premium": Decimal(3)}
LOSS_RATIO_YEARS = 10
DIRECT_DISCOUNT = Decimal("0.30")
ASSUMED_DISCOUNT = Decimal("0.15")
CONCENTRATION_FLOOR = Decimal("0.7")
GROWTH_YEARS = 3
GROWTH_CAP = Decimal("0.40")
GROWTH_ALLOWED = Decimal("0.10")
GROWTH_FACTORS: dict[Risk, Decimal] = {"reserve": Decimal("0.45"), "premium": Decimal("0.225")}


@dataclass(frozen=True)
class LineEntry:
    """One line's reserves or net written premium, with its factors and own experience."""

    line: str
    amount: Decimal | None
    factor: Decimal | None = None
    investment: Decimal | None = None
    industry: Decimal | None = None
    company: Decimal | None = None
    direct_sensitive: Decimal = ZERO
    assumed_sensitive: Decimal = ZERO


@dataclass(frozen=True)
class LineCharge:
    entry: LineEntry
    company_factor: Decimal | None
    base: Decimal | None
    charge: Decimal | None


@dataclass(frozen=True)
class UnderwritingCharge:
    """R4 or R5 with each step on the way to it."""

    lines: tuple[LineCharge, ...]
    amount: Decimal | None = None
    largest: Decimal | None = None
    concentration: Decimal | None = None
    line_total: Decimal | None = None
    after_concentration: Decimal | None = None
    growth_charge: Decimal | None = None
    total: Decimal | None = None


def mean_loss_ratio(loss_ratios: Sequence[Decimal]) -> Decimal:
    capped = [min(ratio, EXPERIENCE_CAPS["premium"]) for ratio in loss_ratios]
    return sum(capped, ZERO) / len(capped)


def company_factor(risk: Risk, entry: LineEntry) -> Decimal | None:
    """The line's factor, moved halfway toward the company's own experience."""
    if entry.factor is None or entry.company is None:
        return entry.factor
    if not entry.industry:
        return None
    relativity = min(entry.company, EXPERIENCE_CAPS[risk]) / entry.industry
    return entry.factor * (1 - OWN_EXPERIENCE_WEIGHT + OWN_EXPERIENCE_WEIGHT * relativity)


def reserve_rate(factor: Decimal, investment: Decimal) -> Decimal:
    """The charge on a dollar of reserves, before the floor at zero."""
    return (1 + factor) * investment - 1


def premium_rate(factor: Decimal, investment: Decimal, expense_ratio: Decimal) -> Decimal:
    """The charge on a dollar of premium, before the floor at zero."""
    return factor * investment + expense_ratio - 1


def line_charge(risk: Risk, entry: LineEntry, expense_ratio: Decimal | None) -> LineCharge:
    factor = company_factor(risk, entry)
    base = _base_charge(risk, entry, factor, expense_ratio)
    discount = DIRECT_DISCOUNT * entry.direct_sensitive + ASSUMED_DISCOUNT * entry.assumed_sensitive
    return LineCharge(entry, factor, base, None if base is None else base * (1 - discount))


def _base_charge(
    risk: Risk, entry: LineEntry, factor: Decimal | None, expense_ratio: Decimal | None
) -> Decimal | None:
    if entry.amount is not None and entry.amount <= 0:
        return ZERO
    if entry.amount is None or factor is None or entry.investment is None:
        return None
    if risk == "reserve":
        return max(reserve_rate(factor, entry.investment), ZERO) * entry.amount
    if expense_ratio is None:
        return None
    return max(premium_rate(factor, entry.investment, expense_ratio), ZERO) * entry.amount


def growth_rates(gross_premiums: Sequence[Decimal]) -> list[Decimal]:
    """Up to three yearly rates, each capped. Growth from nothing is past any cap."""
    return [
        min(later / earlier - 1, GROWTH_CAP) if earlier > 0 else GROWTH_CAP
        for earlier, later in pairwise(gross_premiums[-GROWTH_YEARS - 1 :])
        if earlier > 0 or later > 0
    ]


def excess_growth(gross_premiums: Sequence[Decimal]) -> Decimal:
    rates = growth_rates(gross_premiums)
    return max(sum(rates, ZERO) / len(rates) - GROWTH_ALLOWED, ZERO) if rates else ZERO


def underwriting_charge(
    risk: Risk,
    entries: Sequence[LineEntry],
    *,
    growth: Decimal | None = ZERO,
    expense_ratio: Decimal | None = None,
    transferred: Decimal | None = ZERO,
) -> UnderwritingCharge:
    """`transferred` is the reinsurance credit risk moved from R3, which only R4 takes."""
    lines = tuple(line_charge(risk, entry, expense_ratio) for entry in entries)
    # A negative balance is no exposure, and would push the concentration factor above 1.
    amounts = [max(entry.amount, ZERO) for entry in entries if entry.amount is not None]
    if not entries or len(amounts) < len(entries):
        return UnderwritingCharge(lines)
    amount, largest = sum(amounts, ZERO), max(amounts)
    share = largest / amount if amount else Decimal(1)
    concentration = CONCENTRATION_FLOOR + (1 - CONCENTRATION_FLOOR) * share
    line_total = known_sum([line.charge for line in lines])
    diversified = None if line_total is None else line_total * concentration
    growth_charge = None if growth is None else GROWTH_FACTORS[risk] * growth * amount
    total = known_sum([diversified, growth_charge, transferred])
    return UnderwritingCharge(
        lines, amount, largest, concentration, line_total, diversified, growth_charge, total
    )


def known_sum(figures: Sequence[Decimal | None]) -> Decimal | None:
    """The sum, or None if any figure is not known."""
    known = [figure for figure in figures if figure is not None]
    return sum(known, ZERO) if len(known) == len(figures) else None

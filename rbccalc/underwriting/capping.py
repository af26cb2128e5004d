"""Limits how far a line's risk charge may move from current to indicated factors."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal

from rbccalc.capital.factors import FactorSet, LineFactors, Risk
from rbccalc.capital.underwriting import premium_rate, reserve_rate
from rbccalc.errors import InputError
from rbccalc.underwriting.options import FACTOR_NAMES, RISKS

# The report does not print its industry expense ratio. This unconfirmed value fits its Table 1.
EXPENSE_RATIO = Decimal("0.276")
LEAST_CHARGE = Decimal("0.05")
LARGEST_CAP = Decimal(100)
# Factors that rest on limited data, or on too few underwriting cycles, get half the cap.
HALF_CAPS: frozenset[tuple[str, Risk]] = frozenset(
    [(line, risk) for line in ("MPL_OCC", "MPL_CM", "INTL", "FM") for risk in RISKS]
) | {("FS", "reserve"), ("PL", "premium")}
_COPIER, _COPIED = "WARRANTY", "FS"
_NONE_INDICATED = "Current: none indicated"
_PUBLISHED_PLACES = Decimal("0.001")

Indicated = Mapping[str, Mapping[Risk, Decimal | None]]


@dataclass(frozen=True)
class CappedFactor:
    """`cap` and the changes are fractions of the current charge. `basis` says what decided."""

    current: Decimal
    indicated: Decimal | None
    capped: Decimal
    investment: Decimal
    cap: Decimal | None
    current_charge: Decimal
    capped_charge: Decimal
    indicated_change: Decimal | None
    capped_change: Decimal | None
    basis: str


@dataclass(frozen=True)
class Capping:
    current: FactorSet
    expense_ratio: Decimal
    lines: dict[str, dict[Risk, CappedFactor]]
    warnings: list[str]

    @property
    def caution(self) -> str:
        """Which of the figures behind the caps are not confirmed by any publication."""
        lines = [code for code, line in self.current.lines.items() if not line.investment_confirmed]
        unconfirmed = [f"the investment offsets of {', '.join(lines)}"] * bool(lines)
        unconfirmed += [f"the expense ratio of {EXPENSE_RATIO}"] * (
            self.expense_ratio == EXPENSE_RATIO
        )
        if not unconfirmed:
            return ""
        return (
            f"Unconfirmed: {' and '.join(unconfirmed)}. The Academy's report prints no offsets or "
            "expense ratio. The bundled values fit its Table 1, which is no proof of them."
        )

    def factor_set(self, name: str, source: str, includes_catastrophes: bool = True) -> FactorSet:
        """The capped factors to three decimals, as factors are published."""
        lines = {
            line: replace(
                self.current.lines[line],
                premium=factors["premium"].capped.quantize(_PUBLISHED_PLACES, ROUND_HALF_UP),
                reserve=factors["reserve"].capped.quantize(_PUBLISHED_PLACES, ROUND_HALF_UP),
            )
            for line, factors in self.lines.items()
        }
        notes = " ".join([*self.warnings, self.caution]).strip()
        return FactorSet(name, source, notes, lines, includes_catastrophes)


def factors_of(factor_set: FactorSet) -> Indicated:
    return {
        code: {risk: line.factor(risk) for risk in RISKS} for code, line in factor_set.lines.items()
    }


def cap_factors(
    current: FactorSet,
    indicated: FactorSet | Indicated,
    cap: Decimal | None,
    expense_ratio: Decimal = EXPENSE_RATIO,
    also_halved: Collection[tuple[str, Risk]] = (),
) -> Capping:
    """Formulas (1) and (2) of the report, on the current set's offsets. A cap of 0.2 is 20%.

    With no cap the indicated factors stand. A line with no indicated factor keeps its current one.
    """
    if cap is not None and not 0 <= cap <= LARGEST_CAP:
        raise InputError(f"The cap must be from 0% to {LARGEST_CAP:,.0%}.")
    if not 0 <= expense_ratio <= 1:
        raise InputError("The expense ratio must be from 0% to 100%.")
    wanted = factors_of(indicated) if isinstance(indicated, FactorSet) else indicated
    if not wanted.keys() & current.lines.keys():
        raise InputError(f"The indicated factors have no line in common with {current.name}.")
    halved = HALF_CAPS | set(also_halved)
    lines: dict[str, dict[Risk, CappedFactor]] = {code: {} for code in current.lines}
    for risk in RISKS:
        for code in sorted(lines, key=lambda code: code == _COPIER):
            line = _Line(current.lines[code], risk, expense_ratio, wanted.get(code, {}).get(risk))
            copied = lines.get(_COPIED, {}).get(risk) if code == _COPIER else None
            if cap is not None and copied and (line.indicated, copied.indicated) != (None, None):
                lines[code][risk] = line.at(copied.capped, None, "Copies fidelity / surety")
            else:
                lines[code][risk] = line.capped(cap / 2 if cap and (code, risk) in halved else cap)
    return Capping(current, expense_ratio, lines, _warnings(current, wanted, lines))


@dataclass(frozen=True)
class _Line:
    factors: LineFactors
    risk: Risk
    expense_ratio: Decimal
    indicated: Decimal | None

    def charge(self, factor: Decimal) -> Decimal:
        investment = self.factors.investment(self.risk)
        if self.risk == "reserve":
            return reserve_rate(factor, investment)
        return premium_rate(factor, investment, self.expense_ratio)

    def capped(self, cap: Decimal | None) -> CappedFactor:
        current = self.factors.factor(self.risk)
        if self.indicated is None:
            return self.at(current, None, _NONE_INDICATED)
        if cap is None:
            return self.at(self.indicated, None, "Indicated")
        # A charge moves by the investment offset for each unit that its factor moves.
        room = cap * abs(self.charge(current)) / self.factors.investment(self.risk)
        factor = min(max(self.indicated, current - room), current + room)
        return self.at(factor, cap, "Indicated" if factor == self.indicated else "Capped")

    def at(self, factor: Decimal, cap: Decimal | None, basis: str) -> CappedFactor:
        current = self.factors.factor(self.risk)
        before = self.charge(current)

        def change(to: Decimal | None) -> Decimal | None:
            return None if to is None or before <= 0 else self.charge(to) / before - 1

        return CappedFactor(
            current=current,
            indicated=self.indicated,
            capped=factor,
            investment=self.factors.investment(self.risk),
            cap=cap,
            current_charge=before,
            capped_charge=self.charge(factor),
            indicated_change=change(self.indicated),
            capped_change=change(factor),
            basis=basis,
        )


def _warnings(
    current: FactorSet, wanted: Indicated, lines: dict[str, dict[Risk, CappedFactor]]
) -> list[str]:
    warnings = [
        f"{code} {FACTOR_NAMES[risk]} gives a charge of {factor.capped_charge:.2%}, under the "
        f"{LEAST_CHARGE:.0%} that the report checks for. It has not been raised."
        for code, factors in lines.items()
        for risk, factor in factors.items()
        if factor.capped_charge < LEAST_CHARGE
    ]
    kept = []
    for code, factors in lines.items():
        names = [FACTOR_NAMES[risk] for risk in RISKS if factors[risk].basis == _NONE_INDICATED]
        kept += [code] if len(names) == len(RISKS) else [f"{code} {name}" for name in names]
    if kept:
        warnings.append(f"No factor is indicated for {', '.join(kept)}: the current ones stand.")
    if extra := [code for code in wanted if code not in lines]:
        warnings.append(f"{current.name} has no {', '.join(extra)}, so the result has none.")
    return warnings

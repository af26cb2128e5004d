"""From a filing's cells to the worksheet that `rbccalc.capital` computes."""

from collections.abc import Mapping
from decimal import Decimal
from itertools import dropwhile

from rbccalc.capital import LineEntry, Worksheet, limits
from rbccalc.capital.underwriting import ZERO, mean_loss_ratio
from rbccalc.formula.capital import cells as at
from rbccalc.formula.layout import Value
from rbccalc.formula.result import Result

_CHARGES = (at.R0, at.R1, at.R2, at.R3, at.R4_TYPED, at.R5_TYPED, at.OFFSET, at.RESERVE.extra)
LIMITS: dict[str, limits.Limit] = {
    **dict.fromkeys((*_CHARGES, *at.GROSS_PREMIUMS), limits.CHARGE),
    at.COMBINED_RATIO: limits.COMBINED_RATIO,
    at.PREMIUM.extra: limits.EXPENSE_RATIO,
    **{
        address: limit
        for cells in at.RISKS
        for line in cells.lines
        for addresses, limit in (
            ((line.factor,), limits.FACTOR[cells.risk]),
            ((line.investment,), limits.INVESTMENT),
            ((line.industry,), limits.INDUSTRY),
            ((line.company, *line.loss_ratios), limits.EXPERIENCE),
            ((line.direct_sensitive, line.assumed_sensitive), limits.SHARE),
        )
        for address in addresses
    },
}


def is_started(result: Result) -> bool:
    return at.SUMMARY in result.applicable


class Reading:
    """The entries as numbers. One that cannot be used makes what depends on it unknown."""

    def __init__(self, values: Mapping[str, Value | None]) -> None:
        self.values = values
        self.out_of_range = {
            address: problem
            for address, value in values.items()
            if address in LIMITS and value is not None
            if (problem := LIMITS[address].problem(Decimal(value)))
        }

    def given(self, address: str) -> bool:
        return self.values.get(address) is not None

    def number(self, address: str, blank: Decimal | None = None) -> Decimal | None:
        value = self.values.get(address)
        if value is None:
            return blank
        return None if address in self.out_of_range else Decimal(value)

    def lines_in_use(self, cells: at.RiskCells) -> list[at.LineCells]:
        return [line for line in cells.lines if any(map(self.given, line.typed))]

    def given_twice(self, cells: at.RiskCells) -> bool:
        return self.given(cells.typed_total) and bool(self.lines_in_use(cells))

    def experience_twice(self, line: at.LineCells) -> bool:
        return self.given(line.company) and any(map(self.given, line.loss_ratios))

    def shares_exceed_whole(self, line: at.LineCells) -> bool:
        direct, assumed = self._shares(line)
        return direct + assumed > 1

    def years_of_growth(self) -> list[str]:
        """From the first year that is given to the reporting year."""
        return list(dropwhile(lambda address: not self.given(address), at.GROSS_PREMIUMS))

    def entry(self, line: at.LineCells) -> LineEntry:
        company = self.number(line.company)
        usable = self.out_of_range.keys().isdisjoint(line.typed) and not (
            self.experience_twice(line) or self.shares_exceed_whole(line)
        )
        if any(map(self.given, line.loss_ratios)):
            ratios = self._all_known(line.loss_ratios)
            company = mean_loss_ratio(ratios) if ratios else None
            usable = usable and ratios is not None
        # With no amount the line stays unknown under any other factor set too.
        return LineEntry(
            line.code,
            self.number(line.amount) if usable else None,
            self.number(line.factor) if usable else None,
            self.number(line.investment),
            self.number(line.industry),
            company,
            *self._shares(line),
        )

    def worksheet(self, result: Result) -> Worksheet:
        r4, reserves = self._total_or_lines(at.RESERVE)
        r5, premiums = self._total_or_lines(at.PREMIUM)
        rcat, informational = (
            None if amount is None else Decimal(amount)
            for amount in (result.rcat, result.rcat_informational)
        )
        return Worksheet(
            result.year,
            r0=self.number(at.R0),
            r1=self.number(at.R1),
            r2=self.number(at.R2),
            r3=self.number(at.R3),
            r4=r4,
            r5=r5,
            rcat=rcat,
            rcat_informational=informational,
            reserves=reserves,
            premiums=premiums,
            r4_reinsurance=self.number(at.RESERVE.extra, ZERO),
            expense_ratio=self.number(at.PREMIUM.extra),
            gross_premiums=self._all_known(tuple(self.years_of_growth())),
            operational_offset=self.number(at.OFFSET, ZERO),
            total_adjusted_capital=self.number(at.ADJUSTED_CAPITAL),
            combined_ratio=self.number(at.COMBINED_RATIO),
            factor_set=str(self.values.get(at.SET_NAME) or ""),
        )

    def _total_or_lines(self, cells: at.RiskCells) -> tuple[Decimal | None, tuple[LineEntry, ...]]:
        if self.given_twice(cells):
            return None, ()
        return self.number(cells.typed_total), tuple(map(self.entry, self.lines_in_use(cells)))

    def _shares(self, line: at.LineCells) -> tuple[Decimal, Decimal]:
        direct, assumed = self.number(line.direct_sensitive), self.number(line.assumed_sensitive)
        return direct or ZERO, assumed or ZERO

    def _all_known(self, addresses: tuple[str, ...]) -> tuple[Decimal, ...] | None:
        known = tuple(number for number in map(self.number, addresses) if number is not None)
        return known if len(known) == len(addresses) else None


def worksheet_of(result: Result) -> Worksheet | None:
    """The filing's worksheet, with its Rcat, or None if it was never started."""
    return Reading(result.values).worksheet(result) if is_started(result) else None

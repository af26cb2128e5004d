"""Puts the worksheet's results into a filing's cells, each with its trace."""

from decimal import Decimal
from functools import cache

from rbccalc.capital import CapitalPosition, Worksheet, capital_position
from rbccalc.capital.display import ratio_rounded_down
from rbccalc.capital.levels import LEVEL_NAMES, in_trend_test_range
from rbccalc.capital.underwriting import UnderwritingCharge
from rbccalc.capital.worksheet import ACL_SHARE, operational_rate
from rbccalc.figures import whole_dollars
from rbccalc.formula.blank import Blank
from rbccalc.formula.capital import cells as at
from rbccalc.formula.capital.line_pages import COMPANY_FACTOR, LINE_CHARGE
from rbccalc.formula.capital.reading import Reading
from rbccalc.formula.layout import Cell, Grid, Kind, Value
from rbccalc.formula.pages.total import total_lines
from rbccalc.formula.result import Result

SOURCE = (
    "Odomirok et al., Financial Reporting Through the Lens of a Property/Casualty Actuary, "
    "chapter 19"
)
UNKNOWN = "Unknown, because a figure that it reads is blank, unknown or cannot be used."
UNROUNDED = "Worked from unrounded figures, and rounded only here."
RATIO_PLACES = 10


def compute_capital(result: Result) -> None:
    """Does nothing to a filing whose worksheet is untouched."""
    started = [page for page in at.PAGES if result.has_entries(page)]
    if not started:
        return
    result.applicable += tuple(dict.fromkeys((at.SUMMARY, *started)))
    reading = Reading(result.entered)
    sheet = reading.worksheet(result)
    position = capital_position(sheet)
    writer = _Writer(result, reading)
    writer.growth(position.growth)
    writer.risk(at.RESERVE, position.reserve_risk, position.r4)
    writer.risk(at.PREMIUM, position.premium_risk, position.r5)
    writer.roll_up(sheet, position)
    writer.levels(position)


@cache
def _formulas(blank: Blank) -> dict[str, str]:
    """What each line prints as its reference, so that the page and the trace cannot differ."""
    return {
        cell.address: row.reference
        for page in at.PAGES
        for section in blank.pages[page].sections
        if isinstance(section, Grid)
        for row in section.rows
        for cell in row.cells
        if row.reference and isinstance(cell, Cell)
    }


class _Writer:
    def __init__(self, result: Result, reading: Reading) -> None:
        self.result, self.reading = result, reading

    def put(
        self,
        address: str,
        figure: Decimal | str | None,
        reads: tuple[str, ...],
        note: str = "",
        *,
        formula: str = "",
        factor: Decimal | None = None,
        source: str = SOURCE,
    ) -> None:
        blank = self.result.blank
        value: Value | None
        if not isinstance(figure, Decimal):
            value = figure
        elif blank.cells[address].kind is Kind.AMOUNT:
            value = whole_dollars(figure)
        else:
            value = f"{Decimal(f'{figure:z.{RATIO_PLACES}f}').normalize():f}"
        if value is None and not note.startswith("Unknown"):
            note = UNKNOWN
        formula = formula or _formulas(blank)[address]
        self.result.put(address, value, formula, reads, source, factor, note)

    def growth(self, growth: Decimal | None) -> None:
        years = tuple(self.reading.years_of_growth())
        note = "" if len(years) > 1 else "Zero, because fewer than two years' premiums are given."
        self.put(at.GROWTH, growth, years or at.GROSS_PREMIUMS, note)

    def risk(
        self, cells: at.RiskCells, built: UnderwritingCharge | None, used: Decimal | None
    ) -> None:
        if self.reading.given_twice(cells):
            amounts = tuple(line.amount for line in self.reading.lines_in_use(cells))
            note = f"Unknown, because {cells.name} is both typed and built by line."
            self.put(cells.used, None, (cells.typed_total, *amounts), note)
        elif built:
            self._lines(cells, built)
            self._steps(cells, built)
            self.put(cells.used, used, (cells.total,), "Built by line of business.")
        else:
            note = "Typed as a total."
            if cells is at.RESERVE and self.reading.given(cells.extra):
                note += f" It is taken to include the credit risk on {cells.page} line 20."
            self.put(cells.used, used, (cells.typed_total,), note)

    def _lines(self, cells: at.RiskCells, built: UnderwritingCharge) -> None:
        named = [self.reading.values.get(address) for address in (at.SET_NAME, at.SET_SOURCE)]
        source = ". ".join(map(str, filter(None, named))) or SOURCE
        expenses = (cells.extra,) if cells is at.PREMIUM else ()
        for line, figures in zip(self.reading.lines_in_use(cells), built.lines, strict=True):
            entry = figures.entry
            if any(map(self.reading.given, line.loss_ratios)):
                reads = (*line.loss_ratios, line.industry)
                note = "C(2) is the mean of the ten loss ratios, each at most 3."
            elif self.reading.given(line.company):
                reads, note = (line.company, line.industry), ""
            else:
                reads, note = (), "The factor itself, because no own experience is given."
            self.put(
                line.company_factor,
                figures.company_factor,
                (line.factor, *reads),
                note,
                formula=COMPANY_FACTOR,
                factor=entry.factor,
                source=source,
            )
            shares = (line.direct_sensitive, line.assumed_sensitive)
            self.put(
                line.charge,
                figures.charge,
                (line.amount, line.company_factor, line.investment, *expenses, *shares),
                UNROUNDED if figures.charge else "Zero, because a charge is never below zero.",
                formula=LINE_CHARGE[cells.risk],
            )

    def _steps(self, cells: at.RiskCells, built: UnderwritingCharge) -> None:
        lines = self.reading.lines_in_use(cells)
        amounts = tuple(line.amount for line in lines)
        self.put(cells.amount, built.amount, amounts)
        self.put(cells.line_total, built.line_total, tuple(x.charge for x in lines), UNROUNDED)
        self.put(cells.concentration, built.concentration, (*amounts, cells.amount))
        reads: tuple[str, ...] = (cells.line_total, cells.concentration)
        self.put(cells.after_concentration, built.after_concentration, reads, UNROUNDED)
        self.put(cells.growth_charge, built.growth_charge, (at.GROWTH, cells.amount), UNROUNDED)
        transferred = (cells.extra,) if cells is at.RESERVE else ()
        reads = (cells.after_concentration, cells.growth_charge, *transferred)
        self.put(cells.total, built.total, reads, UNROUNDED)

    def roll_up(self, sheet: Worksheet, position: CapitalPosition) -> None:
        totals = total_lines(self.result.blank.edition)
        self.put(at.RCAT, sheet.rcat, (totals.rcat.address,), source="NAIC P/C RBC blank, PR027")
        others = (at.R0, at.R1, at.R2, at.R3, at.R4, at.R5)
        self.put(at.COVARIANCE, position.after_covariance, (*others, at.RCAT), UNROUNDED)
        rate = operational_rate(self.result.year)
        self.put(
            at.OPERATIONAL, position.operational, (at.COVARIANCE, at.OFFSET), UNROUNDED, factor=rate
        )
        self.put(at.ACL, position.acl, (at.COVARIANCE, at.OPERATIONAL), UNROUNDED, factor=ACL_SHARE)
        self._ratio(at.RATIO, position.ratio, position.acl, (at.ACL,))
        if totals.informational:
            wider = position.informational
            reads = (*others, totals.informational.address, at.OFFSET)
            self._ratio(at.RATIO_INFORMATIONAL, wider.ratio, wider.acl, reads)

    def _ratio(
        self, address: str, ratio: Decimal | None, acl: Decimal | None, reads: tuple[str, ...]
    ) -> None:
        note = "Unknown, because ACL is zero." if acl == 0 else "Rounded down to 0.1%."
        shown = None if ratio is None else ratio_rounded_down(ratio)
        self.put(address, shown, (at.ADJUSTED_CAPITAL, *reads), note)

    def levels(self, position: CapitalPosition) -> None:
        ratio, level, room = position.ratio, position.action_level, position.room
        trend, note = None, ""
        if ratio is not None and not in_trend_test_range(ratio):
            trend, note = "Does not apply", "The ratio is outside 200% to under 300%."
        elif level:
            trend = "Passed" if level == "none" else "Failed"
        elif ratio is not None:
            note = "Unknown, because the trend test applies and it needs the combined ratio."
        self.put(at.TREND_TEST, trend, (at.RATIO, at.COMBINED_RATIO), note)
        self.put(at.LEVEL, LEVEL_NAMES[level] if level else None, (at.RATIO, at.TREND_TEST))
        reads = (at.ADJUSTED_CAPITAL, at.ACL, at.NEXT_LEVEL)
        if level == "mandatory":
            note = "No level is graver than mandatory control."
            self.put(at.NEXT_LEVEL, "None", (at.LEVEL,), note)
            self.put(at.ROOM, Decimal(0), reads, note)
            return
        following = f"{LEVEL_NAMES[room.level]}, under {room.threshold:.0%}" if room else None
        self.put(at.NEXT_LEVEL, following, (at.LEVEL, at.COMBINED_RATIO))
        note = "The capital that could be lost, with ACL unchanged, before that level begins."
        amount, threshold = (room.amount, room.threshold) if room else (None, None)
        self.put(at.ROOM, amount, reads, note, factor=threshold)

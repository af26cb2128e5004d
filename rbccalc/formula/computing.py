"""Computing a filing, under its own year's rules or another's."""

from collections.abc import Mapping

from rbccalc.formula.applicability import applicable_pages
from rbccalc.formula.blank import blank_for
from rbccalc.formula.capital.tracing import compute_capital
from rbccalc.formula.charges import compute_peril, compute_totals
from rbccalc.formula.layout import Value
from rbccalc.formula.parsing import parse_cells
from rbccalc.formula.result import Result


def compute(year: int, cells: Mapping[str, object]) -> Result:
    """Compute a filing from cells as people type them. Raises InputError if any is unreadable."""
    parsed = parse_cells(blank_for(year), cells)
    return compute_parsed(year, {at: value for at, value in parsed.items() if value is not None})


def compute_parsed(year: int, entered: Mapping[str, Value]) -> Result:
    """Compute a filing from entered cells that are already in their normal form."""
    result = Result(blank_for(year), dict(entered))
    for peril in result.blank.edition.perils:
        # The instructions have a company with no exposure mark the prone-area line.
        if peril.support("no_exposure") in entered and entered.keys().isdisjoint(peril.marks):
            result.values[peril.prone_mark] = "X"
    for facts in result.perils.values():
        compute_peril(result, facts)
    compute_totals(result)
    result.applicable = applicable_pages(result)
    compute_capital(result)
    return result


def translate(
    entered: Mapping[str, Value], year: int, to_year: int
) -> tuple[dict[str, Value], list[str]]:
    """The same entries at another year's addresses, and the addresses that it has no place for."""
    cells, counterparts = blank_for(year).cells, blank_for(to_year).by_meaning
    moved: dict[str, Value] = {}
    set_aside: list[str] = []
    for address, value in entered.items():
        if counterpart := counterparts.get(cells[address].meaning):
            moved[counterpart.address] = value
        else:
            set_aside.append(address)
    return moved, set_aside


def compute_under(result: Result, year: int) -> Result:
    """The same figures under another year's rules."""
    moved, _ = translate(result.entered, result.year, year)
    return compute_parsed(year, moved)

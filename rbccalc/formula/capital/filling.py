"""A factor set as the cells that hold it."""

from decimal import Decimal

from rbccalc.capital import FactorSet
from rbccalc.formula.capital import cells as at
from rbccalc.formula.layout import Value
from rbccalc.formula.parsing import LINE_LIMIT


def factor_cells(factor_set: FactorSet) -> dict[str, Value | None]:
    """Every factor cell in its normal form. A line that the set lacks is cleared."""
    cells: dict[str, Value | None] = {
        at.SET_NAME: _one_line(factor_set.name),
        at.SET_SOURCE: _one_line(factor_set.source),
    }
    for risk in at.RISKS:
        for line in risk.lines:
            factors = factor_set.lines.get(line.code)
            cells[line.factor] = _normal(factors.factor(risk.risk)) if factors else None
            cells[line.investment] = _normal(factors.investment(risk.risk)) if factors else None
    return cells


def _one_line(text: str) -> str | None:
    return " ".join(text.split())[:LINE_LIMIT].strip() or None


def _normal(ratio: Decimal) -> str:
    return f"{ratio.normalize():f}"

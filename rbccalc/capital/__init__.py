"""R4, R5, the roll-up to the RBC ratio, and the action level."""

from rbccalc.capital.factors import FactorSet, LineFactors, bundled_set
from rbccalc.capital.underwriting import LineEntry
from rbccalc.capital.worksheet import CapitalPosition, Worksheet, capital_position

__all__ = [
    "CapitalPosition",
    "FactorSet",
    "LineEntry",
    "LineFactors",
    "Worksheet",
    "bundled_set",
    "capital_position",
]

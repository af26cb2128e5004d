"""The catastrophe pages of the P/C RBC formula: their cells, arithmetic and checks."""

from rbccalc.formula.checks import check
from rbccalc.formula.computing import compute
from rbccalc.formula.findings import Finding
from rbccalc.formula.result import Result

__all__ = ["Finding", "Result", "check", "compute"]

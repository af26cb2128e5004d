"""The Life C-2 mortality model and factor worksheet.

run_model(Run(StandardBlock("individual", "large"), Assumptions(years=10))).factor
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from rbccalc.mortality.assumptions import Assumptions
from rbccalc.mortality.worksheet import c2_worksheet

if TYPE_CHECKING:
    from rbccalc.mortality.blocks import StandardBlock
    from rbccalc.mortality.inforce_file import read_in_force
    from rbccalc.mortality.planning import run_model
    from rbccalc.mortality.simulation import Run

__all__ = ["Assumptions", "Run", "StandardBlock", "c2_worksheet", "read_in_force", "run_model"]

# These need NumPy, which the worksheet and the site's start-up should not wait for.
_LOADED_ON_USE = {
    "Run": "simulation",
    "StandardBlock": "blocks",
    "read_in_force": "inforce_file",
    "run_model": "planning",
}


def __getattr__(name: str) -> Any:
    if name not in _LOADED_ON_USE:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(f"{__name__}.{_LOADED_ON_USE[name]}"), name)

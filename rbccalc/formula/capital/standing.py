"""A filing's RBC ratio and action level, read from its stored cells without recomputing."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from rbccalc.capital.display import ratio_text
from rbccalc.capital.levels import LEVEL_NAMES, ActionLevel
from rbccalc.formula.capital.cells import LEVEL, RATIO
from rbccalc.formula.layout import Value

_LEVELS = {name: level for level, name in LEVEL_NAMES.items()}


@dataclass(frozen=True)
class Standing:
    ratio: Decimal | None
    level: ActionLevel | None

    @property
    def ratio_text(self) -> str:
        return "unknown" if self.ratio is None else ratio_text(self.ratio)

    @property
    def level_name(self) -> str:
        return LEVEL_NAMES[self.level] if self.level else "unknown"

    @property
    def needs_action(self) -> bool:
        return self.level not in (None, "none")


def standing(values: Mapping[str, Value | None]) -> Standing | None:
    """None where the filing has no worksheet."""
    if RATIO not in values:
        return None
    ratio = values[RATIO]
    return Standing(
        None if ratio is None else Decimal(str(ratio)), _LEVELS.get(str(values.get(LEVEL)))
    )

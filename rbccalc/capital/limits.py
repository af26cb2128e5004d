"""The range of each figure. Most slips outside one are a percentage typed as a whole number."""

from dataclasses import dataclass
from decimal import Decimal

from rbccalc.errors import InputError


@dataclass(frozen=True)
class Limit:
    lowest: Decimal
    highest: Decimal | None = None

    def problem(self, value: Decimal | int) -> str | None:
        if self.highest is None:
            return f"{value:,} is negative. Enter 0 or more." if value < self.lowest else None
        if self.lowest <= value <= self.highest:
            return None
        hint = " A ratio is a fraction: write 0.95 or 95%, not 95." if value > self.highest else ""
        return f"{value} is outside the range {self.lowest} to {self.highest}.{hint}"

    def checked(self, value: Decimal) -> Decimal:
        if problem := self.problem(value):
            raise InputError(problem)
        return value


CHARGE = Limit(Decimal(0))
SHARE = Limit(Decimal(0), Decimal(1))
FACTOR = {"premium": Limit(Decimal(0), Decimal(10)), "reserve": Limit(Decimal(-1), Decimal(10))}
INVESTMENT = Limit(Decimal("0.1"), Decimal(1))
INDUSTRY = Limit(Decimal("0.01"), Decimal(10))
EXPERIENCE = Limit(Decimal(0), Decimal(20))
EXPENSE_RATIO = Limit(Decimal(0), Decimal(4))
COMBINED_RATIO = Limit(Decimal(0), Decimal(20))

"""What is known about one assumption: its name, origin and limits, and its form as text."""

import math
import re
from dataclasses import dataclass
from decimal import Decimal
from enum import Enum, StrEnum

from rbccalc.errors import InputError
from rbccalc.tabular.values import parse_number, parse_ratio

Numbers = tuple[float, ...]
Value = float | Numbers

LONGEST_LIST = 30
# Printed shares are rounded, so they may miss 100 a little. They are scaled to add up.
SHARE_TOLERANCE = 2


class Origin(StrEnum):
    SOURCE = "From the report"
    STAND_IN = "Stand-in"
    CHOICE = "Our choice"
    IN_SAMPLE = "Our choice, in-sample"


class Unit(Enum):
    WHOLE = "whole"
    NUMBER = "number"
    RATE = "rate"
    SHARES = "shares"


@dataclass(frozen=True)
class Parameter:
    name: str
    section: str
    label: str
    origin: Origin
    unit: Unit
    low: float
    high: float
    note: str
    default: Value
    fixed_length: bool

    def format(self, value: Value) -> str:
        if isinstance(value, tuple):
            return "; ".join(self.format(item) for item in value)
        number = Decimal(str(value))
        if self.unit is Unit.RATE:
            return f"{(number * 100).normalize():f}%"
        return f"{number.normalize():,f}" if self.unit is Unit.WHOLE else f"{number.normalize():f}"

    def parse(self, text: str) -> Value:
        """Read a typed value. The message of an InputError does not name the parameter."""
        value: Value
        if isinstance(self.default, tuple):
            value = tuple(self._parse_item(item) for item in self._split(text) if item.strip())
        else:
            value = self._parse_item(text)
        if problem := self.problem(value):
            raise InputError(problem)
        return value

    def _split(self, text: str) -> list[str]:
        if ";" in text:
            return text.split(";")
        # Where any number of values is allowed, 2,5 could be one or two.
        if not self.fixed_length and "." not in text and re.search(r"\d,\d", text):
            raise InputError("Separate the values with semicolons, and write decimals as 2.5.")
        return re.split(r"[,\s]+(?!\s*%)", text)

    def _parse_item(self, text: str) -> float:
        text = text.strip()
        if self.unit is Unit.RATE:
            return float(parse_ratio(text))
        if self.unit is Unit.SHARES:
            text = text.removesuffix("%")
        # Only whole numbers are written with thousands separators here, so 1.250 is a fraction.
        fraction = self.unit is not Unit.WHOLE and text.count(".") == 1 and "," not in text
        number = parse_number(text, "." if fraction else None)
        return int(number) if self.unit is Unit.WHOLE and number == int(number) else float(number)

    def problem(self, value: Value) -> str | None:
        if isinstance(value, tuple) != isinstance(self.default, tuple):
            return f"Give a value in the form {self.format(self.default)}."
        items = value if isinstance(value, tuple) else (value,)
        if isinstance(self.default, tuple):
            if self.fixed_length and len(items) != len(self.default):
                count = len(self.default)
                return f"Give {count} values separated by semicolons, not {len(items)}."
            if not 1 <= len(items) <= LONGEST_LIST:
                return f"Give 1 to {LONGEST_LIST} values separated by semicolons."
        for item in items:
            if not (math.isfinite(item) and self.low <= item <= self.high):
                limits = f"{self.format(self.low)} to {self.format(self.high)}"
                return f"{self.format(item)} is outside the range {limits}."
            if self.unit is Unit.WHOLE and not isinstance(item, int):
                return f"{self.format(item)} is not a whole number."
        if self.unit is Unit.SHARES and abs(sum(items) - 100) > SHARE_TOLERANCE:
            return f"The shares add up to {sum(items):g}. Make them add up to 100."
        return None

"""Words and small pieces that several pages use."""

from collections.abc import Mapping
from decimal import Decimal
from typing import Any

from rbccalc.capital.factors import Risk
from rbccalc.capital.lines import LINE_NAMES
from studies.models import Run
from studies.report import Link

Result = Mapping[str, Any]

DEFECTS_FILE = "defects.csv"
RISK_TITLES: dict[Risk, str] = {
    "premium": "Premium risk factor (PRF)",
    "reserve": "Reserve risk factor (RRF)",
}
RATIO_NAMES: dict[Risk, str] = {"premium": "loss ratio", "reserve": "runoff ratio"}
VOLUME_NAMES: dict[Risk, str] = {"premium": "premium", "reserve": "reserves"}


def points_file(line: str = "") -> str:
    return f"points-{line}.csv" if line else "points.csv"


def line_slug(line: str) -> str:
    return f"line-{line.lower()}"


def line_label(line: str) -> str:
    return f"{LINE_NAMES[line]} ({line})"


def line_link(run: Run, line: str) -> Link:
    return Link(line, run.page_url(line_slug(line)))


def percentile_name(result: Result) -> str:
    return f"percentile {result['safety_level'] * 100:g}"


def number(stored: str | float | None) -> Decimal | None:
    """JSON holds a Decimal as text."""
    return None if stored is None else Decimal(str(stored))

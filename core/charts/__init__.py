"""Charts as SVG text, the same on a page and in a PDF. Needs no Django settings."""

from core.charts.bars import bar_chart, column_chart
from core.charts.figure import Figure
from core.charts.histogram import histogram
from core.charts.labels import compact, money, percent, plain
from core.charts.lines import line_chart

__all__ = [
    "Figure",
    "bar_chart",
    "column_chart",
    "compact",
    "histogram",
    "line_chart",
    "money",
    "percent",
    "plain",
]

"""Histograms with marked values."""

from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import SupportsFloat

from django.utils.safestring import SafeString

from core.charts.canvas import empty_chart, look
from core.charts.labels import Format, compact
from core.charts.plot import Plot
from core.charts.scales import Value, exact_scale, finite, linear_scale

_FILL = "#8fb0c9"


def histogram(
    title: str,
    edges: Sequence[SupportsFloat],
    counts: Sequence[Value],
    *,
    marks: Mapping[str, Value] | None = None,
    x_label: str = "",
    y_label: str = "",
    x_format: Format = compact,
    y_format: Format = compact,
) -> SafeString:
    """Bins as `numpy.histogram` gives them: one more edge than counts. Marks are upright lines."""
    heights = [finite(count) or 0.0 for count in counts]
    if not any(heights):
        return empty_chart(title)
    bounds = [float(edge) for edge in edges]
    marked = {name: x for name, mark in (marks or {}).items() if (x := finite(mark)) is not None}
    plot = Plot(title)
    canvas = plot.canvas
    if marked:
        plot.key((f"{name}: {x_format(x)}" for name, x in marked.items()), "mark")
    place_y = plot.value_axis(linear_scale(heights), y_format, y_label)
    place_x = exact_scale([*bounds, *marked.values()]).between(plot.left + 6, plot.right - 6)
    plot.bottom_axis([(place_x(tick), x_format(tick)) for tick in place_x.ticks], x_label)
    for (start, end), height in zip(pairwise(bounds), heights, strict=True):
        if height:
            width = max(place_x(end) - place_x(start) - 0.6, 0.6)
            canvas.rect(place_x(start), place_y(0), width, place_y(height) - place_y(0), _FILL)
    for index, value in enumerate(marked.values(), start=1):
        style, x = look(index), place_x(value)
        canvas.line([(x, plot.top), (x, plot.bottom)], style.colour, 2, style.dash)
        canvas.marker(x, plot.top, style.marker, style.colour)
    return canvas.svg()

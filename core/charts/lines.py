"""Line charts."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Any, Literal

from django.utils.safestring import SafeString

from core.charts.canvas import Canvas, Look, Point, empty_chart, look
from core.charts.labels import Format, money
from core.charts.plot import Plot
from core.charts.scales import Value, exact_scale, finite, linear_scale, log_scale

XScale = Literal["linear", "log", "category"]
_MOST_MARKERS = 12
_INSET = 14


def line_chart(
    title: str,
    series: Mapping[str, Mapping[Any, Value]],
    *,
    x_scale: XScale = "linear",
    x_label: str = "",
    y_label: str = "",
    x_format: Format = "{:.10g}".format,
    y_format: Format = money,
    zero: bool = True,
) -> SafeString:
    """One line for each `{name: {x: y}}`. A y of None leaves a gap."""
    lines = {
        name: {x: finite(y) for x, y in points.items() if _has_place(x, x_scale)}
        for name, points in series.items()
    }
    values = [y for points in lines.values() for y in points.values() if y is not None]
    if not values:
        return empty_chart(title)
    plot = Plot(title)
    if len(lines) > 1:
        plot.key(lines)
    place_y = plot.value_axis(linear_scale(values, zero=zero), y_format, y_label)
    xs = list(dict.fromkeys(x for points in lines.values() for x in points))
    if x_scale == "category":
        places = plot.category_axis([str(x) for x in xs], x_label)
    else:
        scale = (log_scale if x_scale == "log" else exact_scale)(map(float, xs))
        scale = scale.between(plot.left + _INSET, plot.right - _INSET)
        plot.bottom_axis([(scale(tick), x_format(tick)) for tick in scale.ticks], x_label)
        places = [scale(float(x)) for x in xs]
    place_x = dict(zip(xs, places, strict=True))
    for index, points in enumerate(lines.values()):
        ordered = sorted(points.items(), key=lambda point: place_x[point[0]])
        placed = [None if y is None else (place_x[x], place_y(y)) for x, y in ordered]
        _draw_line(plot.canvas, placed, look(index))
    return plot.canvas.svg()


def _has_place(x: Any, x_scale: XScale) -> bool:
    if x_scale == "category":
        return True
    number = finite(x)
    return number is not None and (number > 0 or x_scale == "linear")


def _draw_line(canvas: Canvas, points: Sequence[Point | None], style: Look) -> None:
    stride = len(points) // _MOST_MARKERS + 1
    for _, group in groupby(points, key=lambda point: point is None):
        run = [point for point in group if point is not None]
        if len(run) > 1:
            canvas.line(run, style.colour, 2, style.dash)
        for x, y in run[::stride]:
            canvas.marker(x, y, style.marker, style.colour)

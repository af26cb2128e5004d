"""Horizontal bars, and grouped or stacked columns. Values may have either sign."""

from collections.abc import Mapping, Sequence
from typing import Any

from django.utils.safestring import SafeString

from core.charts.canvas import FONT_SIZE, MUTED, Canvas, empty_chart, look
from core.charts.labels import Format, money, text_width
from core.charts.plot import Plot
from core.charts.scales import Scale, Value, finite, linear_scale

_BAR_ROW = 28
_BAR = 18
_WIDEST_COLUMN = 56
_ROOM_FOR_MARKER = 9


def bar_chart(
    title: str, values: Mapping[str, Value], *, value_format: Format = money
) -> SafeString:
    """One labelled horizontal bar for each `{name: value}`. None is shown as "unknown"."""
    numbers = {name: finite(value) for name, value in values.items()}
    known = [number for number in numbers.values() if number is not None]
    if not known:
        return empty_chart(title)
    canvas = Canvas(title, height=len(numbers) * _BAR_ROW + 4)
    texts = ["unknown" if n is None else value_format(n) for n in numbers.values()]
    names_width = min(max(text_width(name, FONT_SIZE) for name in numbers), canvas.width * 0.42)
    texts_width = max(text_width(text, FONT_SIZE) for text in texts)
    low, high = min(0.0, *known), max(0.0, *known)
    scale = Scale(low, high if high > low else 1.0, ())
    place = scale.between(names_width + 10, canvas.width - texts_width - 8)
    for index, (name, number) in enumerate(numbers.items()):
        y = 2 + _BAR_ROW * (index + 0.5)
        canvas.text(names_width, y, name, anchor="end", max_width=names_width)
        if number:
            fill = look(0 if number > 0 else 1).fill
            canvas.rect(place(0), y - _BAR / 2, place(number) - place(0), _BAR, fill)
        canvas.text(place(max(number or 0, 0)) + 6, y, texts[index])
    canvas.line([(place(0), 0), (place(0), canvas.height)], MUTED)
    return canvas.svg()


def column_chart(
    title: str,
    series: Mapping[str, Mapping[Any, Value]],
    *,
    stacked: bool = False,
    x_label: str = "",
    y_label: str = "",
    y_format: Format = money,
) -> SafeString:
    """Columns for each `{name: {category: value}}`, side by side or stacked."""
    categories = list(dict.fromkeys(key for values in series.values() for key in values))
    groups = [[finite(values.get(key)) for values in series.values()] for key in categories]
    if all(value is None for group in groups for value in group):
        return empty_chart(title)
    spans = [_spans(group, stacked) for group in groups]
    plot = Plot(title)
    if len(series) > 1:
        plot.key(series, "fill")
    scale = linear_scale(end for group in spans for _, end in group)
    place = plot.value_axis(scale, y_format, y_label)
    middles = plot.category_axis([str(key) for key in categories], x_label)
    abreast = 1 if stacked else len(series)
    width = min(0.76 * (plot.right - plot.left) / len(categories) / abreast, _WIDEST_COLUMN)
    for middle, group in zip(middles, spans, strict=True):
        for index, (start, end) in enumerate(group):
            if start == end:
                continue
            style = look(index)
            x = middle + width * ((0 if stacked else index) - abreast / 2)
            y, height = place(start), place(end) - place(start)
            plot.canvas.rect(x, y, width, height, style.fill, style.colour)
            if len(series) > 1 and min(width, abs(height)) >= _ROOM_FOR_MARKER:
                plot.canvas.marker(x + width / 2, y + height / 2, style.marker, style.on_fill, 3)
    return plot.canvas.svg()


def _spans(values: Sequence[float | None], stacked: bool) -> list[tuple[float, float]]:
    """Where each column starts and ends. Gains stack upwards and losses downwards."""
    reached = {True: 0.0, False: 0.0}
    spans = []
    for value in (value or 0.0 for value in values):
        start = reached[value > 0] if stacked else 0.0
        reached[value > 0] = start + value
        spans.append((start, start + value))
    return spans

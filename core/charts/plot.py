"""What upright charts share: the key, the value axis and the labels along the bottom."""

from collections.abc import Iterable, Sequence
from typing import Literal

from core.charts.canvas import FONT_SIZE, GRID, MUTED, Canvas, look
from core.charts.labels import Format, shorten, text_width
from core.charts.scales import Scale

ROW = 20
PLOT_HEIGHT = 170
_SWATCH = 30
_GAP = 8


class Plot:
    """Stacks a chart from the top: `key`, then `value_axis`, then `bottom_axis`."""

    def __init__(self, title: str) -> None:
        self.canvas = Canvas(title)
        self.top = self.bottom = self.left = 0.0
        self.right = self.canvas.width - 4

    def key(self, names: Iterable[str], kind: Literal["line", "fill", "mark"] = "line") -> None:
        canvas = self.canvas
        x, y = 0.0, self.top + ROW / 2
        for index, name in enumerate(names):
            name = shorten(name, canvas.width - _SWATCH - _GAP, FONT_SIZE)
            width = _SWATCH + 5 + text_width(name, FONT_SIZE)
            if x and x + width > canvas.width:
                x, y = 0.0, y + ROW
            style = look(index + 1 if kind == "mark" else index)
            if kind == "fill":
                canvas.rect(x + 8, y - 7, _SWATCH - 8, 14, style.fill, style.colour)
                canvas.marker(x + 4 + _SWATCH / 2, y, style.marker, style.on_fill, 3)
            else:
                canvas.line([(x, y), (x + _SWATCH, y)], style.colour, 2, style.dash)
                canvas.marker(x + _SWATCH / 2, y, style.marker, style.colour)
            canvas.text(x + _SWATCH + 5, y, name)
            x += width + 12
        self.top = y + ROW / 2

    def value_axis(self, scale: Scale, show: Format, label: str = "") -> Scale:
        """Draws the grid, sets the plot's four edges, and returns the scale placed between them."""
        canvas = self.canvas
        if label:
            canvas.text(0, self.top + ROW / 2, label, fill=MUTED, max_width=canvas.width)
            self.top += ROW
        self.top += 12
        self.bottom = self.top + PLOT_HEIGHT
        self.left = max(text_width(show(tick), FONT_SIZE) for tick in scale.ticks) + _GAP
        placed = scale.between(self.bottom, self.top)
        for tick in scale.ticks:
            y = placed(tick)
            canvas.line([(self.left, y), (self.right, y)], MUTED if tick == 0 else GRID)
            canvas.text(self.left - 6, y, show(tick), anchor="end", fill=MUTED)
        canvas.height = self.bottom + 10
        return placed

    def bottom_axis(self, ticks: Sequence[tuple[float, str]], label: str = "") -> None:
        """Labels at (position, text), leaving out any that would touch the one before."""
        canvas = self.canvas
        free_from = float("-inf")
        for x, text in ticks:
            half = text_width(text, FONT_SIZE) / 2
            middle = min(max(x, half), canvas.width - half)
            if middle - half >= free_from:
                canvas.line([(x, self.bottom), (x, self.bottom + 4)], MUTED)
                canvas.text(middle, self.bottom + 15, text, anchor="middle", fill=MUTED)
                free_from = middle + half + 4
        self._finish(self.bottom + 26, label)

    def category_axis(self, names: Sequence[str], label: str = "") -> list[float]:
        """Equal bands; returns their middles. Long names take turns on two rows."""
        band = (self.right - self.left) / len(names)
        middles = [self.left + band * (index + 0.5) for index in range(len(names))]
        widest = max(text_width(name, FONT_SIZE) for name in names)
        if widest + 4 <= band or len(names) > 12:
            short = [shorten(name, max(band, 70), FONT_SIZE) for name in names]
            self.bottom_axis(list(zip(middles, short, strict=True)), label)
            return middles
        for index, (x, name) in enumerate(zip(middles, names, strict=True)):
            drop = 16 * (index % 2)
            room = min(2 * band - 4, 2 * x, 2 * (self.canvas.width - x))
            self.canvas.line([(x, self.bottom), (x, self.bottom + 4 + drop)], GRID)
            self.canvas.text(
                x, self.bottom + 15 + drop, name, anchor="middle", fill=MUTED, max_width=room
            )
        self._finish(self.bottom + 42, label)
        return middles

    def _finish(self, y: float, label: str) -> None:
        if label:
            middle, room = (self.left + self.right) / 2, self.right - self.left
            self.canvas.text(middle, y + 9, label, anchor="middle", fill=MUTED, max_width=room)
            y += ROW
        self.canvas.height = y

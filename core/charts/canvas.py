"""An SVG under construction. Only presentation attributes, which a strict CSP allows."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from html import escape
from typing import Literal

from django.utils.safestring import SafeString

from core.charts.labels import shorten

# Text of this size on a canvas of this width is still legible on a phone.
WIDTH = 440
FONT_SIZE = 13
NATURAL_ZOOM = 1.15

ACCENT = "#14507a"
INK = "#1b1f23"
MUTED = "#505a64"
GRID = "#d9dee3"
WHITE = "#ffffff"

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]

_EMPTY = "No figures to draw yet"
_NOT_XML = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_MARKERS: dict[str, tuple[Point, ...]] = {
    "square": ((-0.9, -0.9), (0.9, -0.9), (0.9, 0.9), (-0.9, 0.9)),
    "triangle": ((0, -1.25), (1.2, 0.9), (-1.2, 0.9)),
    "diamond": ((0, -1.3), (1.2, 0), (0, 1.3), (-1.2, 0)),
    "wedge": ((0, 1.25), (1.2, -0.9), (-1.2, -0.9)),
    "hourglass": ((-1, -1), (1, -1), (-1, 1), (1, 1)),
}


@dataclass(frozen=True)
class Look:
    """How one series is drawn. Dash, marker and the fill's lightness all survive greyscale."""

    colour: str
    dash: str
    marker: str
    fill: str
    on_fill: str


LOOKS = (
    Look(ACCENT, "", "circle", ACCENT, WHITE),
    Look("#b4530a", "7 4", "square", "#e59a4c", INK),
    Look("#2c7a62", "2 3", "triangle", "#2c7a62", WHITE),
    Look("#505a64", "10 3 2 3", "diamond", "#c9d6e0", INK),
    Look("#7d4196", "4 4", "wedge", "#4a2459", WHITE),
    Look("#a02c3c", "13 4", "hourglass", "#dd8f9a", INK),
)


def look(index: int) -> Look:
    """Past the sixth series the colours repeat, each time with other dashes and markers."""
    turn, place = divmod(index, len(LOOKS))
    colours, shapes = LOOKS[place], LOOKS[(place + turn) % len(LOOKS)]
    return Look(colours.colour, shapes.dash, shapes.marker, colours.fill, colours.on_fill)


class Canvas:
    """Positions count from the top left. `height` may be changed until `svg()` is called."""

    def __init__(self, title: str, height: float = 0, width: float = WIDTH) -> None:
        self.title = title
        self.width = width
        self.height = height
        self._parts: list[str] = []

    def add(self, tag: str, content: str = "", **attributes: float | str) -> None:
        """Any element: `stroke_width=2` becomes `stroke-width="2"`. Empty values are left out."""
        pairs = "".join(
            f' {name.replace("_", "-")}="{_attribute(value)}"'
            for name, value in attributes.items()
            if value != ""
        )
        self._parts.append(f"<{tag}{pairs}>{_escape(content)}</{tag}>")

    def rect(
        self, x: float, y: float, width: float, height: float, fill: str, stroke: str = ""
    ) -> None:
        """A negative width or height extends the other way."""
        x, y = min(x, x + width), min(y, y + height)
        self.add("rect", x=x, y=y, width=abs(width), height=abs(height), fill=fill, stroke=stroke)

    def line(
        self, points: Iterable[Point], stroke: str = INK, width: float = 1, dash: str = ""
    ) -> None:
        self.add(
            "polyline",
            points=_points(points),
            fill="none",
            stroke=stroke,
            stroke_width=width,
            stroke_dasharray=dash,
        )

    def marker(self, x: float, y: float, shape: str, fill: str, size: float = 3.5) -> None:
        if shape == "circle":
            self.add("circle", cx=x, cy=y, r=size, fill=fill)
        else:
            corners = ((x + dx * size, y + dy * size) for dx, dy in _MARKERS[shape])
            self.add("polygon", points=_points(corners), fill=fill)

    def text(
        self,
        x: float,
        y: float,
        text: str,
        *,
        anchor: Anchor = "start",
        fill: str = INK,
        size: float = FONT_SIZE,
        bold: bool = False,
        max_width: float | None = None,
    ) -> None:
        """One line whose middle is at height `y`, cut with an ellipsis at `max_width`."""
        if max_width is not None:
            text = shorten(text, max_width, size * (1.12 if bold else 1))
        self.add(
            "text",
            text,
            x=x,
            y=y + 0.35 * size,
            fill=fill,
            text_anchor="" if anchor == "start" else anchor,
            font_size="" if size == FONT_SIZE else size,
            font_weight="bold" if bold else "",
        )

    def svg(self) -> SafeString:
        title = _escape(self.title)
        return SafeString(
            f'<svg xmlns="http://www.w3.org/2000/svg" class="chart" role="img" aria-label="{title}"'
            f' viewBox="0 0 {_number(self.width)} {_number(self.height)}"'
            f' width="{self.width * NATURAL_ZOOM:.0f}" height="{self.height * NATURAL_ZOOM:.0f}"'
            f' font-family="system-ui, DejaVu Sans, sans-serif" font-size="{FONT_SIZE}">'
            f"<title>{title}</title>{''.join(self._parts)}</svg>"
        )


def empty_chart(title: str) -> SafeString:
    canvas = Canvas(title, height=70)
    canvas.rect(1, 1, canvas.width - 2, canvas.height - 2, "none", GRID)
    canvas.text(canvas.width / 2, canvas.height / 2, _EMPTY, anchor="middle", fill=MUTED)
    return canvas.svg()


def _escape(text: str) -> str:
    return escape(_NOT_XML.sub(" ", text))


def _number(value: float) -> str:
    return f"{value:.1f}".removesuffix(".0")


def _attribute(value: float | str) -> str:
    return _escape(value) if isinstance(value, str) else _number(value)


def _points(points: Iterable[Point]) -> str:
    return " ".join(f"{_number(x)},{_number(y)}" for x, y in points)

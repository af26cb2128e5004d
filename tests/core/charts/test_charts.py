from decimal import Decimal
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from core.charts import bar_chart, column_chart, histogram, line_chart, money, percent
from core.charts.canvas import look
from core.charts.scales import exact_scale, linear_scale, log_scale

CHARTS = {
    "line": lambda name, values: line_chart(name, {name: dict(enumerate(values)), "b": {}}),
    "log": lambda name, values: line_chart(
        name, {name: dict(enumerate(values)), "b": {}}, x_scale="log", zero=False
    ),
    "bar": lambda name, values: bar_chart(name, {f"{name}{i}": v for i, v in enumerate(values)}),
    "stack": lambda name, values: column_chart(
        name, {f"{name}{i}": {name: v} for i, v in enumerate(values)}, stacked=True
    ),
    "histogram": lambda name, values: histogram(
        name, range(len(values) + 1), values, marks={name: 1}
    ),
}


def elements(svg, tag):
    return list(ElementTree.fromstring(svg).iterfind(f"{{*}}{tag}"))


def data_lines(svg):
    return [
        [tuple(map(float, point.split(","))) for point in line.get("points").split()]
        for line in elements(svg, "polyline")
        if line.get("stroke-width") == "2"
    ]


@pytest.mark.parametrize(
    ("value", "label"),
    [(0, "$0"), (950, "$950"), (1_250_000, "$1.25M"), (-300_000, "−$300K"), (999_990, "$1M")],
)
def test_money_labels(value, label):
    assert money(value) == label


def test_percent_labels():
    assert [percent(share) for share in (0.125, 0.07, -1)] == ["12.5%", "7%", "−100%"]


def test_ticks_are_round():
    assert linear_scale([130_654]).ticks == (0, 50_000, 100_000, 150_000)
    assert linear_scale([-0.13, 0.29]).ticks == (-0.2, -0.1, 0, 0.1, 0.2, 0.3)
    assert exact_scale([2024, 2026]).ticks == (2024, 2025, 2026)
    assert log_scale(range(2, 101)).ticks == (2, 5, 10, 20, 50, 100)


def test_points_are_placed_in_proportion_on_a_log_axis():
    [[a, b, c]] = data_lines(line_chart("t", {"s": {1000: 40, 10: 0, 100: 10}}, x_scale="log"))
    assert b[0] - a[0] == pytest.approx(c[0] - b[0], abs=0.2)
    assert a[1] - c[1] == pytest.approx(4 * (a[1] - b[1]), abs=0.5)


def test_a_missing_value_leaves_a_gap_not_a_zero():
    svg = line_chart("t", {"s": {1: 5, 2: Decimal(6), 3: None, 4: 7, 5: 8}})
    assert [len(run) for run in data_lines(svg)] == [2, 2]


def test_signed_bars_start_from_one_zero():
    up, down = elements(bar_chart("t", {"a": 30, "b": -10, "c": None}), "rect")
    assert float(up.get("width")) == pytest.approx(3 * float(down.get("width")), abs=0.3)
    assert float(down.get("x")) + float(down.get("width")) == pytest.approx(
        float(up.get("x")), abs=0.2
    )


def test_gains_stack_up_and_losses_down():
    svg = column_chart("t", {"a": {1: 20}, "b": {1: -10}, "c": {1: 10}}, stacked=True)
    a, b, c = [(float(r.get("y")), float(r.get("height"))) for r in elements(svg, "rect")[3:]]
    assert sum(c) == pytest.approx(a[0], abs=0.2)
    assert sum(a) == pytest.approx(b[0], abs=0.2)


def test_a_mark_stands_at_its_value():
    svg = histogram("t", [0, 10, 20], [1, 2], marks={"Median": 10})
    assert data_lines(svg)[-1][0][0] == float(elements(svg, "rect")[1].get("x"))
    assert "Median: 10" in svg


def test_series_differ_without_colour():
    assert len({(look(i).dash, look(i).marker) for i in range(6)}) == 6


@pytest.mark.parametrize("kind", CHARTS)
def test_text_stays_text(kind):
    name = '<b x="1">&\x00'
    root = ElementTree.fromstring(CHARTS[kind](name, [1, 2]))
    assert root.get("aria-label") == '<b x="1">& '
    assert {node.tag.split("}")[1] for node in root.iter()} <= {
        *("svg", "title", "text", "rect", "polyline", "polygon", "circle")
    }
    assert not any("style" in node.attrib for node in root.iter())


@pytest.mark.parametrize("kind", CHARTS)
@pytest.mark.parametrize("values", [[], [None], [float("nan"), float("inf")]])
def test_nothing_to_draw_says_so(kind, values):
    assert "No figures to draw" in CHARTS[kind]("t", values)


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.lists(st.none() | st.integers(-(10**15), 10**15).map(lambda n: n / 1000), max_size=8))
def test_any_figures_stay_on_the_canvas(values):
    for chart in CHARTS.values():
        svg = chart("t", values)
        _, _, width, height = map(float, ElementTree.fromstring(svg).get("viewBox").split())
        points = [point for line in data_lines(svg) for point in line]
        points += [(float(r.get("x")), float(r.get("y"))) for r in elements(svg, "rect")]
        assert all(0 <= x <= width and 0 <= y <= height for x, y in points)

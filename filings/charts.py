"""A computed filing's charts, each with its table. The site and the packet show the same ones."""

from collections.abc import Mapping, Sequence
from itertools import groupby
from typing import Literal

from core.charts import Figure, bar_chart, line_chart
from rbccalc.formula.pages.climate import ClimateView, climate_views
from rbccalc.formula.pages.losses import CHARGED_RETURN_PERIOD, LossLine
from rbccalc.formula.perils import Peril
from rbccalc.formula.result import Result
from rbccalc.formula.wording import join

LossColumn = Literal["gross", "net", "ceded"]
Curve = Mapping[int, int | None]


def loss_curves(result: Result, peril: Peril) -> Figure | None:
    """Gross, net and ceded by return period. None where the peril has no losses."""
    facts = result.perils.get(peril.key)
    if not facts or not facts.has_losses:
        return None
    columns: tuple[LossColumn, ...] = ("gross", "net", "ceded")
    curves = {column.title(): _curve(result, facts.lines.losses, column) for column in columns}
    return _curves_figure(f"{peril.title}: modeled losses by return period", curves)


def climate_curves(result: Result, peril: Peril) -> list[Figure]:
    """Each approach's filled views beside the base page: one figure for gross and one for net."""
    facts = result.perils.get(peril.key)
    if not facts:
        return []
    views = [
        view
        for view in climate_views(peril)
        if view.page in result.applicable and result.has_entries(view.page)
    ]
    return [
        figure
        for _, approach in groupby(views, key=lambda view: view.approach)
        for figure in _beside_base(result, peril, facts.lines.losses, list(approach))
    ]


def rcat_parts(result: Result) -> Figure | None:
    """Each included peril's part of Rcat. None while Rcat is unknown or zero."""
    if not (rcat := result.rcat):
        return None
    parts = result.parts_of_rcat()
    title = "Each peril's part of Rcat"
    bars = {peril.title: part for peril, part in parts.items()}
    rows = [
        (peril.title, _dollars(result.charge(peril)), _dollars(part), f"{part / rcat:.1%}")
        for peril, part in parts.items()
    ]
    return Figure(
        title,
        bar_chart(title, bars, value_format="${:,.0f}".format),
        ("Peril", "Charge", "Part of Rcat", "Share"),
        rows,
        "A peril's part is its charge squared, over Rcat. Rounding aside, they add up to Rcat.",
    )


def all_figures(result: Result) -> list[Figure]:
    """Every figure that the filing has numbers for, in reading order."""
    figures = [rcat_parts(result)]
    for peril in result.blank.edition.perils:
        figures += [loss_curves(result, peril), *climate_curves(result, peril)]
    return [figure for figure in figures if figure]


def _beside_base(
    result: Result, peril: Peril, base: Sequence[LossLine], views: Sequence[ClimateView]
) -> list[Figure]:
    figures = []
    columns: tuple[LossColumn, ...] = ("gross", "net")
    for column in columns:
        curves = {view.name: _curve(result, view.losses, column) for view in views}
        if any(amount is not None for curve in curves.values() for amount in curve.values()):
            title = f"{peril.title}: {column} losses, base beside {join(curves)}"
            base_curve = _curve(result, base, column)
            note = _uplift(base_curve, curves)
            figures.append(_curves_figure(title, {"Base": base_curve, **curves}, note))
    return figures


def _uplift(base: Curve, views: Mapping[str, Curve]) -> str:
    start = base[CHARGED_RETURN_PERIOD]
    changes = [
        f"{end / start - 1:+.1%} for {name}"
        for name, curve in views.items()
        if start and (end := curve[CHARGED_RETURN_PERIOD]) is not None
    ]
    return (
        f"Change on the base at 1 in {CHARGED_RETURN_PERIOD}: {join(changes)}." if changes else ""
    )


def _curve(result: Result, lines: Sequence[LossLine], column: LossColumn) -> Curve:
    return {line.return_period: result.amount(getattr(line, column)) for line in lines}


def _curves_figure(title: str, curves: Mapping[str, Curve], note: str = "") -> Figure:
    periods = sorted({period for curve in curves.values() for period in curve})
    rows = [
        (f"1 in {period}", *(_dollars(curve.get(period)) for curve in curves.values()))
        for period in periods
    ]
    svg = line_chart(title, curves, x_scale="log", x_label="Worst year in")
    return Figure(title, svg, ("Year", *curves), rows, note)


def _dollars(amount: int | None) -> str:
    return "blank" if amount is None else f"{amount:,}"

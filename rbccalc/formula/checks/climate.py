"""Checks on the climate disclosures."""

from collections.abc import Iterator
from itertools import pairwise

from rbccalc.formula.applicability import climate_gaps
from rbccalc.formula.checks.losses import exceeds
from rbccalc.formula.checks.places import name_cells
from rbccalc.formula.findings import Finding
from rbccalc.formula.pages.climate import ClimateView, climate_views
from rbccalc.formula.pages.support import APPROACH, FREQUENCY
from rbccalc.formula.result import PerilFacts, Result


def climate_incomplete(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        views = _views(result, facts) if facts.modeled else []
        rule = f"Modeled {facts.peril.name} needs both pages of one climate approach."
        undecided = APPROACH not in result.values
        if views and undecided and not any(result.has_entries(view.page) for view in views):
            first, second, third, fourth = (view.page for view in views)
            message = f"{rule} Choose time ({first}, {second}) or frequency ({third}, {fourth})."
            yield Finding("climate-incomplete", "error", facts.peril.page, (APPROACH,), message)
            continue
        for view in views:
            if gaps := climate_gaps(result, view):
                started = result.has_entries(view.page)
                lack = f"lacks {name_cells(result, gaps)}" if started else "is empty"
                message = f"{view.page} {lack}. {rule}"
                yield Finding("climate-incomplete", "error", view.page, tuple(gaps), message)


def frequency_lowers_loss(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        raised = [view for view in _views(result, facts) if view.approach == FREQUENCY]
        pages = [(facts.peril.page, facts.lines.losses)] + [(v.page, v.losses) for v in raised]
        for (lower_page, lower), (page, higher) in pairwise(pages):
            falls = [
                (after.gross, before.gross)
                for before, after in zip(lower, higher, strict=False)
                if exceeds(result, before.gross, after.gross)
            ]
            if falls:
                figures = ". ".join(
                    f"{result.blank.cells[after].place} is {result.shown(after)}, below "
                    f"{result.shown(before)} on {lower_page}"
                    for after, before in falls
                )
                message = (
                    f"{figures}. More events should not lower the gross loss; say why they do."
                )
                cells = tuple(address for pair in falls for address in pair)
                yield Finding("frequency-lowers-loss", "query", page, cells, message)


def _views(result: Result, facts: PerilFacts) -> list[ClimateView]:
    return [view for view in climate_views(facts.peril) if view.page in result.applicable]


CHECKS = (climate_incomplete, frequency_lowers_loss)

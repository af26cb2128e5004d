"""PR027BI to BIV and CI to CIV: hurricane and wildfire losses under a changed climate."""

from dataclasses import dataclass
from functools import cache

from rbccalc.formula.layout import Kind, Page, Questions, Section, ask
from rbccalc.formula.pages.losses import LOSS_HELP, LossLine, loss_grid, loss_lines
from rbccalc.formula.pages.support import APPROACH_QUESTION, FREQUENCY, TIME
from rbccalc.formula.perils import HURRICANE, Peril

# Each yes-or-no line of a time-based page, the answer that calls for more, and where that goes.
FOLLOW_UPS = (("6a", "Y", "6b"), ("7a", "Y", "7b"), ("8a", "N", "8b"))


@dataclass(frozen=True)
class ClimateView:
    page: str
    approach: str
    name: str
    losses: tuple[LossLine, ...]


@cache
def climate_views(peril: Peril) -> tuple[ClimateView, ...]:
    return tuple(
        ClimateView(peril.page + suffix, approach, name, loss_lines(peril.page + suffix, 5, False))
        for suffix, approach, name in (
            ("I", TIME, "2040"),
            ("II", TIME, "2050"),
            ("III", FREQUENCY, "+10% frequency"),
            ("IV", FREQUENCY, "+50% frequency"),
        )
    )


def climate_page(peril: Peril, view: ClimateView) -> Page:
    sections: tuple[Section, ...] = (loss_grid(f"Modeled losses, {view.name}", view.losses),)
    if view.approach == TIME:
        sections += (_view_used(view.page),)
        intro = (
            f"Model the climate of {view.name} under RCP 4.5 or the matching SSP, with a vendor's "
            "climate-conditioned catalog or an equivalent view of the company's own."
        )
    else:
        events = (
            "hurricanes of category 3 and above, for their wind losses alone"
            if peril is HURRICANE
            else "every wildfire event"
        )
        intro = (
            f"Apply {view.name} to {events}. Keep the model and the assumptions behind "
            f"{peril.page}."
        )
    return Page(
        id=view.page,
        title=f"Climate impact on {peril.name} exposure: {view.name}",
        short_title=f"{peril.title}, {view.name}",
        sections=sections,
        intro=intro,
        help=(
            "Hold the year-end book still: the same policies, the same reinsurance, and no "
            "inflation of insured values. These figures set no charge.",
            *LOSS_HELP,
        ),
        peril=peril,
        informational=True,
        companion=Questions("Climate approach", (APPROACH_QUESTION,)),
    )


def _view_used(page: str) -> Questions:
    lines = (
        (
            "6a",
            "Vendor catalog used",
            "Do these losses come from a commercial vendor's climate-conditioned catalog?",
        ),
        ("6b", "Catalog name and version", "If so, which catalog and which version?"),
        (
            "7a",
            "Own climate view used",
            "Did the company build this view itself, alone or with outside climate specialists "
            "or reinsurance brokers?",
        ),
        (
            "7b",
            "Assumptions of the own view",
            "If so, outline its assumptions and adjustments, and the climate research behind them.",
        ),
        (
            "8a",
            "Same models as the charge",
            "Is the model, or blend of models, the one used for the catastrophe risk charge?",
        ),
        ("8b", "Other models used", "If not, outline the models used here."),
    )
    return Questions(
        "The view of climate impact",
        tuple(
            ask(f"{page}.{line}", Kind.YES_NO if line[-1] == "a" else Kind.NARRATIVE, label, text)
            for line, label, text in lines
        ),
    )

"""SUPPORT: facts that the checks need, though no line of the blank asks for them."""

from functools import cache

from rbccalc.formula.edition import Edition
from rbccalc.formula.layout import Cell, Kind, Page, Question, Questions, ask
from rbccalc.formula.perils import MODEL_NAMES, Peril

TIME, FREQUENCY = "time", "frequency"
APPROACH = "SUPPORT.climate.approach"
INSURED_VALUE = "SUPPORT.insured_value"
SURPLUS = "SUPPORT.surplus"
NO_REINSURANCE = "SUPPORT.no_reinsurance"
OTHER_EXPOSURE = "SUPPORT.other_exposure"

PROPERTY_LINES = "fire, allied lines, earthquake, farmowners, homeowners and commercial multi-peril"
INSURED_VALUE_HELP = (
    "Property insured value is the total of the policy limits on buildings and contents, written "
    f"and assumed, in {PROPERTY_LINES}."
)
APPROACH_QUESTION = Question(
    "",
    "Which approach do the climate disclosures take?",
    Cell(
        APPROACH,
        Kind.CHOICE,
        "Climate approach",
        choices=((TIME, "Time: 2040 and 2050"), (FREQUENCY, "Frequency: +10% and +50%")),
    ),
    help="The other approach's pages are put away, and keep what was typed.",
)
NO_REINSURANCE_QUESTION = ask(
    NO_REINSURANCE,
    Kind.MARK,
    "No catastrophe reinsurance",
    "The company has no catastrophe reinsurance, and so no renewal date.",
)
OTHER_EXPOSURE_QUESTION = ask(
    OTHER_EXPOSURE,
    Kind.MARK,
    "Exposed to other natural catastrophes",
    "The company is exposed to a natural catastrophe that has no page here, such as flood or "
    "winter storm.",
    "PR027INTA then applies, even with no exposure to the four perils.",
)


@cache
def models_question(edition: Edition, peril: Peril) -> Question:
    approved = tuple((name, MODEL_NAMES[name]) for name in edition.approved_models[peril.key])
    cell = Cell(peril.support("models"), Kind.MODELS, f"{peril.title} models", choices=approved)
    return Question("", f"Which models gave the {peril.name} losses?", cell)


@cache
def exemption_figures(edition: Edition) -> Questions:
    def figure(address: str, label: str, help: str = "") -> Question:
        return ask(address, Kind.AMOUNT, label, label, help)

    figures = [
        figure(SURPLUS, "Policyholders' surplus"),
        figure(INSURED_VALUE, "Property insured value"),
    ]
    for peril in edition.perils:
        areas = f"in {peril.name}-prone areas"
        figures.append(figure(peril.support("prone_value"), f"Insured value {areas}"))
        unused = "" if peril.premium_mark else "No exemption turns on this figure."
        figures.append(figure(peril.support("prone_premium"), f"Premium written {areas}", unused))
    return Questions(
        "Figures behind an exemption",
        tuple(figures),
        ("These are optional. Any that are given are tested against the exemptions marked.",),
    )


def support_page(edition: Edition) -> Page:
    no_exposure = tuple(
        ask(
            peril.support("no_exposure"),
            Kind.MARK,
            f"No {peril.name} exposure",
            f"The company writes and assumes no {peril.name} risk.",
        )
        for peril in edition.perils
    )
    sections = [
        Questions("No exposure", no_exposure),
        Questions("Models", tuple(models_question(edition, peril) for peril in edition.perils)),
        exemption_figures(edition),
    ]
    approach = (APPROACH_QUESTION,) if edition.climate_disclosure else ()
    title = "Climate and reinsurance" if approach else "Reinsurance"
    other = (OTHER_EXPOSURE_QUESTION,) if edition.reinsurance_interrogatory else ()
    sections.append(Questions(title, (*approach, *other, NO_REINSURANCE_QUESTION)))
    return Page(
        id="SUPPORT",
        title="Supporting information",
        short_title="Supporting information",
        sections=tuple(sections),
        intro="The instructions rely on these facts, though the NAIC's blank has no box for them.",
        supplementary=True,
    )

"""PR027INT: the grounds on which a peril needs no charge."""

from rbccalc.formula.edition import Edition
from rbccalc.formula.layout import Kind, Page, Question, Questions, ask
from rbccalc.formula.pages.support import INSURED_VALUE_HELP, PROPERTY_LINES, exemption_figures
from rbccalc.formula.perils import EARTHQUAKE, Peril

NEW_MADRID = ("PR027INT.3a", "PR027INT.3b")


def exemptions_page(edition: Edition) -> Page:
    return Page(
        id="PR027INT",
        title="Interrogatory to support an exemption",
        short_title="Exemptions",
        sections=tuple(_section(edition, peril) for peril in edition.perils),
        intro="For each peril with no charge, mark the ground for its exemption. One is enough.",
        help=(INSURED_VALUE_HELP,),
        companion=exemption_figures(edition),
    )


def _section(edition: Edition, peril: Peril) -> Questions:
    limits, name = edition.exemption_limits, peril.name
    pooled, ceded = peril.affiliate_marks

    def mark(address: str, label: str, text: str, help: str = "") -> Question:
        return ask(address, Kind.MARK, f"{peril.title} exemption: {label}", text, help)

    questions = [
        Question(
            peril.affiliate_line,
            f"Any reinsurance of the company's {name} exposure is with US affiliates alone, and "
            "one of these leaves it no net exposure:",
        ),
        mark(pooled, "0% pool share", "It holds a 0% share of an intercompany pool."),
        mark(ceded, "all ceded to affiliates", "It cedes all of that exposure to US affiliates."),
        mark(
            peril.ratio_mark,
            "small insured value",
            f"Its property insured value is under {limits.insured_value_to_surplus:.0%} of "
            "policyholders' surplus.",
        ),
        mark(
            peril.prone_mark,
            "little in prone areas",
            f"Its property insured value with {name} cover in prone areas is under "
            f"{limits.prone_value_to_surplus:.0%} of policyholders' surplus.",
            f"A company with no gross {name} exposure at all marks this line.",
        ),
    ]
    if peril is EARTHQUAKE:
        questions += _new_madrid()
    if peril.premium_mark:
        questions.append(
            mark(
                peril.premium_mark,
                "small premium and no vendor model",
                f"It uses no approved vendor model for {name}, and its direct and assumed "
                f"premium written in prone areas is under ${limits.prone_premium:,}.",
                f"Count {PROPERTY_LINES}. Then give the disclosure at the foot of {peril.page}.",
            )
        )
    informational = " (informational)" if peril in edition.informational else ""
    return Questions(
        f"{peril.section}. {peril.title}{informational}", tuple(questions), (peril.prone_areas,)
    )


def _new_madrid() -> list[Question]:
    source, method = NEW_MADRID
    return [
        ask(
            source,
            Kind.NARRATIVE,
            "Source for the New Madrid zone",
            "Which source did the company rely on for the bounds of the New Madrid Seismic Zone?",
            "Lines 3a and 3b go with line 3, unless there is no gross exposure.",
        ),
        ask(
            method,
            Kind.NARRATIVE,
            "Method for the New Madrid zone",
            "How was exposure in that zone counted: by ZIP code, by county, by taking the listed "
            "states whole, or some other way? Describe any other way.",
        ),
    ]

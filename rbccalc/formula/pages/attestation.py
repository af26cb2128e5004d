"""PR002: how the company modeled its losses, and who says so."""

from rbccalc.formula.edition import Edition
from rbccalc.formula.layout import Kind, Page, Question, Questions, ask
from rbccalc.formula.wording import join

_COMPLETED_BY = (
    ("behalf", Kind.TEXT, "Completed on behalf of"),
    ("last", Kind.TEXT, "Last name"),
    ("first", Kind.TEXT, "First name"),
    ("middle", Kind.TEXT, "Middle name"),
    ("title", Kind.TEXT, "Title"),
    ("email", Kind.TEXT, "Email"),
    ("phone", Kind.TEXT, "Phone"),
    ("date", Kind.DATE, "Date"),
)
COMPLETED_BY = tuple(f"PR002.7.{part}" for part, _, _ in _COMPLETED_BY)


def attestation_page(edition: Edition) -> Page:
    attested = [peril for peril in edition.perils if peril.attested]

    def narrative(line: str, label: str, text: str, help: str = "") -> Question:
        attachments = line in ("2", "4", "5")
        return ask(f"PR002.{line}", Kind.NARRATIVE, label, text, help, attachments)

    modeling = (
        Question(
            "1",
            f"The company certifies that its {join(peril.name for peril in attested)} losses "
            "rest on the very models, exposure data and assumptions with which it manages its "
            "own risk, save as line 1a says.",
        ),
        narrative("1a", "Exceptions", "Where do they differ?", "Leave blank if they do not."),
        narrative("1b", "Reasons for the exceptions", "Why do they differ?"),
        narrative(
            "2",
            "Use of the models",
            "How were models used for each charge?",
            "Name the models and any blend. Give the main assumptions and the reason for each, "
            "covering at least time dependency, secondary uncertainty, storm surge, demand surge "
            "and fire following earthquake.",
        ),
    )
    data = (
        narrative(
            "3",
            "Limits of the exposure data",
            "The company also certifies that, so far as it knows and is able to tell, its exposure "
            "data is accurate and complete. What limits apply to that?",
            "Leave blank if there are none.",
        ),
        narrative(
            "4",
            "Accuracy of locations",
            "How much of the exposure is located by GPS coordinates, how much by ZIP code, and "
            "how much more coarsely?",
        ),
        narrative(
            "5",
            "Checks on the exposure data",
            "What did the company do to confirm, to the best of its knowledge and belief, that "
            "the exposure data is accurate and complete?",
        ),
        narrative(
            "6",
            "Method for columns 3 and 4",
            f"How were columns 3 and 4 of {join(peril.page for peril in attested)} worked out?",
            "Needed if anything is ceded.",
        ),
    )
    completed_by = tuple(
        ask(f"PR002.7.{part}", kind, label, label, "Optional." if part == "middle" else "")
        for part, kind, label in _COMPLETED_BY
    )
    return Page(
        id="PR002",
        title="Attestation on catastrophe modeling",
        short_title="Modeling attestation",
        sections=(
            Questions("Models and assumptions", modeling),
            Questions("Exposure data and reinsurance", data),
            Questions("Completed by", completed_by),
        ),
    )

"""The eight things that an insurer must show, after the NAIC's PR027 instructions."""

from typing import NamedTuple

from attestations.models import Dossier


class Item(NamedTuple):
    number: str
    title: str
    help: str


ITEMS = (
    Item(
        "1",
        "Why an own model suits the risk",
        "Show that the kind, size and complexity of your catastrophe risk justify it.",
    ),
    Item(
        "2",
        "Use in running the business",
        "Show that you manage catastrophe risk, assess capital and allocate capital with it.",
    ),
    Item(
        "3",
        "Validation and scope",
        "Show that it has been validated for this peril, and that the charge takes in exposure "
        "both inside and outside the United States.",
    ),
    Item(
        "4",
        "Experience",
        "Name the staff or outside firms who have built, tested and validated such models.",
    ),
    Item("5", "Data and assumptions", "Show that those behind the model are reasonable."),
    Item(
        "6",
        "Documentation and validation report",
        "This item needs a file. Attach the model's documentation, or how it departs from the "
        "vendor model that it adjusts. Attach the latest validation report too, giving its date, "
        "scope, content, results and limits, and each validator's qualifications.",
    ),
    Item(
        "7",
        "Comparison with a vendor model",
        "Set its results for this peril beside those of at least one approved vendor model, and "
        "explain what drives the differences.",
    ),
    Item(
        "8",
        "Acceptance outside the United States",
        "Give the lead supervisor's latest approval, if you can get it, with its scope, content, "
        "results and limits, and the date of any next review. Name a contact there, and say how "
        "to reach them.",
    ),
)
RENEWED = ("6", "7")
NEEDS_A_FILE = "6"
ONLY_IF_ACCEPTED_ABROAD = "8"


def items_of(dossier: Dossier) -> list[Item]:
    if dossier.is_renewal:
        return [item for item in ITEMS if item.number in RENEWED]
    abroad = dossier.permission.accepted_abroad
    return [item for item in ITEMS if abroad or item.number != ONLY_IF_ACCEPTED_ABROAD]


def gaps_in(dossier: Dossier) -> list[str]:
    gaps = []
    for number, title, _ in items_of(dossier):
        if dossier.files.get(number):
            continue
        if number == NEEDS_A_FILE:
            gaps.append(f"Item {number} ({title}) needs a file.")
        elif not dossier.texts.get(number):
            gaps.append(f"Item {number} ({title}) needs an answer or a file.")
    return gaps

"""First drafts of the answers that follow from the tower and the method, for the filer to edit."""

from dataclasses import dataclass

from filings.modelling import sources
from filings.modelling.pages import loss_pages
from filings.modelling.tower.storage import earlier_tower, tower_in
from filings.models import Filing
from filings.snapshot import Snapshot
from rbccalc.catloss.narratives import NO_TREATIES, changes, program_narrative
from rbccalc.catloss.terms import CEDED_METHODS
from rbccalc.formula.wording import join

PROGRAM, PROGRAM_CHANGED, CHANGES, METHOD = "PR027INTA.1", "PR027INTA.2", "PR027INTA.2a", "PR002.6"
DRAFTED = {"PR027INTA": (PROGRAM, CHANGES), "PR002": (METHOD,)}

_COLUMN_3 = {
    CEDED_METHODS["difference"]: "the gross loss less the net loss at the same return period",
    CEDED_METHODS["own-curve"]: "read from the curve of the recoveries, ranked by themselves",
}
_COLUMN_4 = {
    CEDED_METHODS["difference"]: "the gross loss less the loss at the same return period after "
    "only the recoveries from US affiliates and mandatory pools",
    CEDED_METHODS["own-curve"]: "read from the curve of the recoveries from US affiliates and "
    "mandatory pools",
}


@dataclass(frozen=True)
class Draft:
    """Its text, or else why there is none."""

    text: str = ""
    lacking: str = ""


def draft_for(address: str, filing: Filing, snapshot: Snapshot) -> Draft:
    if address == METHOD:
        return _method(snapshot)
    tower = tower_in(snapshot)
    if address == CHANGES and (earlier := earlier_tower(filing)) and earlier[0] == filing.year - 1:
        if sentences := changes(earlier[1], tower):
            return Draft("\n".join([f"Since {earlier[0]}:", *(f"- {each}" for each in sentences)]))
        return Draft(lacking=f"The tower is the same as in {earlier[0]}.")
    if not tower.treaties:
        return Draft(lacking="Enter the treaties in the tower first.")
    if address == CHANGES:
        return Draft(lacking=f"The site has no {filing.year - 1} tower to compare this one with.")
    perils = [key for key, facts in snapshot.result.perils.items() if not facts.no_exposure]
    return Draft(program_narrative(tower, perils))


def _method(snapshot: Snapshot) -> Draft:
    pages_by_text: dict[str, list[str]] = {}
    values, origins = snapshot.result.values, snapshot.origins
    for page in loss_pages(snapshot.year).values():
        details = sources.details_of(origins, page.charged.ceded)
        if page.is_base and page.peril.attested and details:
            text = _method_text(details)
            ceded = (at for line in page.lines for at in line.addresses[2:] if at in origins)
            if any(origins[at].is_overridden(values.get(at)) for at in ceded):
                text += " The company then adjusted some of these amounts."
            pages_by_text.setdefault(text, []).append(page.id)
    if not pages_by_text:
        return Draft(lacking="Fill a peril's page from model output first.")
    return Draft("\n\n".join(f"{join(pages)}: {text}" for text, pages in pages_by_text.items()))


def _method_text(details: dict[str, str]) -> str:
    method, treaties = details[sources.CEDED_METHOD], details.get(sources.TREATIES, NO_TREATIES)
    from_model = sources.NET_FROM_MODEL in details
    if treaties == NO_TREATIES and not from_model:
        return "No reinsurance applies, so net equals gross and columns 3 and 4 are zero."
    sentences = []
    if from_model:
        sentences.append("Net losses were taken from the catastrophe model's own output.")
    if treaties != NO_TREATIES:
        sentences.append(
            f"{'For the other models, the' if from_model else 'The'} treaties were applied to each "
            "simulated event in inuring order, with limits used up as the year's events occur. "
            "Reinstatement premiums are excluded."
        )
    sentences += [
        f"Gross and net losses were ranked separately by {details[sources.BASIS]}.",
        f"Column 3 is {_COLUMN_3[method]}.",
        "Column 4 was worked out by the company."
        if from_model
        else f"Column 4 is {_COLUMN_4[method]}.",
    ]
    if blend := details.get(sources.BLEND):
        sentences.append(f"Each amount is the weighted average of {blend}.")
    if share := details.get(sources.POOL_SHARE):
        sentences.append(f"The pool's amounts were multiplied by the company's share, {share}.")
    return " ".join(sentences)

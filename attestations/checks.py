"""The checks that turn on permissions and on a group's answer."""

from collections.abc import Iterator

from attestations.circumstances import Circumstances, circumstances_of
from attestations.groups.answers import NARRATIVE, PAGE
from filings.models import Filing
from rbccalc.formula import Finding, Result
from rbccalc.formula.perils import OWN_MODEL
from rbccalc.formula.result import PerilFacts

NOT_PERMITTED = "own-model-not-permitted"
EVIDENCE_DUE = "own-model-evidence-due"
ABANDONED = "own-model-abandoned"
GROUP_ANSWER_CHANGED = "group-answer-changed"


def check_filing(filing: Filing, result: Result) -> Iterator[Finding]:
    circumstances = circumstances_of(filing)
    for facts in result.perils.values():
        yield from _own_model(result, facts, circumstances)
    if circumstances.group_answer_is_outdated and PAGE in result.applicable:
        message = (
            f"{PAGE} holds a group answer that has since been replaced or is no longer on offer. "
            "Adopt the current one, keep this one as the company's own, or say why it stands."
        )
        yield Finding(GROUP_ANSWER_CHANGED, "query", PAGE, (NARRATIVE,), message)


def needs_permission(result: Result, facts: PerilFacts) -> bool:
    """Not for an estimate in lieu of a model, nor in a year that allows no own model at all."""
    allowed = OWN_MODEL in result.blank.edition.approved_models[facts.peril.key]
    return allowed and OWN_MODEL in facts.models and (facts.has_losses or not facts.exempt)


def _own_model(
    result: Result, facts: PerilFacts, circumstances: Circumstances
) -> Iterator[Finding]:
    peril = facts.peril
    page, cells = peril.page, (peril.support("models"),)
    if needs_permission(result, facts):
        cover = circumstances.cover_for(peril.key)
        if cover is None:
            message = (
                f"{page} names an own model, but no permission to use one for {peril.name} is in "
                f"force for {result.year}. Ask the regulator for one, or use a vendor model."
            )
            yield Finding(NOT_PERMITTED, "error", page, cells, message)
        elif cover.why_lapsed:
            message = (
                f"The evidence for the own {peril.name} model on {page} has lapsed: "
                f"{cover.why_lapsed}. Send {cover.state} fresh documentation, validation and a "
                "vendor comparison, or say when it will have them."
            )
            yield Finding(EVIDENCE_DUE, "query", page, cells, message)
    elif facts.has_losses and facts.models and OWN_MODEL not in facts.models:
        binding = (each for each in circumstances.covers if each.peril == peril.key and each.binds)
        if cover := next(binding, None):
            message = (
                f"{page} names only vendor models, but {cover.state} permitted an own "
                f"{peril.name} model from {cover.first_year}. Going back needs that state's "
                "agreement. Ask for it, or use the own model."
            )
            yield Finding(ABANDONED, "error", page, cells, message)

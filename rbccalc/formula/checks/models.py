"""Checks on the models named for each peril."""

from collections.abc import Iterator

from rbccalc.formula.findings import Finding
from rbccalc.formula.perils import MODEL_NAMES
from rbccalc.formula.result import Result
from rbccalc.formula.wording import join


def model_unnamed(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        if facts.modeled and not facts.models:
            peril = facts.peril
            message = (
                f"{peril.page} has modeled losses but names no model. Say which were used, since "
                "the losses must come from approved models."
            )
            yield Finding("model-unnamed", "error", peril.page, (peril.support("models"),), message)


def model_not_approved(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        peril = facts.peril
        approved = result.blank.edition.approved_models[peril.key]
        refused = [MODEL_NAMES[name] for name in facts.models if name not in approved]
        if refused and (facts.has_losses or not facts.exempt):
            message = (
                f"{peril.page} names {join(refused)}, which the NAIC does not approve for "
                f"{peril.name} in {result.year}. Approved: {join(approved)}."
            )
            cells = (peril.support("models"),)
            yield Finding("model-not-approved", "error", peril.page, cells, message)


CHECKS = (model_unnamed, model_not_approved)

"""The check against last year's filing.

Its messages quote nothing of last year's, because they are frozen into this year's version, which
a state that never received last year's may read.
"""

from collections.abc import Iterator

from rbccalc.formula.findings import Finding
from rbccalc.formula.result import PerilFacts, Result
from rbccalc.formula.wording import join

SWING_PERCENT = 25


def prior_year_swing(result: Result, last_year: Result) -> Iterator[Finding]:
    for key, facts in result.perils.items():
        before = last_year.perils.get(key)
        if before and (changes := dict(_changes(result, facts, last_year, before))):
            peril = facts.peril
            message = (
                f"Since the {last_year.year} filing, on {peril.page} {join(changes.values())}. "
                f"Say what lies behind a move of over {SWING_PERCENT}%, or a new basis or model."
            )
            yield Finding("prior-year-swing", "query", peril.page, tuple(changes), message)


def _changes(
    result: Result, facts: PerilFacts, last_year: Result, before: PerilFacts
) -> Iterator[tuple[str, str]]:
    new, old = result.charge(facts.peril), last_year.charge(facts.peril)
    if new is not None and old is not None and abs(new - old) * 100 > old * SWING_PERCENT:
        move = "rose" if new > old else "fell"
        yield facts.lines.charge, f"the {facts.peril.name} charge {move} to {new:,}"
    if not (facts.has_losses and before.has_losses):
        return
    basis, old_basis = (
        result.values.get(facts.lines.basis),
        last_year.values.get(before.lines.basis),
    )
    if basis and old_basis and basis != old_basis:
        yield facts.lines.basis, f"the basis is now {'OEP' if basis == 'Y' else 'AEP'}"
    if facts.models and before.models and facts.models != before.models:
        yield facts.peril.support("models"), f"the models are now {join(facts.models)}"

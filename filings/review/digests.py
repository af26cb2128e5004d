"""Keeping each filing's digest in step with its life."""

from collections.abc import Iterable
from typing import Any

from core.events import Event
from filings.models import Action, Filing, Version
from filings.review.models import Digest, Standing
from rbccalc.formula import Result
from rbccalc.formula.capital.standing import standing as capital_standing
from rbccalc.formula.pages.climate import climate_views
from rbccalc.formula.pages.losses import CHARGED_RETURN_PERIOD
from rbccalc.formula.perils import OWN_MODEL, PERILS, Peril
from rbccalc.formula.result import PerilFacts

NO_EXPOSURE = "no exposure"
STANDING_AFTER: dict[str, Standing] = {
    Action.WITHDRAWN: Standing.WITHDRAWN,
    Action.RETURNED: Standing.RETURNED,
    Action.REFILING_REQUIRED: Standing.RETURNED,
    Action.SIGNED_OFF: Standing.SIGNED_OFF,
    Action.AMENDED: Standing.AMENDING,
}


def keep_digest(filing: Filing, event: Event) -> None:
    if event.kind == Action.SUBMITTED and filing.latest_version:
        digest_of(filing.latest_version).save()
    elif event.kind in STANDING_AFTER:
        Digest.objects.filter(filing=filing).update(standing=standing_after(filing, event))


def standing_after(filing: Filing, step: Event) -> Standing:
    # A company that withdraws an amendment has still filed, so it is not overdue.
    if step.kind == Action.WITHDRAWN and filing.amendment_reason:
        return Standing.AMENDING
    return STANDING_AFTER.get(step.kind, Standing.WAITING)


def digest_of(version: Version) -> Digest:
    snapshot = version.snapshot
    result = snapshot.result
    capital = capital_standing(result.values)
    perils = result.perils.values()
    exempt = [facts.peril for facts in perils if facts.exempt]
    return Digest(
        filing_id=version.filing_id,
        standing=Standing.WAITING,
        number=version.number,
        submitted_at=version.submitted_at,
        is_amendment=bool(snapshot.amendment_reason),
        rcat=result.rcat,
        rbc_ratio=float(capital.ratio) if capital and capital.ratio is not None else None,
        rbc_ratio_text=capital.ratio_text if capital and capital.ratio is not None else "",
        action_level=capital.level or "" if capital else "",
        queries=len(snapshot.answered),
        exemptions=len(exempt),
        own_model=any(OWN_MODEL in facts.models for facts in perils if facts.has_losses),
        exempt_perils=_bits(exempt),
        charged_perils=_bits(
            facts.peril for facts in perils if facts.modeled and result.charge(facts.peril)
        ),
        perils={facts.peril.key: peril_facts(result, facts) for facts in perils},
    )


def peril_facts(result: Result, facts: PerilFacts) -> dict[str, Any]:
    """`climate` holds, for each view filed, the base and that view's 1-in-100 net loss."""
    base = result.amount(facts.lines.charged.net)
    climate = {
        view.name: [base, net]
        for view in climate_views(facts.peril)
        if view.page in result.applicable and base is not None
        for line in view.losses
        if line.return_period == CHARGED_RETURN_PERIOD
        and (net := result.amount(line.net)) is not None
    }
    grounds = [result.blank.cells[mark].label.partition(": ")[2] for mark in facts.exemptions]
    return {
        "charge": result.charge(facts.peril),
        "part": result.parts_of_rcat().get(facts.peril),
        "models": list(facts.models) if facts.has_losses else [],
        "grounds": [NO_EXPOSURE] if facts.no_exposure else grounds,
        "climate": climate,
    }


def perils_in(bits: int) -> list[Peril]:
    return [peril for peril in PERILS.values() if bits & _bits([peril])]


def _bits(perils: Iterable[Peril]) -> int:
    return sum(1 << list(PERILS).index(peril.key) for peril in perils)

"""How another tower would move each charge and Rcat. The filing is never touched."""

from typing import Any

from django.db import transaction

from companies.models import User
from core.errors import Refused
from core.jobs import Job, start_job
from filings.drafts import draft_snapshot
from filings.modelling.models import LossImport, WhatIf
from filings.modelling.pages import loss_pages
from filings.modelling.sources import TREATIES, details_of, import_behind
from filings.modelling.tower.storage import current_tower
from filings.modelling.wizard.importing import queue_for
from filings.models import Filing
from filings.origins import origins_from_json
from filings.rights import require_staff
from rbccalc.catloss.tower import Tower
from rbccalc.catloss.tower_file import read_tower
from rbccalc.errors import InputError
from rbccalc.formula import Result
from rbccalc.formula.computing import compute_parsed

NOTHING_TO_MOVE = (
    "A what-if needs at least one peril's page filled from a year table or an event table, with "
    "its net taken from the tower."
)


def movable_imports(filing: Filing) -> list[LossImport]:
    """The imports behind peril pages whose events can be put through another tower."""
    origins = origins_from_json(filing.origins)
    found = (
        import_behind(filing.pk, origins, page)
        for page in loss_pages(filing.year).values()
        if page.is_base and TREATIES in details_of(origins, page.charged.gross)
    )
    return [
        each
        for each in found
        if each and all(run.gross.survey["kind"] != "curve" for run in each.runs)
    ]


def try_tower(filing: Filing, actor: User, tower: Tower) -> WhatIf:
    require_staff(actor, filing)
    if not (imports := movable_imports(filing)):
        raise Refused(NOTHING_TO_MOVE)
    with transaction.atomic():
        job = start_job(
            compare,
            title="Trying the tower",
            queue=queue_for(imports),
            filing_id=filing.pk,
            saved=current_tower(filing).document(),
            tried=tower.document(),
        )
        return WhatIf.objects.create(filing=filing, job=job)


def compare(
    job: Job, filing_id: int, saved: dict[str, Any], tried: dict[str, Any]
) -> dict[str, Any]:
    """Both towers are worked out afresh, so that the difference is the towers' alone."""
    from filings.modelling.wizard.computing import Scenario, scenario_figures

    filing = Filing.objects.get(pk=filing_id)
    as_filed = draft_snapshot(filing).result
    scenarios = [Scenario(read_tower(document)) for document in (saved, tried)]
    entered = [as_filed.entered for _ in scenarios]
    imports = movable_imports(filing)
    for done, each in enumerate(imports):
        job.report(done / len(imports), f"Working out {each.page}")
        outcomes, _ = scenario_figures(each, each.answers, scenarios, lambda *_: None)
        for cells, outcome in zip(entered, outcomes, strict=True):
            if isinstance(outcome, InputError):
                raise outcome
            row = outcome.rows()[1]
            amounts = (row.gross, row.net, row.ceded, row.ceded_zero_charge)
            for address, amount in zip(each.loss_page.charged.addresses, amounts, strict=True):
                if amount is not None:
                    cells[address] = amount
    before, after = (compute_parsed(filing.year, cells) for cells in entered)
    moved = {each.page for each in imports}
    return {
        "rows": _rows(before, after, moved),
        "rcat": _pair(before.rcat, after.rcat),
        "differs_from_filing": any(
            before.charge(peril) != as_filed.charge(peril) for peril in before.blank.edition.perils
        ),
    }


def _rows(before: Result, after: Result, moved: set[str]) -> list[dict[str, Any]]:
    return [
        {
            "peril": facts.peril.title,
            "page": facts.peril.page,
            "moves": facts.peril.page in moved,
            "in_rcat": facts.peril in before.blank.edition.in_rcat,
            "net": _pair(*(each.amount(facts.lines.charged.net) for each in (before, after))),
            "charge": _pair(before.charge(facts.peril), after.charge(facts.peril)),
        }
        for facts in before.perils.values()
    ]


def _pair(before: int | None, after: int | None) -> dict[str, int | None]:
    change = None if before is None or after is None else after - before
    return {"before": before, "after": after, "change": change}

"""What a preview would do to the filing's cells, and doing it."""

from collections.abc import Iterator
from dataclasses import dataclass

from django.utils import timezone

from companies.models import User
from core.errors import Refused
from filings.editing import Conflict, write_cells
from filings.modelling import sources
from filings.modelling.models import LossImport
from filings.modelling.pages import LossPage, loss_pages
from filings.modelling.tower.storage import current_tower
from filings.modelling.wizard.importing import changing
from filings.origins import Origin, origins_from_json
from rbccalc.catloss.narratives import terms_for
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Value
from rbccalc.formula.parsing import parse_cells

_COLUMNS = ("gross", "net", "ceded", "ceded_zero_charge")


@dataclass(frozen=True)
class CellChange:
    address: str
    old: Value | None
    new: Value | None
    # None where the output has no answer.
    origin: Origin | None

    @property
    def replaces(self) -> bool:
        return self.old is not None and self.old != self.new


def previewed_pages(loss_import: LossImport) -> list[LossPage]:
    filled = (loss_import.preview or {}).get("pages", {})
    return [page for page in loss_pages(loss_import.filing.year).values() if page.id in filled]


def cell_changes(loss_import: LossImport) -> dict[str, CellChange]:
    """A cell with no answer keeps what a person typed, and loses what an earlier import gave."""
    filing, changes = loss_import.filing, {}
    origins = origins_from_json(filing.origins)
    for page in previewed_pages(loss_import):
        source = sources.source_for(loss_import, page.id)
        assert source is not None
        for address, value in _values(loss_import, page):
            old = filing.cells.get(address)
            if value is not None:
                changes[address] = CellChange(address, old, value, Origin(source, value))
                continue
            stale = sources.details_of(origins, address) and not origins[address].is_overridden(old)
            changes[address] = CellChange(address, old, None if stale else old, None)
    return changes


def _values(loss_import: LossImport, page: LossPage) -> Iterator[tuple[str, Value | None]]:
    assert loss_import.preview is not None
    for line, row in zip(page.lines, loss_import.preview["pages"][page.id]["rows"], strict=True):
        yield from zip(line.addresses, (row[column] for column in _COLUMNS), strict=False)
    if page.is_base:
        answers, models = loss_import.answers, page.peril.support("models")
        yield page.basis_cell, "Y" if answers["basis"] == "oep" else "N"
        named = ", ".join(run["model"] for run in answers["runs"].values() if run["model"])
        yield models, parse_cells(blank_for(loss_import.filing.year), {models: named}).get(models)


def tower_has_changed(loss_import: LossImport) -> bool:
    """Whether the preview was worked out through treaties that have changed since."""
    page = previewed_pages(loss_import)[0]
    source = sources.source_for(loss_import, page.id)
    used = dict(source.details).get(sources.TREATIES) if source else None
    return used not in (None, terms_for(current_tower(loss_import.filing), page.peril.key))


def fill(loss_import: LossImport, actor: User, *, job_id: int, revision: int) -> None:
    """Write the preview that job `job_id` made, as it was shown at the filing's `revision`."""
    filing = loss_import.filing
    with changing(loss_import, actor):
        if loss_import.job_id != job_id or not loss_import.preview:
            raise Refused("This import has changed since you saw its preview. Nothing was filled.")
        if tower_has_changed(loss_import):
            raise Refused("The tower has changed since this was worked out. Nothing was filled.")
        changes = cell_changes(loss_import)
        replaced = [address for address, change in changes.items() if change.old != change.new]
        if overtaken := [at for at in replaced if filing.changed_in.get(at, 0) > revision]:
            raise Conflict({address: filing.cells.get(address) for address in overtaken})
        cells = {address: change.new for address, change in changes.items()}
        try:
            parse_cells(blank_for(filing.year), cells)
        except InputError as error:
            raise Refused(f"{error.problems[0]} Check the units.") from None
        origins = {
            address: change.origin
            for address, change in changes.items()
            if change.origin or sources.details_of(origins_from_json(filing.origins), address)
        }
        write_cells(filing, actor, cells, origins=origins, via=str(loss_import))
        loss_import.applied = timezone.now()
        loss_import.save(update_fields=["applied"])

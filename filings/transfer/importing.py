"""Previewing, applying and undoing an import. Only applying and undoing change the draft."""

from datetime import timedelta
from typing import NamedTuple

from django.utils import timezone

from companies.models import User
from core.errors import Refused
from core.files import safe_name
from filings.editing import editing, write_cells
from filings.models import Filing
from filings.origins import CARRIED, Source, origins_from_json, origins_to_json
from filings.rights import require_staff
from filings.transfer.last_year import ONE_YEAR_ONLY, carried_cells
from filings.transfer.models import Import, Stage
from filings.transfer.plans import plan_for
from rbccalc.documents import FilingDocument, read_document
from rbccalc.errors import InputError
from rbccalc.formula.computing import translate
from rbccalc.formula.layout import Value
from rbccalc.formula.wording import join

PREVIEW_LIFE = timedelta(days=1)


class Undone(NamedTuple):
    restored: list[str]
    # Changed again since the import, and left as they are.
    left: list[str]


def preview_file(filing: Filing, actor: User, name: str, content: bytes) -> Import:
    require_staff(actor, filing)
    name = safe_name(name)
    document = read_document(content, name)
    cells, set_aside = _at_this_years_addresses(document, filing.year)
    notes = document.notes(document.compute())
    if set_aside:
        notes.append(f"These have no place in {filing.year}, and are left out: {join(set_aside)}.")
    if not document.code:
        notes.append("The file gives no company code. Check that it is this company's.")
    mismatches = _mismatches(document, filing)
    with editing(filing, actor):
        return filing.imports.create(
            name=name, actor=actor, cells=cells, notes=notes, mismatches=mismatches
        )


def preview_last_year(filing: Filing, actor: User) -> Import:
    with editing(filing, actor):
        carried = carried_cells(filing)
        if carried is None:
            raise Refused(f"{filing.company} has no {filing.year - 1} filing on this site.")
        return filing.imports.create(
            name=carried.name, from_last_year=True, actor=actor, cells=carried.cells
        )


def apply_import(
    pending: Import,
    actor: User,
    *,
    seal: str,
    empty_the_rest: bool = False,
    mismatch_accepted: bool = False,
) -> None:
    """Make every change of the preview that had this `seal`, or none."""
    filing = pending.filing
    with editing(filing, actor):
        pending.refresh_from_db(fields=["stage"])
        if pending.stage != Stage.PREVIEWED:
            raise Refused(f"The {pending} has already been {pending.stage}.")
        plan = plan_for(filing, pending, empty_the_rest=empty_the_rest)
        if plan.seal != seal:
            raise Refused(
                "Some of these cells have changed since the preview was shown, so nothing was "
                "imported. Check the changes again."
            )
        if pending.mismatches and not mismatch_accepted:
            raise InputError("Nothing was imported. Check the box if you mean to use this file.")
        cells, origins = plan.cells, origins_from_json(filing.origins)
        # Reviewers read the source, and must not learn that last year has only a draft.
        source = Source(CARRIED, f"Carried over from {filing.year - 1}")
        pending.changes = write_cells(
            filing,
            actor,
            cells,
            source=source if pending.from_last_year else None,
            via=f"{'Carried over' if pending.from_last_year else 'Imported'} from {pending.name}",
        )
        pending.old_origins = origins_to_json({at: origins[at] for at in origins.keys() & cells})
        pending.stage, pending.actor, pending.at = Stage.APPLIED, actor, timezone.now()
        pending.cells = {}
        pending.save()


def undo_import(applied: Import, actor: User) -> Undone:
    """Put back what the import replaced. A cell that someone has changed since stays as it is."""
    filing = applied.filing
    with editing(filing, actor):
        applied.refresh_from_db(fields=["stage", "changes", "old_origins"])
        if applied.stage != Stage.APPLIED:
            raise Refused(f"The {applied} is not in force, so there is nothing to undo.")
        changes, old_origins = applied.changes, origins_from_json(applied.old_origins)
        cells = {at: old for at, (old, new) in changes.items() if filing.cells.get(at) == new}
        if not cells:
            raise Refused(f"Every cell of the {applied} has been changed since. None was put back.")
        origins = {address: old_origins.get(address) for address in cells}
        write_cells(filing, actor, cells, origins=origins, via=f"Undid the {applied}")
        applied.stage = Stage.UNDONE
        applied.save(update_fields=["stage"])
    return Undone(sorted(cells), sorted(changes.keys() - cells))


def forget_old_previews() -> None:
    Import.objects.filter(stage=Stage.PREVIEWED, at__lt=timezone.now() - PREVIEW_LIFE).delete()


def _at_this_years_addresses(
    document: FilingDocument, year: int
) -> tuple[dict[str, Value | None], list[str]]:
    if document.year == year:
        return dict.fromkeys(document.emptied) | document.cells, []
    lasting = {at: value for at, value in document.cells.items() if at not in ONE_YEAR_ONLY}
    moved, set_aside = translate(lasting, document.year, year)
    return {**moved}, set_aside + sorted(document.cells.keys() & ONE_YEAR_ONLY)


def _mismatches(document: FilingDocument, filing: Filing) -> list[str]:
    company, mismatches = filing.company, []
    if document.code:
        is_another = document.code != company.code
    else:
        is_another = document.name.casefold() not in ("", company.name.casefold())
    if is_another:
        mismatches.append(
            f"The file is for another company: {document.company}, "
            f"not {company.name} ({company.code})."
        )
    if document.year != filing.year:
        mismatches.append(
            f"The file is for another year: {document.year}, not {filing.year}. Its cells are "
            "matched by meaning, and its amounts would be copied in."
        )
    return mismatches

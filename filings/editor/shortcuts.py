"""Answers that the site already knows, offered so that nobody types them again."""

from typing import NamedTuple

from django.utils import timezone

from filings.viewing import Viewing
from rbccalc.formula.layout import Page, Questions, Value
from rbccalc.formula.pages.attestation import COMPLETED_BY
from rbccalc.formula.pages.climate import climate_views
from rbccalc.formula.parsing import parse_cell


class Shortcut(NamedTuple):
    label: str
    cells: dict[str, Value | None]


def shortcut_for(viewing: Viewing, page: Page) -> Shortcut | None:
    """Only for a section that is still empty, so that it never mixes with what was typed."""
    section = page.sections[-1]
    if not viewing.can_edit or not isinstance(section, Questions):
        return None
    addresses = tuple(cell.address for cell in section.cells)
    if viewing.filing.cells.keys() & set(addresses):
        return None
    if addresses == COMPLETED_BY:
        return _own_details(viewing, section)
    return _same_climate_view(viewing, page, addresses)


def _own_details(viewing: Viewing, section: Questions) -> Shortcut:
    first, _, last = viewing.user.name.rpartition(" ")
    known = {
        "behalf": viewing.filing.company.name,
        "first": first,
        "last": last,
        "email": viewing.user.email,
        "date": timezone.localdate().isoformat(),
    }
    if earlier := viewing.last_year():
        values = earlier.snapshot.result.values
        before = {_part(address): str(values.get(address, "")) for address in COMPLETED_BY}
        if before["email"].lower() == known["email"]:
            known |= {part: before[part] for part in ("first", "middle", "last", "title", "phone")}
    cells = {
        cell.address: parse_cell(cell, known.get(_part(cell.address), "")) for cell in section.cells
    }
    return Shortcut("Fill in my details", cells)


def _part(address: str) -> str:
    return address.rpartition(".")[2]


def _same_climate_view(viewing: Viewing, page: Page, addresses: tuple[str, ...]) -> Shortcut | None:
    """From the same peril's other year, or else from the other peril."""
    if page.peril is None or page.id not in (view.page for view in climate_views(page.peril)):
        return None
    perils = (page.peril, *viewing.snapshot.result.blank.edition.perils)
    for other in (view.page for peril in perils for view in climate_views(peril)):
        cells = {at: viewing.filing.cells.get(f"{other}.{_part(at)}") for at in addresses}
        if any(cells.values()):
            return Shortcut(f"Use the answers of {other}", cells)
    return None

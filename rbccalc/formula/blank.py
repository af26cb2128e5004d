"""All of one reporting year's pages and cells, in the order that they print."""

from dataclasses import dataclass
from functools import cache, cached_property

from rbccalc.errors import InputError
from rbccalc.formula.capital.cells import RISKS
from rbccalc.formula.capital.line_pages import factors_page, risk_page
from rbccalc.formula.capital.summary_page import summary_page
from rbccalc.formula.edition import Edition, edition_for
from rbccalc.formula.layout import Cell, Page
from rbccalc.formula.pages.attestation import attestation_page
from rbccalc.formula.pages.climate import climate_page, climate_views
from rbccalc.formula.pages.exemptions import exemptions_page
from rbccalc.formula.pages.peril import peril_page
from rbccalc.formula.pages.program import program_page
from rbccalc.formula.pages.support import support_page
from rbccalc.formula.pages.total import total_page
from rbccalc.tabular.values import normalise_address


@dataclass(frozen=True, eq=False)
class Blank:
    edition: Edition
    pages: dict[str, Page]

    @property
    def year(self) -> int:
        return self.edition.year

    @cached_property
    def cells(self) -> dict[str, Cell]:
        return {cell.address: cell for page in self.pages.values() for cell in page.cells}

    @cached_property
    def by_meaning(self) -> dict[str, Cell]:
        return {cell.meaning: cell for cell in self.cells.values()}

    def find(self, typed_address: str) -> Cell:
        """The cell at an address, however its case and spacing were typed."""
        cell = self.cells.get(typed_address) or self.cells.get(normalise_address(typed_address))
        if cell is None:
            raise InputError(f"The {self.year} blank has no cell {typed_address.strip()[:60]}.")
        return cell


@cache
def blank_for(year: int) -> Blank:
    edition = edition_for(year)
    pages = [attestation_page(edition)]
    for peril in edition.perils:
        pages.append(peril_page(edition, peril))
        if peril in edition.climate_disclosure:
            pages += [climate_page(peril, view) for view in climate_views(peril)]
    pages += [total_page(edition), exemptions_page(edition)]
    if edition.reinsurance_interrogatory:
        pages.append(program_page())
    pages.append(support_page(edition))
    pages += [summary_page(edition), factors_page(), *map(risk_page, RISKS)]
    return Blank(edition, {page.id: page for page in pages})

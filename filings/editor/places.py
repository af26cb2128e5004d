"""On which page of the site a cell is filled in, and a finding put right."""

from functools import cache

from rbccalc.formula import Finding
from rbccalc.formula.blank import Blank
from rbccalc.formula.layout import Cell, Page


@cache
def cells_on(page: Page) -> dict[str, Cell]:
    """The page's own cells, and those of SUPPORT that the site shows with them."""
    companions = page.companion.cells if page.companion else ()
    return {cell.address: cell for cell in (*companions, *page.cells)}


@cache
def page_showing(blank: Blank, address: str, near: str = "") -> Page:
    """A supporting cell is shown on the page that it supports, the nearest if there are several."""
    own = blank.pages[address.partition(".")[0]]
    others = [
        page for page in blank.pages.values() if page is not own and address in cells_on(page)
    ]
    return next((page for page in others if page.id.startswith(near)), own)


def page_to_fix(blank: Blank, finding: Finding) -> Page:
    if not finding.cells:
        return blank.pages[finding.page]
    return page_showing(blank, finding.cells[0], finding.page)


@cache
def working_order(blank: Blank) -> tuple[Page, ...]:
    """The blank's order, except that PR002, which prints first, attests to all the others."""
    return tuple(
        sorted(blank.pages.values(), key=lambda page: (page.supplementary, page.id == "PR002"))
    )

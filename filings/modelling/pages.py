"""The pages that model output can fill."""

from dataclasses import dataclass
from functools import cache

from rbccalc.formula.edition import edition_for
from rbccalc.formula.pages.climate import climate_views
from rbccalc.formula.pages.losses import LossLine
from rbccalc.formula.pages.peril import peril_lines
from rbccalc.formula.perils import Peril

_INCREASES = {"III": 0.1, "IV": 0.5}


@dataclass(frozen=True)
class LossPage:
    id: str
    peril: Peril
    lines: tuple[LossLine, ...]
    # The cell of the peril's own page that is Y for OEP and N for AEP.
    basis_cell: str
    # On a frequency-based page, how much more often its events happen.
    increase: float | None = None

    @property
    def is_base(self) -> bool:
        return self.id == self.peril.page

    @property
    def charged(self) -> LossLine:
        return self.lines[1]


@cache
def loss_pages(year: int) -> dict[str, LossPage]:
    edition, pages = edition_for(year), []
    for peril in edition.perils:
        lines = peril_lines(edition, peril)
        pages.append(LossPage(peril.page, peril, lines.losses, lines.basis))
        for view in climate_views(peril) if peril in edition.climate_disclosure else ():
            increase = _INCREASES.get(view.page.removeprefix(peril.page))
            pages.append(LossPage(view.page, peril, view.losses, lines.basis, increase))
    return {page.id: page for page in pages}


def frequency_pages(year: int, peril: Peril) -> list[LossPage]:
    return [page for page in loss_pages(year).values() if page.peril is peril and page.increase]

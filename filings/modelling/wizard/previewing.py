"""A preview as the filer sees it: each page's cells and curve, and the effect on Rcat."""

from typing import Any

from core.charts import line_chart
from filings.modelling import sources
from filings.modelling.models import LossImport
from filings.modelling.pages import LossPage
from filings.modelling.wizard.filling import (
    CellChange,
    cell_changes,
    previewed_pages,
    tower_has_changed,
)
from rbccalc.formula.blank import blank_for
from rbccalc.formula.computing import compute_parsed
from rbccalc.formula.pages.losses import COLUMNS


def preview_context(loss_import: LossImport) -> dict[str, Any]:
    filing, changes = loss_import.filing, cell_changes(loss_import)
    pages, own = previewed_pages(loss_import), loss_import.loss_page
    merged = filing.cells | {address: change.new for address, change in changes.items()}
    before = compute_parsed(filing.year, filing.cells)
    after = compute_parsed(filing.year, {at: v for at, v in merged.items() if v is not None})
    in_grids = {at for page in pages for line in page.lines for at in line.addresses}
    return {
        "grids": [_grid(filing.year, page, changes) for page in pages],
        "others": [
            (after.blank.cells[address], change)
            for address, change in changes.items()
            if address not in in_grids and (change.origin or change.replaces)
        ],
        "filled": sum(bool(change.origin) for change in changes.values()),
        "replaced": sum(change.replaces for change in changes.values()),
        "effects": [
            (f"{own.peril.title} charge", before.charge(own.peril), after.charge(own.peril)),
            ("Rcat", before.rcat, after.rcat),
        ]
        if own.is_base
        else [],
        "source": sources.source_for(loss_import, pages[0].id),
        "outdated": tower_has_changed(loss_import),
    }


def _grid(year: int, page: LossPage, changes: dict[str, CellChange]) -> dict[str, Any]:
    rows = [(line, [changes[address] for address in line.addresses]) for line in page.lines]
    curves = {
        name: {
            line.return_period: float(cells[index].new or 0) if cells[index].origin else None
            for line, cells in rows
        }
        for index, name in enumerate(("Gross", "Net", "Ceded"))
    }
    title = f"{page.id}: {blank_for(year).pages[page.id].short_title}"
    return {
        "title": title,
        "columns": COLUMNS[: len(page.charged.addresses)],
        "rows": [(line, list(zip(COLUMNS, cells, strict=False))) for line, cells in rows],
        "has_gaps": any(not cell.origin for _, cells in rows for cell in cells),
        "chart": line_chart(f"{title}, as a curve", curves, x_scale="log", x_label="Worst year in"),
    }

"""What this app adds to a filing's own pages."""

from django.http import HttpRequest
from django.template.loader import render_to_string

from filings import plugins
from filings.transfer.last_year import carried_cells
from filings.transfer.models import Stage
from filings.viewing import Viewing


def tab(viewing: Viewing) -> plugins.Tab:
    label = "Import and export" if viewing.can_edit else "Export"
    return plugins.Tab(label, viewing.url("transfer:files"), 40)


def head_start(request: HttpRequest, viewing: Viewing) -> str:
    """Offered while the draft is empty, or last year has something to give."""
    filing = viewing.filing
    if not viewing.can_edit:
        return ""
    applied = filing.imports.filter(stage=Stage.APPLIED)
    carried = None if applied.filter(from_last_year=True).exists() else carried_cells(filing)
    if carried and not carried.cells.keys() - filing.cells.keys():
        carried = None
    if filing.cells and not carried:
        return ""
    context = {"viewing": viewing, "carried": carried}
    return render_to_string("filings/transfer/head_start.html", context, request)

"""Where figures came from: one cell's trace and history, and the whole filing's history."""

from django.http import Http404, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from companies.access import SignedInRequest, allow
from core.paging import page_of
from filings import plugins
from filings.editor.fields import provenance
from filings.explaining import explain, read_by
from filings.history import cell_history, entry_for, readable_events
from filings.viewing import Viewing, any_reader, panels
from rbccalc.formula.wording import show


@allow(any_reader)
@require_GET
def cell(request: SignedInRequest, viewing: Viewing, address: str) -> HttpResponse:
    snapshot = viewing.snapshot
    if address not in snapshot.result.blank.cells:
        raise Http404
    step = explain(snapshot, address)
    context = {
        "viewing": viewing,
        "step": step,
        "provenance": provenance(step.origin, snapshot.result.values.get(address)),
        "source_value": step.origin and show(step.cell, step.origin.value),
        "read_by": read_by(snapshot, address),
        "findings": [each for each in snapshot.open_findings if address in each.cells],
        "history": cell_history(viewing, step.cell),
        "panels": panels(plugins.cell_panels, request, viewing, step.cell),
    }
    return render(request, "filings/cell.html", context)


@allow(any_reader)
@require_GET
def history(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    events = page_of(request, readable_events(viewing))
    entries = [entry_for(event, viewing.filing.year) for event in events]
    context = {"viewing": viewing, "events": events, "entries": entries}
    return render(request, "filings/history.html", context)

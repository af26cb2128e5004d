"""Complete filings to start a test from. Every figure is invented."""

from filings import lifecycle
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from rbccalc.formula.blank import blank_for
from rbccalc.formula.parsing import parse_cells
from tests.support.cells import complete_cells


def make_draft(company, actor, year=2026, cells=None):
    """A draft with `cells`, or else with `complete_cells(year)`, which has no findings."""
    filing = lifecycle.start(company, year, actor)
    cells = complete_cells(year) if cells is None else cells
    save_cells(filing, actor, parse_cells(blank_for(year), cells))
    return filing


def submit_draft(filing, signer):
    """Submit, answering any query."""
    filing.refresh_from_db()
    queries = [each for each in draft_snapshot(filing).open_findings if each.severity == "query"]
    answers = {each.key: "As expected." for each in queries}
    return lifecycle.submit(filing, signer, revision=filing.revision, answers=answers)


def make_submitted(company, signer, year=2026, cells=None):
    filing = make_draft(company, signer, year, cells)
    submit_draft(filing, signer)
    return filing

"""How far each page of a filing has come."""

from enum import StrEnum
from typing import NamedTuple

from filings.editor.places import page_showing, page_to_fix, working_order
from filings.origins import CARRIED
from filings.snapshot import Snapshot
from rbccalc.formula import Finding, Result
from rbccalc.formula.layout import Cell, Page


class State(StrEnum):
    NOT_STARTED = "Not started"
    STARTED = "Started"
    HAS_FINDINGS = "Has findings"
    DONE = "Done"
    COMPUTED = "Computed"
    OPTIONAL = "Optional"
    NOT_NEEDED = "Not needed"
    NOT_YET = "Not needed yet"


class PageProgress(NamedTuple):
    page: Page
    state: State

    @property
    def is_put_away(self) -> bool:
        return self.state in (State.NOT_NEEDED, State.NOT_YET) or (
            self.page.optional and self.state is State.OPTIONAL
        )


def progress_of(snapshot: Snapshot) -> tuple[PageProgress, ...]:
    result = snapshot.result
    to_fix = {page_to_fix(result.blank, each).id for each in snapshot.open_findings}
    return tuple(
        PageProgress(page, _state(result, page, page.id in to_fix))
        for page in working_order(result.blank)
    )


def next_page(snapshot: Snapshot, after: Page | None = None) -> Page | None:
    """The next page with an error, going round to the start. Queries are answered elsewhere."""
    blank = snapshot.result.blank
    errors = (each for each in snapshot.open_findings if each.severity == "error")
    to_fix = {page_to_fix(blank, each) for each in errors} - {after}
    pages = working_order(blank)
    start = pages.index(after) + 1 if after else 0
    return next((page for page in pages[start:] + pages[:start] if page in to_fix), None)


def unconfirmed(snapshot: Snapshot) -> list[Cell]:
    """What came from last year, is still needed, and has been neither changed nor confirmed."""
    result = snapshot.result
    return [
        result.blank.cells[address]
        for address, origin in snapshot.origins.items()
        if origin.source.kind == CARRIED
        and page_showing(result.blank, address, "PR").id in result.applicable
    ]


def findings_on(snapshot: Snapshot, page: Page) -> list[Finding]:
    blank = snapshot.result.blank
    return [
        finding
        for finding in snapshot.open_findings
        if finding.page == page.id or page_to_fix(blank, finding) is page
    ]


def _state(result: Result, page: Page, has_findings: bool) -> State:
    started = result.has_entries(page.id)
    if has_findings:
        # An exempt peril's page is rightly empty, and may still have a query.
        is_exempt = page.peril and page.id not in result.applicable
        return State.HAS_FINDINGS if started or is_exempt else State.NOT_STARTED
    if page.id not in result.applicable:
        return State.OPTIONAL if page.supplementary else State.NOT_NEEDED
    if not page.entered:
        return State.COMPUTED
    if page.supplementary or page.id == "PR027INT":
        return State.DONE if started else State.OPTIONAL
    # Climate pages and PR002 are not checked until their perils have losses.
    if page.peril and result.perils[page.peril.key].unanswered:
        return State.STARTED if started else State.NOT_YET
    perils = result.perils.values()
    unsettled = any(facts.unanswered for facts in perils)
    if started:
        unchecked = page.id == "PR002" and not any(facts.modeled for facts in perils)
        return State.STARTED if unsettled and unchecked else State.DONE
    return State.NOT_STARTED if unsettled or page.peril else State.OPTIONAL

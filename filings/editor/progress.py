"""How far each page of a filing has come."""

from enum import StrEnum
from typing import NamedTuple

from filings.editor.places import page_to_fix, working_order
from filings.snapshot import Snapshot
from rbccalc.formula import Finding, Result
from rbccalc.formula.layout import Page


class State(StrEnum):
    NOT_STARTED = "Not started"
    HAS_FINDINGS = "Has findings"
    DONE = "Done"
    COMPUTED = "Computed"
    OPTIONAL = "Optional"
    NOT_NEEDED = "Not needed"


class PageProgress(NamedTuple):
    page: Page
    state: State
    needs_work: bool

    @property
    def is_put_away(self) -> bool:
        return self.state is State.NOT_NEEDED or (
            self.page.optional and self.state is State.OPTIONAL
        )


def progress_of(snapshot: Snapshot) -> tuple[PageProgress, ...]:
    result = snapshot.result
    to_fix = {page_to_fix(result.blank, each).id for each in snapshot.open_findings}
    return tuple(
        PageProgress(page, _state(result, page, page.id in to_fix), page.id in to_fix)
        for page in working_order(result.blank)
    )


def next_page(snapshot: Snapshot, after: Page | None = None) -> Page | None:
    """The next page with something left to do, going round to the start if need be."""
    pages = progress_of(snapshot)
    start = next((at + 1 for at, each in enumerate(pages) if each.page is after), 0)
    waiting = (each.page for each in pages[start:] + pages[:start] if each.needs_work)
    return next((page for page in waiting if page is not after), None)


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
        return State.HAS_FINDINGS if started else State.NOT_STARTED
    if page.id not in result.applicable:
        return State.OPTIONAL if page.supplementary else State.NOT_NEEDED
    if not page.entered:
        return State.COMPUTED
    if started:
        return State.DONE
    if page.supplementary or page.id == "PR027INT":
        return State.OPTIONAL
    # Climate pages and PR002 ask nothing until their perils have losses.
    unsettled = any(facts.unanswered for facts in result.perils.values())
    return State.NOT_STARTED if unsettled or page.peril else State.OPTIONAL

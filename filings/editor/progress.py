"""How far each page of a filing has come."""

from collections import Counter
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
    WAITING = "Waiting"
    OPTIONAL = "Optional"
    NOT_NEEDED = "Not needed"


class PageProgress(NamedTuple):
    page: Page
    state: State

    @property
    def needs_work(self) -> bool:
        return self.state in (State.NOT_STARTED, State.HAS_FINDINGS)


def progress_of(snapshot: Snapshot) -> tuple[PageProgress, ...]:
    result = snapshot.result
    findings = Counter(page_to_fix(result.blank, each).id for each in snapshot.open_findings)
    return tuple(
        PageProgress(page, _state(result, page, findings[page.id]))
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


def _state(result: Result, page: Page, findings: int) -> State:
    started = result.has_entries(page.id)
    if findings:
        return State.HAS_FINDINGS if started else State.NOT_STARTED
    if page.id not in result.applicable:
        return State.OPTIONAL if page.supplementary else State.NOT_NEEDED
    if not page.entered:
        return State.WAITING if result.rcat is None else State.DONE
    if started:
        return State.DONE
    if page.supplementary or page.id == "PR027INT":
        return State.OPTIONAL
    # Climate pages and PR002 ask nothing until their perils have losses.
    unsettled = any(facts.unanswered for facts in result.perils.values())
    return State.WAITING if unsettled or page.peril else State.OPTIONAL

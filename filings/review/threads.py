"""Comment threads made ready for a page."""

from typing import Any, NamedTuple

from django.db.models import QuerySet

from filings.review.comments import keeps_notes, may_comment
from filings.review.models import Thread
from filings.viewing import Viewing
from rbccalc.formula import Result
from rbccalc.formula.layout import Cell, Page


class Shown(NamedTuple):
    thread: Thread
    page: Page | None
    cell: Cell | None
    # The cell in the version commented on, and in what is being viewed.
    then: str
    now: str


def thread_context(viewing: Viewing, threads: QuerySet[Thread]) -> dict[str, Any]:
    found = threads.select_related("resolved_by").prefetch_related("version", "comments__author")
    shown = [_shown(viewing, thread) for thread in found]
    return {
        "viewing": viewing,
        "unresolved": [each for each in shown if not each.thread.resolved_at],
        "resolved": [each for each in shown if each.thread.resolved_at],
        "may_comment": may_comment(viewing.user, viewing.filing),
        "keeps_notes": keeps_notes(viewing.user, viewing.filing),
    }


def _shown(viewing: Viewing, thread: Thread) -> Shown:
    result = viewing.snapshot.result
    page, cell = result.blank.pages.get(thread.page), result.blank.cells.get(thread.address)
    if cell is None:
        return Shown(thread, page, None, "", "")
    return Shown(
        thread, page, cell, _value(thread.version.snapshot.result, cell), _value(result, cell)
    )


def _value(result: Result, cell: Cell) -> str:
    return result.shown(cell.address) or "blank"

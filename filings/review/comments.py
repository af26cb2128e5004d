"""Comment threads. Those kept among reviewers never reach the company or its record."""

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.utils import timezone

from companies.models import User
from core.errors import Refused
from core.events import record
from filings import rights
from filings.editing import locked
from filings.models import Filing
from filings.review import mail
from filings.review.models import Thread
from rbccalc.formula.blank import blank_for
from rbccalc.formula.parsing import required_text

COMMENTED, RESOLVED, REOPENED = "commented", "comment_resolved", "comment_reopened"
LONGEST_COMMENT = 5_000


def keeps_notes(user: User, filing: Filing) -> bool:
    """A reviewer who also holds a role at the company counts as the company."""
    return rights.is_reviewer_of(user, filing) and not rights.is_staff_of(user, filing)


def notes_chain(filing: Filing) -> str:
    """Apart from the filing's own, so that nothing which reads that chain can show the notes."""
    return f"notes:{filing.pk}"


def may_comment(user: User, filing: Filing) -> bool:
    takes_part = rights.is_staff_of(user, filing) or rights.is_reviewer_of(user, filing)
    return takes_part and filing.latest_version_id is not None


def threads_for(user: User, filing: Filing) -> QuerySet[Thread]:
    """For someone who may already see the filing."""
    if filing.latest_version_id is None:
        return Thread.objects.none()
    threads = filing.threads.all()
    return threads if keeps_notes(user, filing) else threads.filter(shared=True)


def open_thread(filing: Filing, author: User, text: str, *, on: str = "", shared: bool) -> Thread:
    """Start a thread `on` a cell's address, a page's id, or with neither the whole filing."""
    with locked(filing):
        _require_part(author, filing, shared)
        text, (page, address) = _text(text), _place(filing, on)
        here = filing.threads.filter(page=page, address=address, shared=shared, resolved_at=None)
        # A double click.
        if twin := here.filter(comments__author=author, comments__text=text).first():
            return twin
        assert filing.latest_version_id
        thread = filing.threads.create(
            version_id=filing.latest_version_id, page=page, address=address, shared=shared
        )
        _add(thread, author, text)
    return thread


def reply(thread: Thread, author: User, text: str) -> None:
    """A reply is as private as its thread. It reopens a resolved one, so that it gets read."""
    with locked(thread.filing):
        _require_part(author, thread.filing, thread.shared)
        text, last = _text(text), thread.comments.last()
        if last and (last.author_id, last.text) == (author.pk, text):
            return
        set_resolved(thread, author, False)
        _add(thread, author, text)


def set_resolved(thread: Thread, actor: User, resolved: bool) -> None:
    with locked(thread.filing):
        _require_part(actor, thread.filing, thread.shared)
        thread.refresh_from_db(fields=["resolved_at", "resolved_by"])
        if resolved == (thread.resolved_at is not None):
            return
        thread.resolved_by, thread.resolved_at = (
            (actor, timezone.now()) if resolved else (None, None)
        )
        thread.save(update_fields=["resolved_at", "resolved_by"])
        _record(thread, RESOLVED if resolved else REOPENED, actor)


def _add(thread: Thread, author: User, text: str) -> None:
    by_company = rights.is_staff_of(author, thread.filing)
    thread.comments.create(author=author, text=text, by_company=by_company)
    _record(thread, COMMENTED, author, text=text)
    mail.tell_of_comment(thread, author)


def _record(thread: Thread, kind: str, actor: User, **data: str) -> None:
    chain = thread.filing.chain if thread.shared else notes_chain(thread.filing)
    record(chain, kind, actor, thread=thread.pk, on=str(thread), **data)


def _require_part(user: User, filing: Filing, shared: bool) -> None:
    if filing.latest_version_id is None and rights.is_staff_of(user, filing):
        raise Refused("Comments open once the filing has been submitted.")
    if not may_comment(user, filing):
        raise PermissionDenied("Only the company and the state that received it can comment.")
    if not shared and not keeps_notes(user, filing):
        raise PermissionDenied("Only reviewers can keep a comment among themselves.")


def _text(typed: str) -> str:
    return required_text(typed, "Write the comment first.", LONGEST_COMMENT)


def _place(filing: Filing, on: str) -> tuple[str, str]:
    blank = blank_for(filing.year)
    if not on or on in blank.pages:
        return on, ""
    cell = blank.find(on)
    return cell.page, cell.address

"""Reading and writing a filing's comments."""

from typing import Any

from django.core.exceptions import PermissionDenied
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.http import url_has_allowed_host_and_scheme
from django.views.decorators.http import require_GET, require_POST

from companies.access import SignedInRequest, allow
from filings.models import Action, Status
from filings.review import comments
from filings.review.models import Thread
from filings.review.threads import thread_context
from filings.viewing import Viewing, any_reader
from rbccalc.errors import InputError

AUDIENCES = {"company": True, "reviewers": False}


def taking_part(
    request: SignedInRequest, filing_id: int, thread_id: int | None = None
) -> dict[str, Any]:
    loaded = any_reader(request, filing_id)
    viewing = loaded["viewing"]
    if thread_id is not None:
        threads = comments.threads_for(request.user, viewing.filing)
        loaded["thread"] = get_object_or_404(threads, pk=thread_id)
    if not (viewing.is_staff or viewing.is_reviewer):
        raise PermissionDenied("Your state can read this filing, but not comment on it.")
    return loaded


@allow(any_reader)
@require_GET
def comments_page(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    return _page(request, viewing)


@allow(taking_part)
@require_POST
def open_thread(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    text, on = request.POST.get("text", ""), request.POST.get("on", "")
    try:
        if (shared := AUDIENCES.get(request.POST.get("to", ""))) is None:
            raise InputError("Choose who may read the comment.")
        thread = comments.open_thread(viewing.filing, request.user, text, on=on, shared=shared)
    except InputError as error:
        return _page(request, viewing, problem=str(error), typed=text, typed_on=on)
    return _back(request, thread)


@allow(taking_part)
@require_POST
def answer_thread(request: SignedInRequest, viewing: Viewing, thread: Thread) -> HttpResponse:
    """One form serves a reply, a resolution, or both, so that neither button loses the text."""
    text, step = request.POST.get("text", ""), request.POST.get("step")
    try:
        if text.strip() or step not in ("resolve", "reopen"):
            comments.reply(thread, request.user, text)
    except InputError as error:
        return _page(request, viewing, problem=str(error), typed=text, typed_in=thread.pk)
    if step in ("resolve", "reopen"):
        comments.set_resolved(thread, request.user, step == "resolve")
    return _back(request, thread)


def _page(request: SignedInRequest, viewing: Viewing, **refused: Any) -> HttpResponse:
    filing, result = viewing.filing, viewing.snapshot.result
    context = thread_context(viewing, comments.threads_for(request.user, filing))
    places = {"": "The whole filing"} | {
        page.id: f"{page.id}: {page.short_title}"
        for page in map(result.blank.pages.__getitem__, result.applicable)
    }
    if cell := result.blank.cells.get(refused.get("typed_on", "")):
        places[cell.address] = cell.place
    if filing.status == Status.RETURNED:
        returns = filing.events().filter(kind__in=(Action.RETURNED, Action.REFILING_REQUIRED))
        context["returned"] = returns.last()
    context |= {"places": places.items(), "back": viewing.url("review:comments"), **refused}
    return render(request, "filings/review/comments.html", context, status=422 if refused else 200)


def _back(request: SignedInRequest, thread: Thread) -> HttpResponse:
    path = request.POST.get("back", "")
    if path.startswith("/") and url_has_allowed_host_and_scheme(path, allowed_hosts=None):
        return redirect(f"{path}#{'comments' if thread.resolved_at else f'thread-{thread.pk}'}")
    return redirect(thread.get_absolute_url())

"""All of a filing's findings, and the answers to its queries."""

from django.contrib import messages
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_http_methods

from companies.access import SignedInRequest, allow
from core.errors import Refused
from filings import rights
from filings.editing import answer_queries, fingerprint
from filings.viewing import Viewing, any_reader, view_filing
from rbccalc.errors import InputError
from rbccalc.formula.parsing import parse_text


@allow(any_reader)
@require_http_methods(["GET", "POST"])
def findings(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    unsaved: dict[str, tuple[str, str]] = {}
    if request.method == "POST":
        rights.require_staff(request.user, viewing.filing)
        unsaved = _save_answers(request, viewing)
        if not unsaved:
            messages.success(request, "Your answers are saved.")
            return redirect(viewing.url("filings:findings"))
        viewing = view_filing(request.user, viewing.filing.pk)
    snapshot = viewing.snapshot
    queries = [
        {
            "finding": finding,
            "answer": (answer := snapshot.answers.get(finding.key, "")),
            "seen": fingerprint(answer or None),
            "earlier": _earlier_answer(viewing, finding.key),
            "unsaved": unsaved.pop(finding.key, None) if viewing.can_edit else None,
        }
        for finding in snapshot.findings
        if finding.severity == "query"
    ]
    context = {
        "viewing": viewing,
        "errors": [finding for finding in snapshot.findings if finding.severity == "error"],
        "queries": queries,
        "strays": unsaved.values(),
    }
    return render(request, "filings/findings.html", context)


def _save_answers(request: SignedInRequest, viewing: Viewing) -> dict[str, tuple[str, str]]:
    """Save each answer that was changed. Gives the text and the reason for any that was not."""
    unsaved = {}
    for name in request.POST:
        kind, _, key = name.partition(":")
        if kind != "answer":
            continue
        typed, seen = request.POST.get(name, ""), request.POST.get(f"seen:{key}", "")
        try:
            if fingerprint(parse_text(typed) or None) != seen:
                answer_queries(viewing.filing, request.user, {key: typed}, seen={key: seen})
        except (InputError, Refused) as error:
            unsaved[key] = (typed, str(error))
    return unsaved


def _earlier_answer(viewing: Viewing, key: str) -> str:
    """An answer that lapsed when its figures changed, kept in view so it need not be retyped."""
    if not viewing.can_edit or key in viewing.snapshot.answers:
        return ""
    return str(viewing.filing.answers.get(key, {}).get("text", ""))

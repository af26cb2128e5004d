"""A filing beside last year's, or beside another of its versions; and sharing it."""

from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_POST

from companies.access import SignedInRequest, allow
from filings import rights
from filings.review import assigning
from filings.review.comparing import (
    Comparison,
    answers_of,
    key_before,
    key_in_view,
    sides_of,
    years_figure,
)
from filings.review.forms import ShareForm
from filings.viewing import Viewing, any_reader
from rbccalc.errors import InputError


@allow(any_reader)
@require_GET
def changes(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    sides = sides_of(viewing)
    new = request.GET.get("to") or key_in_view(viewing)
    if new not in sides:
        raise Http404
    old = request.GET.get("from") or key_before(sides, new)
    if old is not None and old not in sides:
        raise Http404
    comparison = Comparison(sides[old], sides[new]) if old else None
    unchanged = request.GET.get("cells") == "all"
    context = {
        "viewing": viewing,
        "sides": sides.values(),
        "comparison": comparison,
        "unchanged": unchanged,
        "pages": comparison.pages(unchanged=unchanged) if comparison else [],
        "answers": answers_of(sides[new], sides[old] if old else None),
        "links_to_cells": new == key_in_view(viewing),
        "figure": years_figure(viewing),
    }
    return render(request, "filings/review/changes.html", context)


def domestic_reviewer(request: SignedInRequest, filing_id: int) -> dict[str, Any]:
    loaded = any_reader(request, filing_id)
    rights.require_reviewer(request.user, loaded["viewing"].filing)
    return loaded


@allow(domestic_reviewer)
@require_POST
def share(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    form = ShareForm(request.POST)
    if not form.is_valid():
        raise InputError(str(form.errors["state"][0]))
    state = form.cleaned_data["state"]
    if "stop" in request.POST:
        assigning.stop_sharing(viewing.filing, request.user, state)
        messages.success(request, f"This filing is no longer shared with {state}.")
    else:
        assigning.share(viewing.filing, request.user, state)
        messages.success(request, f"The reviewers of {state} can now read this filing.")
    return redirect(viewing.url("filings:overview"))

"""A filing's capital position, and the site's factor sets."""

import re
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.text import slugify
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from companies.access import SignedInRequest, administrator, allow, signed_in
from core.files import download
from core.forms import add_problems
from filings.capital import factor_sets
from filings.capital.forms import LoadForm
from filings.capital.models import StoredFactorSet
from filings.capital.panels import factors_context, position_context
from filings.capital.position import charges_figure
from filings.capital.worksheets import clear_worksheet, use_factor_set
from filings.viewing import Viewing, any_reader, company_staff
from rbccalc.capital import FactorSet
from rbccalc.capital.factors import DOUBLE_COUNTING, bundled_sets
from rbccalc.capital.lines import LINE_NAMES
from rbccalc.errors import InputError
from rbccalc.formula.capital.cells import PAGES

STEPS = {
    "offer": (factor_sets.offer, "The site's administrators can now see this set and publish it."),
    "take-back": (factor_sets.take_back, "The set is private again."),
    "publish": (factor_sets.publish, "Everyone on the site can now use this set."),
    "withdraw": (factor_sets.withdraw, "The set is withdrawn. Filings keep what they copied."),
}


@allow(any_reader)
@require_safe
def position(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    result = viewing.snapshot.result
    context = {
        **position_context(viewing),
        **factors_context(viewing),
        "figure": charges_figure(result),
        "pages": [
            (result.blank.pages[page], page in result.applicable)
            for page in PAGES
            if viewing.can_edit or page in result.applicable
        ],
        "findings": [each for each in viewing.snapshot.open_findings if each.page in PAGES],
    }
    return render(request, "filings/capital/position.html", context)


@allow(company_staff)
@require_POST
def use_factors(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    use_factor_set(viewing.filing, request.user, request.POST.get("set", ""))
    messages.success(request, "The set's factors are now in the worksheet.")
    page = request.POST.get("back_to")
    return redirect(
        viewing.url("filings:page", page) if page in PAGES else viewing.url("capital:position")
    )


@allow(company_staff)
@require_POST
def clear(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    clear_worksheet(viewing.filing, request.user)
    messages.success(request, "The worksheet is cleared. The history keeps what it held.")
    return redirect(viewing.url("capital:position"))


@signed_in
@require_safe
def sets(request: SignedInRequest) -> HttpResponse:
    context = {"bundled": bundled_sets().items(), "stored": factor_sets.visible_sets(request.user)}
    return render(request, "filings/capital/sets.html", context)


def _visible_set(request: SignedInRequest, key: str) -> dict[str, Any]:
    if key in bundled_sets():
        return {"key": key, "factor_set": bundled_sets()[key], "stored": None}
    match = re.fullmatch(r"stored-([0-9]{1,9})", key)
    stored = get_object_or_404(factor_sets.visible_sets(request.user), pk=match[1] if match else 0)
    return {"key": key, "factor_set": stored.factor_set, "stored": stored}


@allow(_visible_set)
@require_safe
def one_set(
    request: SignedInRequest, key: str, factor_set: FactorSet, stored: StoredFactorSet | None
) -> HttpResponse:
    context = {
        "key": key,
        "factor_set": factor_set,
        "stored": stored,
        "is_owner": stored and factor_sets.is_owner(request.user, stored),
        "rows": [(code, LINE_NAMES[code], line) for code, line in factor_set.lines.items()],
        "missing": [code for code in LINE_NAMES if code not in factor_set.lines],
        "double_counting": DOUBLE_COUNTING,
    }
    return render(request, "filings/capital/set.html", context)


@allow(_visible_set)
@require_safe
def set_file(request: SignedInRequest, factor_set: FactorSet, **_: object) -> HttpResponseBase:
    from rbccalc.capital.factor_files import factor_set_csv

    return download(factor_set_csv(factor_set), f"{slugify(factor_set.name) or 'factors'}.csv")


@allow(_visible_set)
@require_POST
def change_set(
    request: SignedInRequest, stored: StoredFactorSet | None, **_: object
) -> HttpResponse:
    if stored is None:
        raise Http404
    if request.POST.get("step") not in STEPS:
        raise InputError("Choose one of the buttons on the set's page.")
    change, outcome = STEPS[request.POST["step"]]
    change(request.user, stored)
    messages.success(request, outcome)
    still_visible = factor_sets.visible_sets(request.user).filter(pk=stored.pk).exists()
    return redirect(stored if still_visible else "capital:sets")


@administrator
@require_http_methods(["GET", "HEAD", "POST"])
def load(request: SignedInRequest) -> HttpResponse:
    form = LoadForm(request.POST, request.FILES) if request.method == "POST" else LoadForm()
    if form.is_valid():
        try:
            stored = factor_sets.load_set(request.user, form.factor_set())
        except InputError as error:
            add_problems(form, error)
        else:
            messages.success(request, "The set is loaded, and everyone on the site can use it.")
            return redirect(stored)
    return render(request, "filings/capital/load.html", {"form": form})

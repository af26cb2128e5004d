"""The desk, its export, assigning from it, and the state-wide view."""

from typing import Any, NamedTuple

from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_GET, require_POST

from companies.access import SignedInRequest, allow, roles_of
from companies.models import State
from core.files import download
from core.paging import page_of
from filings.review import statewide
from filings.review.assigning import assign
from filings.review.desk import ALL, FLAGGED, Desk, Selection
from filings.review.export import desk_sheet
from filings.review.forms import AssignForm, SelectionForm
from filings.review.models import Standing
from filings.season import current_year
from rbccalc.errors import InputError
from rbccalc.formula.edition import reporting_years
from rbccalc.tabular.writers import write_csv, write_sheets

ROWS_A_PAGE = 50
ALWAYS_COUNTED = (Standing.WAITING, Standing.RETURNED, Standing.SIGNED_OFF)
# Each column's sort key and heading, and whether it holds figures.
COLUMNS = (
    ("company", "Company", False),
    ("", "Why it needs a look", False),
    ("status", "Status", False),
    ("rcat", "Rcat", True),
    ("change", "On last year", True),
    ("ratio", "RBC ratio", True),
    ("exemptions", "Perils exempt", True),
    ("queries", "Queries answered", True),
    ("reviewer", "Reviewer", False),
)


class Heading(NamedTuple):
    label: str
    numeric: bool
    # What a click sorts by, and the present direction as `aria-sort` names it.
    sort: str
    direction: str


def own_desk(request: SignedInRequest, **rest: Any) -> dict[str, Any]:
    states = {
        state.code: state for state in State.objects.filter(pk__in=roles_of(request.user).states)
    }
    years = {str(year): year for year in reversed(reporting_years())}
    state = states.get(request.GET.get("state") or next(iter(states), ""))
    year = years.get(request.GET.get("year") or str(current_year()))
    if state is None or year is None:
        raise Http404
    desk = Desk(request.user, state, year, others=request.GET.get("list") == "others")
    frame = {"desk": desk, "states": list(states.values()), "years": list(years.values())}
    return {"desk": desk, "frame": frame, **rest}


@allow(own_desk)
@require_GET
def desk_page(request: SignedInRequest, desk: Desk, frame: dict[str, Any]) -> HttpResponse:
    form = SelectionForm(request.GET, desk.reviewers)
    selection = form.selection()
    selected, counts = desk.listing(selection)
    page = page_of(request, selected, ROWS_A_PAGE)
    standings = [each for each in Standing if counts[each] or each in ALWAYS_COUNTED]
    shows = [(ALL, "All"), (FLAGGED, "Flagged"), *((each.value, each.label) for each in standings)]
    context = {
        "form": form,
        "selection": selection,
        "page": page,
        "rows": desk.rows(list(page)),
        "headings": _headings(selection),
        "shows": [(None if key == ALL else key, label, counts[key]) for key, label in shows],
        "listed": counts[ALL],
    }
    return render(request, "filings/review/desk.html", frame | context)


@allow(own_desk)
@require_GET
def export_desk(
    request: SignedInRequest, desk: Desk, frame: dict[str, Any], kind: str
) -> HttpResponseBase:
    sheet = desk_sheet(desk, SelectionForm(request.GET, desk.reviewers).selection())
    content = write_csv(sheet.header, sheet.rows) if kind == "csv" else write_sheets([sheet])
    return download(content, f"desk-{desk.state.code}-{desk.year}.{kind}")


@allow(own_desk)
@require_POST
def assign_companies(request: SignedInRequest, desk: Desk, frame: dict[str, Any]) -> HttpResponse:
    form = AssignForm(request.POST)
    try:
        if not form.is_valid():
            raise InputError(str(next(iter(form.errors.values()))[0]))
        reviewer = form.cleaned_data["reviewer"]
        count = assign(request.user, desk.state, desk.year, form.cleaned_data["company"], reviewer)
    except InputError as error:
        messages.error(request, str(error))
    else:
        companies = "1 company" if count == 1 else f"{count:,} companies"
        messages.success(request, f"Assigned {companies} to {reviewer or 'nobody'}.")
    return redirect(f"{reverse('review:desk')}?{request.GET.urlencode()}")


@allow(own_desk)
@require_GET
def state_page(request: SignedInRequest, desk: Desk, frame: dict[str, Any]) -> HttpResponse:
    filed = statewide.filed_with(desk.state)
    this_year = [each.perils for each in filed if each.year == desk.year]
    context = {
        "figure": statewide.parts_by_year("Each peril's part of Rcat, by year", filed),
        "charges": statewide.charges_by_year("Each peril's charge, by year", filed),
        "filings": len(this_year),
        "uplifts": statewide.uplifts(this_year),
        "models": statewide.models_in_use(this_year),
        "exemptions": statewide.exemptions_claimed(this_year),
    }
    return render(request, "filings/review/state.html", frame | context)


def _headings(selection: Selection) -> list[Heading]:
    headings = []
    for key, label, numeric in COLUMNS:
        if not key:
            headings.append(Heading(label, numeric, "", "" if selection.sort else "descending"))
            continue
        direction = {key: "ascending", f"-{key}": "descending"}.get(selection.sort, "")
        descend = direction == "ascending" or (numeric and not direction)
        headings.append(Heading(label, numeric, f"-{key}" if descend else key, direction))
    return headings

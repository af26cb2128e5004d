"""Where the capital worksheet shows among a filing's other pages."""

from typing import Any

from django.http import HttpRequest
from django.template.loader import render_to_string

from filings.capital.factor_sets import sets_for
from filings.capital.position import factors_used, tiles_of
from filings.plugins import Tab
from filings.viewing import Viewing
from rbccalc.formula.capital import cells as at
from rbccalc.formula.capital.reading import is_started
from rbccalc.formula.capital.standing import standing
from rbccalc.formula.layout import Page


def tab(viewing: Viewing) -> Tab | None:
    if viewing.can_edit or is_started(viewing.snapshot.result):
        return Tab("Capital", viewing.url("capital:position"), 35)
    return None


def position_context(viewing: Viewing) -> dict[str, Any]:
    result = viewing.snapshot.result
    if not is_started(result):
        return {"viewing": viewing}
    return {"viewing": viewing, "standing": standing(result.values), "tiles": tiles_of(viewing)}


def factors_context(viewing: Viewing) -> dict[str, Any]:
    choices = sets_for(viewing.user, company=viewing.filing.company) if viewing.can_edit else {}
    return {"viewing": viewing, "used": factors_used(viewing.snapshot), "choices": choices}


def on_overview(request: HttpRequest, viewing: Viewing) -> str:
    if not tab(viewing):
        return ""
    return render_to_string("filings/capital/overview.html", position_context(viewing), request)


def on_worksheet_page(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    if page.id == at.SUMMARY and viewing.can_edit:
        return render_to_string("filings/capital/by_line.html", {"viewing": viewing})
    if page.id not in (at.FACTORS, at.RESERVES, at.PREMIUMS):
        return ""
    context = {**factors_context(viewing), "back_to": page.id}
    return render_to_string("filings/capital/factors_used.html", context, request)

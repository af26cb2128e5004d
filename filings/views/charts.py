"""A filing's charts, and its figures under another year's rules."""

from django.http import HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from companies.access import SignedInRequest, allow
from filings.charts import all_figures
from filings.rules_comparison import compare_rules as compare
from filings.rules_comparison import contrasting_year
from filings.viewing import Viewing, any_reader
from rbccalc.formula.edition import reporting_years


@allow(any_reader)
@require_GET
def charts(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    context = {"viewing": viewing, "figures": all_figures(viewing.snapshot.result)}
    return render(request, "filings/charts.html", context)


@allow(any_reader)
@require_GET
def compare_rules(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    result = viewing.snapshot.result
    years = {str(year): year for year in reversed(reporting_years()) if year != result.year}
    year = years.get(request.GET.get("year", ""), contrasting_year(result.year))
    context = {"viewing": viewing, "years": years.values(), "comparison": compare(result, year)}
    return render(request, "filings/compare_rules.html", context)

"""Which reporting year people are working on."""

from django.utils import timezone

from rbccalc.formula.edition import reporting_years

# Filers start on a year's figures in its last quarter, and regulators finish in the next summer.
OPENING_MONTH = 10


def current_year() -> int:
    today, years = timezone.localdate(), reporting_years()
    year = today.year if today.month >= OPENING_MONTH else today.year - 1
    return max(years[0], min(year, years[-1]))

"""Reminders to companies that have not submitted, as their due date nears."""

from datetime import date

from django.conf import settings
from django.db import transaction
from django.db.models import Q
from django.urls import reverse
from django.utils import timezone

from companies.models import Company, State
from core.mail import notify
from filings.models import Filing
from filings.review.models import ReminderRound, Standing
from rbccalc.formula.edition import reporting_years

DAYS_BEFORE = (1, 7, 30)
NOTHING_OWED = (Standing.WAITING, Standing.SIGNED_OFF, Standing.AMENDING)


def send_reminders(today: date | None = None) -> None:
    """A worker that was down sends the latest round only, and none after the due date."""
    if not settings.MAIL_IS_SET_UP:
        return
    today = today or timezone.localdate()
    years = [year for year in (today.year - 1, today.year) if year in reporting_years()]
    sent = set(
        ReminderRound.objects.filter(due__gte=today).values_list("state", "due", "days_before")
    )
    for state in State.objects.all():
        for year in years:
            due = state.due_date(year)
            days = next((days for days in DAYS_BEFORE if 0 <= (due - today).days <= days), None)
            if days and (state.pk, due, days) not in sent:
                _send_round(state, year, days)


@transaction.atomic
def _send_round(state: State, year: int, days_before: int) -> None:
    due = state.due_date(year)
    _, claimed = ReminderRound.objects.get_or_create(state=state, due=due, days_before=days_before)
    if not claimed:
        return
    received = Filing.objects.filter(year=year, state__isnull=False)
    owed = received.filter(state=state).exclude(digest__standing__in=NOTHING_OWED)
    unfiled = Q(state=state, active=True) & ~Q(pk__in=received.values("company"))
    day = f"{due:%B} {due.day}, {due.year}"
    for company in Company.objects.filter(unfiled | Q(pk__in=owed.values("company"))):
        notify(
            company.people(),
            f"Due {day}: {company}, {year}",
            f"The {year} catastrophe filing of {company} is due to {state} on {day}, and is "
            "still to be submitted.",
            reverse("filings:home"),
        )

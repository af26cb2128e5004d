"""What earns a filing a place at the top of the desk. The database adds up the points."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django.db.models import Case, F, Q, Value, When
from django.db.models.functions import Abs, Least
from django.db.models.lookups import GreaterThan

from core.templatetags.figures import percent
from filings.review.digests import perils_in
from filings.review.models import Standing
from rbccalc.capital.levels import LEVEL_NAMES, THRESHOLDS, TREND_TEST_RATIO
from rbccalc.formula.checks.history import SWING_PERCENT
from rbccalc.formula.wording import join

# A concern of this many points is enough, by itself, to flag a filing.
FLAG_POINTS = 50
# Below every flagged filing that is waiting, and above every other.
OVERDUE_POINTS = FLAG_POINTS - 1
QUIET_POINTS = {
    Standing.RETURNED: -1,
    Standing.WITHDRAWN: -2,
    Standing.AMENDING: -3,
    Standing.NOT_FILED: -4,
    Standing.SIGNED_OFF: -5,
}


class Concern(NamedTuple):
    """`points` reads the annotations of `desk.Desk`, and `reason` a row that has them."""

    name: str
    points: Any
    reason: Callable[[Any], str]


def _points(condition: Any, points: Any) -> Case:
    return Case(When(condition, then=points), default=0)


def _swing(row: Any) -> str:
    return f"Rcat {'up' if row.change > 0 else 'down'} {percent(abs(row.change))} on last year"


def _newly_exempt(row: Any) -> str:
    perils = join(peril.name for peril in perils_in(row.newly_exempt))
    return f"Newly exempt from {perils}"


def _queries(row: Any) -> str:
    return f"{row.queries} {'query' if row.queries == 1 else 'queries'} answered"


# The lesser concerns add up to less than OVERDUE_POINTS.
CONCERNS = (
    Concern(
        "at_action_level",
        Case(
            *(
                When(action_level=level, then=1000 * gravity)
                for gravity, level in enumerate(reversed(THRESHOLDS), start=1)
            ),
            default=0,
        ),
        lambda row: LEVEL_NAMES[row.action_level],
    ),
    Concern("exempt_anew", _points(Q(newly_exempt__gt=0), 160), _newly_exempt),
    Concern(
        "swing",
        Case(
            When(
                GreaterThan(
                    Abs(F("rcat") - F("prior_rcat")) * 100, F("prior_rcat") * SWING_PERCENT
                ),
                # A first charge has no percentage, and counts as a doubling.
                then=Case(
                    When(prior_rcat=0, then=Value(100.0)),
                    default=Least(Abs("change") * 100, Value(100.0)),
                )
                + FLAG_POINTS,
            ),
            default=Value(0.0),
        ),
        lambda row: _swing(row) if row.prior_rcat else "Rcat was zero last year",
    ),
    Concern(
        "thin_capital",
        _points(Q(rbc_ratio__lt=float(TREND_TEST_RATIO), action_level__in=("", "none")), 60),
        lambda row: f"RBC ratio under {TREND_TEST_RATIO:.0%}",
    ),
    Concern("uses_own_model", _points(Q(own_model=True), 15), lambda row: "Own model"),
    Concern(
        "resubmitted",
        _points(Q(number__gt=1), 10),
        lambda row: "Amended" if row.is_amendment else "Resubmitted",
    ),
    Concern("has_queries", _points(Q(queries__gt=0), Least(F("queries") * 4, 20)), _queries),
)


def priority() -> Case:
    """Only a filing that waits for a decision is ranked by its concerns."""
    concerns = sum((concern.points for concern in CONCERNS), Value(0.0))
    return Case(
        When(standing=Standing.WAITING, then=concerns),
        When(standing=Standing.OVERDUE, then=Value(float(OVERDUE_POINTS))),
        *(When(standing=key, then=Value(float(points))) for key, points in QUIET_POINTS.items()),
    )


class Reason(NamedTuple):
    text: str
    grave: bool


def reasons(row: Any) -> list[Reason]:
    """For a row annotated with each concern's points."""
    return [
        Reason(concern.reason(row), points >= FLAG_POINTS)
        for concern in CONCERNS
        if (points := getattr(row, concern.name))
    ]

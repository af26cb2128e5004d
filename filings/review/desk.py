"""A state's companies for a year. The database ranks them and marks those selected."""

from collections import Counter
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

from django.db.models import (
    Case,
    F,
    FilteredRelation,
    FloatField,
    IntegerField,
    Q,
    QuerySet,
    Value,
    When,
)
from django.db.models.functions import Cast, Coalesce, Lower, NullIf
from django.utils import timezone

from companies.access import roles_of
from companies.models import Company, State, User
from filings.models import Filing
from filings.review import attention
from filings.review.models import Standing, Thread

ALL, FLAGGED = "all", "flagged"
IS_FLAGGED = Q(priority__gte=attention.FLAG_POINTS)
MINE, NOBODY = "me", "nobody"
FROM_DIGEST = (
    *("number", "submitted_at", "is_amendment", "rcat", "rbc_ratio", "rbc_ratio_text"),
    *("action_level", "queries", "exemptions", "exempt_perils", "own_model"),
)
_BY_STANDING = Case(*(When(standing=key, then=rank) for rank, key in enumerate(Standing)))
SORTS: dict[str, Any] = {
    "company": Lower("name"),
    "status": _BY_STANDING,
    "rcat": F("rcat"),
    "change": F("change"),
    "ratio": F("rbc_ratio"),
    "exemptions": F("exemptions"),
    "queries": F("queries"),
    "reviewer": F("reviewer_rank"),
}


@dataclass(frozen=True)
class Selection:
    search: str = ""
    # A standing, or FLAGGED.
    show: str = ""
    # A reviewer's id, MINE or NOBODY.
    reviewer: str = ""
    # A key of SORTS, after a minus sign for descending. Empty puts what needs a look first.
    sort: str = ""


class Listing(NamedTuple):
    # The companies selected, in order.
    ids: list[int]
    # How many companies there are in ALL, FLAGGED and with each standing, selected or not.
    counts: Counter[str]


@dataclass(frozen=True)
class Desk:
    """`others` lists what the state may only read: its groups' members, and what is shared."""

    user: User
    state: State
    year: int
    others: bool = False

    @property
    def due(self) -> date:
        return self.state.due_date(self.year)

    @property
    def days_late(self) -> int:
        return (timezone.localdate() - self.due).days

    @cached_property
    def reviewers(self) -> list[User]:
        return list(self.state.reviewers())

    def listing(self, selection: Selection) -> Listing:
        """One pass over the state's companies gives both the order and the counts."""
        ranks = (When(reviewer_id=each.pk, then=rank) for rank, each in enumerate(self.reviewers))
        match = self._matching(selection)
        companies = (
            self._companies.alias(reviewer_rank=Case(*ranks, output_field=IntegerField()))
            .annotate(
                standing=F("standing"),
                priority=F("priority"),
                selected=Case(When(match, then=True), default=False) if match else Value(True),
            )
            .order_by(*_order(selection.sort), "name", "code")
            .values_list("pk", "standing", "priority", "selected")
        )
        counts = Counter(standing for _, standing, _, _ in companies)
        counts[ALL] = len(companies)
        counts[FLAGGED] = sum(points >= attention.FLAG_POINTS for _, _, points, _ in companies)
        return Listing([pk for pk, _, _, selected in companies if selected], counts)

    def _matching(self, selection: Selection) -> Q:
        match = Q()
        for word in selection.search.split():
            match &= (
                Q(name__icontains=word) | Q(code__startswith=word) | Q(group__name__icontains=word)
            )
        if selection.show:
            match &= IS_FLAGGED if selection.show == FLAGGED else Q(standing=selection.show)
        if selection.reviewer == NOBODY:
            match &= Q(reviewer_id=None)
        elif selection.reviewer:
            chosen = self.user.pk if selection.reviewer == MINE else int(selection.reviewer)
            match &= Q(reviewer_id=chosen)
        return match

    def rows(self, company_ids: list[int]) -> list["Row"]:
        """All that the table shows for these companies, in the order given."""
        shown = (*FROM_DIGEST, "standing", "prior_rcat", "change", "newly_exempt", "reviewer_id")
        found = (
            self._companies.filter(pk__in=company_ids)
            .order_by()
            .annotate(
                **{name: F(name) for name in shown},
                **{concern.name: concern.points for concern in attention.CONCERNS},
                group_name=F("group__name"),
                # A draft is the company's own business until it is first submitted.
                filing_id=F("filed__digest__filing_id"),
            )
        )
        companies = {company.pk: company for company in found}
        unresolved = Counter(
            Thread.objects.filter(
                filing__in=[each.filing_id for each in found], shared=True, resolved_at=None
            ).values_list("filing_id", flat=True)
        )
        reviewers = {reviewer.pk: reviewer for reviewer in self.reviewers}
        return [
            Row(company, reviewers.get(company.reviewer_id), unresolved[company.filing_id])
            for company in map(companies.get, company_ids)
            if company
        ]

    @cached_property
    def _companies(self) -> QuerySet[Any]:
        # Last year may have gone to another state, which keeps it to itself.
        readable = self._readable("before", roles_of(self.user).states)
        assigned = Q(
            assignments__year=self.year,
            assignments__state=self.state,
            # Someone who has since left the state's staff holds nothing.
            assignments__reviewer__in=[reviewer.pk for reviewer in self.reviewers] or [0],
        )
        companies: QuerySet[Any] = Company.objects.alias(
            filed=FilteredRelation("filings", condition=Q(filings__year=self.year)),
            before=FilteredRelation("filings", condition=Q(filings__year=self.year - 1)),
            given=FilteredRelation("assignments", condition=assigned),
        )
        return (
            companies.alias(
                **{name: F(f"filed__digest__{name}") for name in FROM_DIGEST},
                # Named here, because a filter on `filed` itself would join the filings again.
                filed_state=F("filed__state"),
                standing=self._standing(),
                reviewer_id=F("given__reviewer_id"),
                prior_rcat=Case(When(readable, then="before__digest__rcat")),
                prior_charged=Case(When(readable, then="before__digest__charged_perils")),
            )
            .alias(
                change=Cast(F("rcat") - F("prior_rcat"), FloatField()) / NullIf("prior_rcat", 0),
                newly_exempt=F("exempt_perils").bitand(F("prior_charged")),  # type: ignore[arg-type]
            )
            .alias(priority=attention.priority())
            .filter(self._listed())
        )

    def _listed(self) -> Q:
        if self.others:
            elsewhere = Q(filed_state__lt=self.state.pk) | Q(filed_state__gt=self.state.pk)
            return elsewhere & self._readable("filed", {self.state.pk})
        return Q(filed_state=self.state.pk) | Q(filed_state=None, state=self.state, active=True)

    @staticmethod
    def _readable(filing: str, states: set[int]) -> Q:
        """`rights.reviewable_filings`, as a condition on a company's joined filing."""
        shared = Filing.shared_with.through.objects.filter(state__in=states).values("filing_id")
        return (
            Q(**{f"{filing}__state__in": states})
            | Q(group__lead_state__in=states)
            | Q(**{f"{filing}__pk__in": shared})
        )

    def _standing(self) -> Any:
        standing = Coalesce("filed__digest__standing", Value(Standing.NOT_FILED.value))
        if self.others or self.days_late <= 0:
            return standing
        withdrawn = Q(filed__digest__standing=Standing.WITHDRAWN)
        overdue = Value(Standing.OVERDUE.value)
        return Case(
            When(withdrawn, then=overdue), default=Coalesce("filed__digest__standing", overdue)
        )


@dataclass(frozen=True)
class Row:
    # A Company, annotated with its digest, last year's Rcat and its concerns.
    company: Any
    reviewer: User | None
    unresolved: int

    @property
    def standing(self) -> Standing:
        return Standing(self.company.standing)

    @cached_property
    def reasons(self) -> list[attention.Reason]:
        return attention.reasons(self.company)

    @property
    def flagged(self) -> bool:
        return self.standing == Standing.WAITING and any(each.grave for each in self.reasons)


def _order(sort: str) -> list[Any]:
    if not sort:
        return [F("priority").desc(), F("submitted_at").asc(nulls_last=True)]
    key = SORTS[sort.removeprefix("-")]
    return [key.desc(nulls_last=True) if sort.startswith("-") else key.asc(nulls_last=True)]

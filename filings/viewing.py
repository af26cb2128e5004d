"""What one person is looking at: a filing's draft, or one of its frozen versions."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.http import Http404, HttpRequest
from django.urls import reverse

from companies.access import SignedInRequest
from companies.models import User
from filings import plugins, rights
from filings.drafts import draft_snapshot
from filings.models import Filing, Status, Version
from filings.snapshot import Snapshot
from rbccalc.formula.edition import reporting_years


@dataclass
class Viewing:
    """Show content only through `snapshot`. `filing.cells` is the draft, unseen by reviewers."""

    user: User
    filing: Filing
    # None for the draft.
    version: Version | None
    # Whether the version was asked for by number, so that links must keep asking for it.
    pinned: bool = False

    @cached_property
    def snapshot(self) -> Snapshot:
        return self.version.snapshot if self.version else draft_snapshot(self.filing)

    @property
    def is_staff(self) -> bool:
        return rights.is_staff_of(self.user, self.filing)

    @property
    def is_signer(self) -> bool:
        return rights.is_signer_of(self.user, self.filing)

    @property
    def is_reviewer(self) -> bool:
        return rights.is_reviewer_of(self.user, self.filing)

    @property
    def can_edit(self) -> bool:
        return self.version is None

    @property
    def is_latest(self) -> bool:
        return self.version is not None and self.version.pk == self.filing.latest_version_id

    @property
    def can_decide(self) -> bool:
        return self.is_reviewer and self.is_latest and self.filing.status == Status.SUBMITTED

    @property
    def status_label(self) -> str:
        if self.version and not self.is_latest:
            return "Superseded"
        if self.version and self.filing.status == Status.DRAFT:
            last_step = self.version.decisions()[-1].kind
            return "Being amended" if last_step == "amended" else "Withdrawn"
        return self.filing.get_status_display()

    @property
    def query(self) -> str:
        return f"?version={self.version.number}" if self.version and self.pinned else ""

    @property
    def tabs(self) -> list[plugins.Tab]:
        offered = (tab(self) for tab in plugins.tabs)
        return sorted(filter(None, offered), key=lambda tab: tab.order)

    def url(self, name: str, *args: object) -> str:
        return reverse(name, args=[self.filing.pk, *args]) + self.query

    def last_year(self) -> Version | None:
        """Last year's latest version, if this person may see it."""
        if self.filing.year - 1 not in reporting_years():
            return None
        earlier = rights.visible_filings(self.user).filter(
            company_id=self.filing.company_id, year=self.filing.year - 1
        )
        return Version.objects.filter(pk__in=earlier.values("latest_version_id")).first()


def view_filing(user: User, filing_id: int, number: str | None = None) -> Viewing:
    """The company's people get the draft while it is open; everyone else, the latest version."""
    try:
        filing = rights.visible_filings(user).get(pk=filing_id)
        if number is not None:
            return Viewing(user, filing, filing.versions.get(number=int(number)), pinned=True)
    except (Filing.DoesNotExist, Version.DoesNotExist, ValueError):
        raise Http404 from None
    drafting = filing.is_open and rights.is_staff_of(user, filing)
    return Viewing(user, filing, None if drafting else filing.latest_version)


def any_reader(request: SignedInRequest, filing_id: int, **rest: Any) -> dict[str, Any]:
    """A loader for `allow`: gives the view `viewing`."""
    return {"viewing": view_filing(request.user, filing_id, request.GET.get("version")), **rest}


def company_staff(request: SignedInRequest, filing_id: int, **rest: Any) -> dict[str, Any]:
    """Like `any_reader`, for the company's own people alone."""
    viewing = view_filing(request.user, filing_id)
    rights.require_staff(request.user, viewing.filing)
    return {"viewing": viewing, **rest}


def panels(registered: list[Any], request: HttpRequest, *args: object) -> list[str]:
    return [html for panel in registered if (html := panel(request, *args))]

"""The permissions that a version rests on: frozen into it, printed, and traced when revoked."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from django.db import transaction
from django.utils import timezone

from attestations.checks import needs_permission
from attestations.circumstances import circumstances_of
from attestations.models import Permission, Reliance, Standing
from attestations.permissions.asking import reason
from attestations.permissions.record import Step
from companies.models import User
from core.errors import Refused
from core.events import Event, record
from filings import lifecycle, rights
from filings.models import Action, Filing, Status
from filings.packet.additions import Addition, Table
from filings.snapshot import Snapshot
from rbccalc.formula.computing import compute_parsed
from rbccalc.formula.perils import PERILS

PART = "own_models"


@dataclass(frozen=True)
class Relying:
    """A filing, and the last of its versions that relied on a permission."""

    filing: Filing
    number: int
    is_latest: bool
    may_require: bool

    @property
    def can_reopen(self) -> bool:
        return self.is_latest and self.filing.status in (Status.SUBMITTED, Status.SIGNED_OFF)


def permissions_relied_on(filing: Filing) -> list[dict[str, Any]]:
    result = compute_parsed(filing.year, filing.cells)
    perils = [key for key, facts in result.perils.items() if needs_permission(result, facts)]
    if not perils:
        return []
    covers = filter(None, map(circumstances_of(filing).cover_for, perils))
    return [_frozen(Permission.objects.get(pk=cover.permission_id)) for cover in covers]


def _frozen(permission: Permission) -> dict[str, Any]:
    granted = permission.events().get(kind=Step.GRANTED)
    return {
        "permission": permission.pk,
        "peril": permission.peril,
        "model": permission.model_name,
        "holder": str(permission.holder),
        "state": str(permission.state),
        "years": permission.years,
        "granted_on": timezone.localdate(granted.at).isoformat(),
        "granted_by": granted.actor_label,
        "grant_sha256": granted.hash,
        "evidence_due": str(permission.evidence_due),
        "why_lapsed": permission.why_lapsed,
    }


def frozen_in(snapshot: Snapshot) -> list[dict[str, Any]]:
    return list(snapshot.parts.get(PART) or ())


def facts_of(frozen: dict[str, Any]) -> list[tuple[str, str]]:
    lapsed = frozen["why_lapsed"]
    return [
        ("Model", frozen["model"]),
        ("Permission held by", frozen["holder"]),
        ("Granted", f"{frozen['granted_on']}, by {frozen['granted_by']} for {frozen['state']}"),
        ("Reporting years", frozen["years"]),
        ("Evidence", f"Lapsed: {lapsed}" if lapsed else f"Next due on {frozen['evidence_due']}"),
    ]


def packet_section(snapshot: Snapshot) -> Iterator[Addition]:
    tables = [
        Table(
            "",
            (PERILS[each["peril"]].title, f"Permission {each['permission']}"),
            facts_of(each),
            note=f"The grant's entry in the record has the SHA-256 {each['grant_sha256']}.",
        )
        for each in frozen_in(snapshot)
    ]
    if tables:
        lead = "The permissions that this filing relies on, as they stood when it was prepared."
        yield Addition("Own-model permissions", [lead, *tables], after="PR002")


def note_reliance(filing: Filing, event: Event) -> None:
    if event.kind != Action.SUBMITTED or (version := filing.latest_version) is None:
        return
    for each in frozen_in(version.snapshot):
        # Locked, so that a revocation either stops this submission or finds it on its list.
        permission = Permission.objects.select_for_update().get(pk=each["permission"])
        if permission.standing == Standing.REVOKED:
            raise Refused("The own-model permission has just been revoked. Nothing was submitted.")
        Reliance.objects.create(permission=permission, version=version)


def relying_filings(permission: Permission, user: User) -> list[Relying]:
    """Only those that the person may read."""
    reliances = permission.reliances.filter(version__filing__in=rights.visible_filings(user))
    reliances = reliances.select_related("version__filing__company", "version__filing__state")
    in_order = reliances.defer("version__content").order_by(
        "-version__filing__year", "version__filing__company__name", "version__number"
    )
    last = {each.version.filing: each.version for each in in_order}
    return [
        Relying(
            filing,
            version.number,
            is_latest=version.pk == filing.latest_version_id,
            may_require=rights.is_reviewer_of(user, filing),
        )
        for filing, version in last.items()
    ]


def require_refiling(
    permission: Permission, reviewer: User, filing: Filing, *, version: int, comment: str
) -> None:
    """Only the state that received a filing reopens it, whichever state revoked the permission."""
    rights.require_reviewer(reviewer, filing)
    relied = permission.reliances.filter(version__filing=filing, version__number=version)
    if permission.standing != Standing.REVOKED or not relied.exists():
        raise Refused("That version does not rest on a revoked permission.")
    with transaction.atomic():
        lifecycle.require_refiling(filing, reviewer, version=version, comment=reason(comment))
        step = Step.REFILING_REQUIRED.value
        record(permission.chain, step, reviewer, filing=filing.pk, name=str(filing))

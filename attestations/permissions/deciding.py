"""The regulator's steps, and the lapse of evidence."""

from datetime import date, datetime

from django.utils import timezone

from attestations.models import Dossier, Lapse, Outcome, Permission, Standing
from attestations.permissions import rights
from attestations.permissions.asking import reason, require_year, return_year, standing_permission
from attestations.permissions.record import Step, locked, take
from companies.models import User
from core.errors import Refused
from rbccalc.formula.parsing import parse_text

YEARS_EVIDENCE_LASTS = 5


def grant(permission: Permission, actor: User, *, seen: int, year: int, comment: str = "") -> None:
    """`year` is the first reporting year that the permission covers."""
    rights.require_decider(actor, permission)
    require_year(permission.peril, year)
    with locked(permission, seen, Standing.WAITING):
        company, group = permission.company, permission.group
        if group not in (None, company.group) or permission.state != rights.deciding_state(
            company, group
        ):
            raise Refused(
                "The company has changed its domicile, group or lead state since it asked. "
                "Refuse this request, so that it can ask the right state."
            )
        if standing_permission(company, group, permission.peril):
            raise Refused(f"{permission.holder} already holds a permission for this peril.")
        permission.standing, permission.first_year = Standing.GRANTED, year
        _accept(permission)
        take(permission, actor, Step.GRANTED, year=year, comment=parse_text(comment))


def refuse(permission: Permission, actor: User, *, seen: int, comment: str) -> None:
    rights.require_decider(actor, permission)
    with locked(permission, seen, Standing.WAITING):
        comment = reason(comment)
        _settle(permission, Outcome.REFUSED)
        permission.standing = Standing.REFUSED
        take(permission, actor, Step.REFUSED, comment=comment)


def accept_renewal(permission: Permission, actor: User, *, seen: int, comment: str = "") -> None:
    rights.require_decider(actor, permission)
    with locked(permission, seen, Standing.GRANTED):
        _accept(permission)
        take(permission, actor, Step.RENEWED, comment=parse_text(comment))


def refuse_renewal(permission: Permission, actor: User, *, seen: int, comment: str) -> None:
    rights.require_decider(actor, permission)
    with locked(permission, seen, Standing.GRANTED):
        _settle(permission, Outcome.REFUSED)
        take(permission, actor, Step.RENEWAL_REFUSED, comment=reason(comment))


def record_lapse(
    permission: Permission, actor: User, *, seen: int, cause: str, comment: str
) -> None:
    require = rights.require_examiner if cause == Lapse.EXAMINATION else rights.require_party
    require(actor, permission)
    with locked(permission, seen, Standing.GRANTED):
        _lapse(permission, actor, Lapse(cause), reason(comment))


def lapse_old_evidence() -> None:
    """Log and tell of each five-year lapse. The check on a filing does not wait for this."""
    due = Permission.objects.filter(
        standing=Standing.GRANTED, lapse="", evidence_due__lte=timezone.localdate()
    )
    for permission in due.all():
        with locked(permission, None, *Standing):
            if due.filter(pk=permission.pk).exists():
                _lapse(permission, None, Lapse.FIVE_YEARS, "")


def agree_return(
    permission: Permission, actor: User, *, seen: int, year: int, comment: str = ""
) -> None:
    """Vendor models from `year` on. The permission still covers the years before."""
    rights.require_decider(actor, permission)
    with locked(permission, seen, Standing.GRANTED):
        permission.return_year = return_year(permission, year)
        _close(permission, Standing.ENDED)
        take(permission, actor, Step.RETURN_AGREED, year=year, comment=parse_text(comment))


def decline_return(permission: Permission, actor: User, *, seen: int, comment: str) -> None:
    rights.require_decider(actor, permission)
    with locked(permission, seen, Standing.GRANTED):
        if permission.return_asked is None:
            raise Refused("The insurer has not asked to return to vendor models.")
        comment, permission.return_asked = reason(comment), None
        take(permission, actor, Step.RETURN_DECLINED, comment=comment)


def revoke(permission: Permission, actor: User, *, seen: int, comment: str) -> None:
    """No filing is reopened by this: see `reliance.require_refiling`."""
    rights.require_decider(actor, permission)
    with locked(permission, seen, Standing.GRANTED, Standing.ENDED):
        comment = reason(comment)
        _close(permission, Standing.REVOKED)
        take(permission, actor, Step.REVOKED, comment=comment)


def evidence_due(sent_at: datetime) -> date:
    sent = timezone.localdate(sent_at)
    day = 28 if (sent.month, sent.day) == (2, 29) else sent.day
    return date(sent.year + YEARS_EVIDENCE_LASTS, sent.month, day)


def _accept(permission: Permission) -> None:
    sent_at = _settle(permission, Outcome.ACCEPTED).sent_at
    assert sent_at is not None
    permission.evidence_due = evidence_due(sent_at)
    # Evidence sent before a change or an examination says nothing about it.
    if permission.lapsed_at is None or permission.lapsed_at <= sent_at:
        permission.lapse, permission.lapsed_at = "", None


def _lapse(permission: Permission, actor: User | None, cause: Lapse, comment: str) -> None:
    permission.lapse = cause
    if cause != Lapse.FIVE_YEARS:
        permission.lapsed_at = timezone.now()
    take(permission, actor, Step.LAPSED, cause=cause.value, comment=comment)


def _settle(permission: Permission, outcome: Outcome) -> Dossier:
    dossier = permission.dossiers.filter(outcome=Outcome.WAITING).first()
    if dossier is None:
        raise Refused("No evidence is waiting for a decision.")
    dossier.outcome = outcome
    dossier.save()
    return dossier


def _close(permission: Permission, standing: Standing) -> None:
    permission.standing, permission.return_asked = standing, None
    unsettled = permission.dossiers.filter(outcome__in=(Outcome.DRAFT, Outcome.WAITING))
    unsettled.update(outcome=Outcome.WITHDRAWN)

"""Who may see a filing, and who may act on it."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from companies.access import roles_of
from companies.models import Role, User
from filings.models import Action, Filing


def visible_filings(user: User) -> QuerySet[Filing]:
    """Outside the person's own companies, only the frozen versions of these may be shown."""
    own = Q(company_id__in=list(roles_of(user).companies))
    return Filing.objects.filter(own | _submitted_to(user) if roles_of(user).states else own)


def reviewable_filings(user: User) -> QuerySet[Filing]:
    """Those that the person reads as a reviewer: domestic, led or shared, and once submitted."""
    return Filing.objects.filter(_submitted_to(user))


def _submitted_to(user: User) -> Q:
    states = list(roles_of(user).states)
    shared = Filing.shared_with.through.objects.filter(state_id__in=states).values("filing_id")
    return Q(latest_version__isnull=False) & (
        Q(state_id__in=states) | Q(company__group__lead_state_id__in=states) | Q(pk__in=shared)
    )


def is_staff_of(user: User, filing: Filing) -> bool:
    return filing.company_id in roles_of(user).companies


def is_signer_of(user: User, filing: Filing) -> bool:
    return roles_of(user).signs_for(filing.company_id)


def is_reviewer_of(user: User, filing: Filing) -> bool:
    """Only the state that received a filing decides on it. Lead and other states just read."""
    return filing.state_id in roles_of(user).states


def signers_of(filing: Filing) -> QuerySet[User]:
    return User.objects.filter(
        is_active=True, company_roles__company=filing.company_id, company_roles__role=Role.SIGNER
    )


def conflict_of_interest(user: User, filing: Filing) -> str:
    """Why this reviewer may not sign off the filing, or "" if they may."""
    if is_staff_of(user, filing):
        return "You hold a role at this company, so another reviewer must sign off."
    edits = filing.events().filter(actor=user)
    if edits.filter(Q(kind__in=(Action.STARTED, Action.SUBMITTED)) | Q(data__has_key="revision")):
        return "You edited this filing, so another reviewer must sign off."
    return ""


def require_staff(user: User, filing: Filing) -> None:
    if not is_staff_of(user, filing):
        raise PermissionDenied("Only the company's preparers and signers can change its filing.")


def require_signer(user: User, filing: Filing) -> None:
    if not is_signer_of(user, filing):
        raise PermissionDenied("Only one of the company's signers can do this.")


def require_reviewer(user: User, filing: Filing) -> None:
    if not is_reviewer_of(user, filing):
        raise PermissionDenied("Only a reviewer for the state that received it can do this.")

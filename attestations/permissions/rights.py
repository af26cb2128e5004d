"""Who decides on a permission, who may read it, and who is told."""

from django.core.exceptions import PermissionDenied
from django.db.models import Q, QuerySet

from attestations.models import Dossier, Permission, Reliance, Standing
from companies.access import roles_of
from companies.models import Company, Group, State, User

EVER_GRANTED = (Standing.GRANTED, Standing.ENDED, Standing.REVOKED)


def deciding_state(company: Company, group: Group | None) -> State:
    """A non-US insurer in no group has only the state on its record, which then leads."""
    led = group or (company.group if company.non_us else None)
    return led.lead_state if led else company.state


def visible_permissions(user: User) -> QuerySet[Permission]:
    """A fellow member sees a group's permission once granted, and then only its terms."""
    companies = list(roles_of(user).companies)
    groups = Company.objects.filter(pk__in=companies).values("group_id")
    seen = Q(company__in=companies) | Q(group__in=groups, standing__in=EVER_GRANTED)
    return Permission.objects.filter(seen | _sent_to(user)).select_related(
        "company__state", "company__group", "group", "state"
    )


def _sent_to(user: User) -> Q:
    states = list(roles_of(user).states)
    groups = Company.objects.filter(state__in=states).values("group_id")
    relied_on = Reliance.objects.filter(version__filing__state__in=states).values("permission_id")
    return Q(state__isnull=False) & (
        Q(state__in=states)
        | Q(group=None, company__state__in=states)
        | Q(group=None, company__group__lead_state__in=states)
        | Q(group__lead_state__in=states)
        | Q(group__in=groups)
        | Q(pk__in=relied_on)
    )


def is_asker(user: User, permission: Permission) -> bool:
    return permission.company_id in roles_of(user).companies


def is_decider(user: User, permission: Permission) -> bool:
    return permission.state_id in roles_of(user).states


def is_regulator(user: User, permission: Permission) -> bool:
    """A reviewer for the deciding state, or for another with a stake in the permission."""
    return Permission.objects.filter(_sent_to(user), pk=permission.pk).exists()


def readable_dossiers(user: User, permission: Permission) -> QuerySet[Dossier]:
    if is_asker(user, permission):
        return permission.dossiers.all()
    if is_regulator(user, permission):
        return permission.dossiers.exclude(sent_at=None)
    return permission.dossiers.none()


def covered_companies(permission: Permission) -> QuerySet[Company]:
    if permission.group_id:
        return Company.objects.filter(group=permission.group_id)
    return Company.objects.filter(pk=permission.company_id)


def other_states(permission: Permission) -> QuerySet[State]:
    """The domestic states that the deciding state keeps informed."""
    domestic = State.objects.filter(pk__in=covered_companies(permission).values("state_id"))
    return domestic.exclude(pk=permission.state_id or 0)


def require_asker(user: User, permission: Permission) -> None:
    if not is_asker(user, permission):
        raise PermissionDenied("Only the people of the company that asked can do this.")
    if permission.group_id not in (None, permission.company.group_id):
        raise PermissionDenied("The company has left the group, so it can no longer act for it.")


def require_decider(user: User, permission: Permission) -> None:
    if not is_decider(user, permission):
        raise PermissionDenied("Only a reviewer for the deciding state can do this.")
    own = list(roles_of(user).companies)
    if is_asker(user, permission) or covered_companies(permission).filter(pk__in=own).exists():
        raise PermissionDenied("You hold a role at this insurer, so another reviewer must decide.")
    if permission.events().filter(actor=user, data__has_key="evidence").exists():
        raise PermissionDenied("You worked on this evidence, so another reviewer must decide.")


def require_examiner(user: User, permission: Permission) -> None:
    """The lead state or any domestic state may call an examination."""
    if not is_regulator(user, permission):
        raise PermissionDenied("Only a reviewer for the lead or a domestic state can do this.")


def require_party(user: User, permission: Permission) -> None:
    if not is_regulator(user, permission):
        require_asker(user, permission)

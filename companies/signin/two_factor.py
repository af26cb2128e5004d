"""Who has a second factor, and who must get one."""

from allauth.mfa.models import Authenticator
from django.db.models import QuerySet

from companies.models import SiteSettings, User


def has_two_factor(user: User) -> bool:
    return Authenticator.objects.filter(user=user, type=Authenticator.Type.TOTP).exists()


def people_without_two_factor() -> QuerySet[User]:
    protected = Authenticator.objects.filter(type=Authenticator.Type.TOTP).values("user_id")
    return User.objects.filter(is_active=True).exclude(pk__in=protected)


def lacks_required_two_factor(user: User) -> bool:
    return SiteSettings.current().require_two_factor and not has_two_factor(user)


def clear_two_factor(user: User) -> bool:
    """Remove the authenticator and its recovery codes, saying whether there were any."""
    deleted, _ = Authenticator.objects.filter(user=user).delete()
    return bool(deleted)

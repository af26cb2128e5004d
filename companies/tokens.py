"""API tokens. Only a hash is kept, so a token is shown once."""

import hashlib
import secrets
from datetime import timedelta

from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from companies.log import log
from companies.models import ApiToken, User
from companies.signin.two_factor import lacks_required_two_factor
from core.mail import notify

LAST_USE_PRECISION = timedelta(minutes=10)


def digest_of(secret: str) -> str:
    # A fast hash is enough: the secrets are 256 random bits, not passwords.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


@transaction.atomic
def issue_token(user: User, name: str, *, from_server: bool = False) -> str:
    raw = "rbc_" + secrets.token_urlsafe(32)
    ApiToken.objects.create(user=user, name=name, digest=digest_of(raw))
    log("token_issued", None if from_server else user, person=user.label, name=name)
    body = "An API token was made for your account. If you did not expect this, revoke it."
    notify([user], "A new API token", body, reverse("account"))
    return raw


def user_for_token(raw: str) -> User | None:
    """The active person whose token this is. A token carries no rights but its owner's."""
    tokens = ApiToken.objects.filter(digest=digest_of(raw))
    token = tokens.filter(user__is_active=True).select_related("user").first()
    if token is None or lacks_required_two_factor(token.user):
        return None
    now = timezone.now()
    if token.last_used is None or now - token.last_used > LAST_USE_PRECISION:
        tokens.update(last_used=now)
    return token.user


@transaction.atomic
def revoke_token(token: ApiToken, actor: User | None) -> None:
    deleted, _ = ApiToken.objects.filter(pk=token.pk).delete()
    if deleted:
        log("token_revoked", actor, person=token.user.label, name=token.name)

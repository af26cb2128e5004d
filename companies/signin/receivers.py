"""Log what people do to their own sign-in, and tell them of it."""

from typing import Any

from allauth.account import signals as account
from allauth.mfa import signals as mfa
from django.contrib.auth.signals import user_logged_in
from django.dispatch import receiver
from django.http import HttpRequest
from django.urls import reverse

from companies.log import log
from companies.models import User
from companies.signin import sessions
from core.limits import client_address
from core.mail import notify

IF_NOT_YOU = "If this was not you, tell the site's administrator at once."


@receiver(user_logged_in)
def start_session(request: HttpRequest, user: User, **_: Any) -> None:
    sessions.start(request.session, user)


@receiver(account.user_logged_in)
def log_sign_in(request: HttpRequest, user: User, **_: Any) -> None:
    log("signed_in", user, address=client_address(request))


@receiver([account.password_changed, account.password_reset])
def log_new_password(signal: Any, user: User, **_: Any) -> None:
    log("password_reset" if signal is account.password_reset else "password_changed", user)
    notify([user], "Your password was changed", IF_NOT_YOU, reverse("account"))


@receiver([mfa.authenticator_added, mfa.authenticator_removed])
def log_two_factor(signal: Any, user: User, authenticator: Any, **_: Any) -> None:
    if authenticator.type != authenticator.Type.TOTP:
        return
    added = signal is mfa.authenticator_added
    log("two_factor_added" if added else "two_factor_removed", user, person=user.label)
    subject = f"Two-factor sign-in was turned {'on' if added else 'off'}"
    notify([user], subject, IF_NOT_YOU, reverse("account"))

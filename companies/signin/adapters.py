"""Where this site departs from allauth's defaults."""

from typing import Any
from urllib.parse import urlsplit

from allauth.account.adapter import DefaultAccountAdapter
from allauth.mfa.adapter import DefaultMFAAdapter
from django.conf import settings
from django.http import HttpRequest, HttpResponse

from companies.models import SiteSettings, User
from companies.signin.sessions import is_newly_signed_in
from core.error_pages import error_page
from core.mail import notify

UNSAID = ("logged_in.txt", "logged_out.txt", "recovery_codes_generated.txt")


class AccountAdapter(DefaultAccountAdapter):
    error_messages = {
        **DefaultAccountAdapter.error_messages,
        "email_password_mismatch": "That email address and password do not match an account.",
        "too_many_login_attempts": "Too many failed attempts. Wait five minutes and try again.",
    }

    def is_open_for_signup(self, request: HttpRequest) -> bool:
        return False

    def is_ajax(self, request: HttpRequest) -> bool:
        return False

    def is_reauthentication_required(self, *, app: str, **kwargs: Any) -> bool:
        if settings.DEMO or is_newly_signed_in(self.request.session):
            return False
        return super().is_reauthentication_required(app=app, **kwargs)

    def add_message(
        self,
        request: HttpRequest,
        level: int,
        message_template: str | None = None,
        *args: Any,
        **kwargs: Any,
    ) -> None:
        if not (message_template or "").endswith(UNSAID):
            super().add_message(request, level, message_template, *args, **kwargs)

    def respond_user_inactive(self, request: HttpRequest, user: User) -> HttpResponse:
        advice = "The site's administrator can reactivate it."
        return error_page(request, 403, "Your account has been deactivated", advice)

    def send_password_reset_mail(self, user: User, email: str, context: dict[str, Any]) -> None:
        # Otherwise a reset would stand in for an invitation that has expired.
        if user.has_usable_password():
            body = (
                "Someone asked to reset your password. If it was you, open this link within two "
                "hours. If it was not, you need do nothing."
            )
            notify(
                [user], "Reset your password", body, urlsplit(context["password_reset_url"]).path
            )

    def _get_login_attempts_cache_key(self, request: HttpRequest, **credentials: Any) -> str:
        # The default includes the Host header, whose port a caller can vary to get more tries.
        return credentials.get("email", credentials.get("username", "")).lower()


class TwoFactorAdapter(DefaultMFAAdapter):
    error_messages = {
        **DefaultMFAAdapter.error_messages,
        "cannot_delete_authenticator": "This site requires two-factor sign-in. To move it to a "
        "new phone, ask an administrator to reset it.",
    }

    def can_delete_authenticator(self, authenticator: Any) -> bool:
        return not SiteSettings.current().require_two_factor

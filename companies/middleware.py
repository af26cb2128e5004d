"""The checks that every request passes, whichever view it is for."""

import logging
from typing import Any

from django.conf import settings
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.deprecation import MiddlewareMixin

from companies.access import View, rule_of
from companies.signin import sessions
from core.error_pages import error_page, sign_in_expired

logger = logging.getLogger(__name__)

OPEN_WITHOUT_TWO_FACTOR = {"mfa_activate_totp", "account_reauthenticate"}
LARGEST_ID = 2**63 - 1
MEGABYTE = 1024 * 1024
LARGEST_REQUEST = 2100 * MEGABYTE  # room for a gross and a net loss table of 1 GB each


class AccessMiddleware(MiddlewareMixin):
    def process_request(self, request: HttpRequest) -> HttpResponse | None:
        """Turn an upload away before the CSRF check spools it to disk."""
        length = request.META.get("CONTENT_LENGTH") or ""
        size = int(length) if length.isdecimal() else 0
        if size > LARGEST_REQUEST:
            return error_page(request, 413, "That is too large", "Send at most 2 GB at a time.")
        if (
            size > settings.DATA_UPLOAD_MAX_MEMORY_SIZE
            and not request.path.startswith("/api/")
            and not request.user.is_authenticated
        ):
            return sign_in_expired(request)
        return None

    def process_view(
        self, request: HttpRequest, view: View, args: Any, kwargs: Any
    ) -> HttpResponse | None:
        rule = rule_of(view)
        if rule is None:
            logger.error("The view for %s declares no access rule, so it is denied", request.path)
            raise Http404
        # PostgreSQL refuses to look for a NUL, so it would be a server error in any search box.
        if "%00" in request.META.get("QUERY_STRING", "") or "\x00" in request.path:
            raise Http404
        # SQLite cannot even compare an id this large.
        if any(isinstance(value, int) and value > LARGEST_ID for value in kwargs.values()):
            raise Http404
        if rule in ("public", "by_token") or not request.user.is_authenticated:
            return None
        if "X-Background" not in request.headers:
            sessions.renew(request.session, request.user)
        if sessions.is_held_for_two_factor(request.session, request.user):
            return _ask_for_two_factor(request)
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # Static files never get this far; nothing else may stay in a browser or a proxy.
        response["Cache-Control"] = "no-store"
        return response


def _ask_for_two_factor(request: HttpRequest) -> HttpResponse | None:
    if request.resolver_match and request.resolver_match.view_name in OPEN_WITHOUT_TWO_FACTOR:
        return None
    if request.method == "GET" and "HX-Request" not in request.headers:
        return redirect("mfa_activate_totp")
    advice = "Open the site in a new tab to set it up, then try again."
    return error_page(request, 403, "This site requires two-factor sign-in", advice)

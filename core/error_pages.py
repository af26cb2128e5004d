"""What a person or a program is told when a request fails."""

import errno
import logging
import sys

from django.db import DatabaseError, InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.middleware.csrf import get_token
from django.shortcuts import render
from django.template.loader import render_to_string
from django.utils.deprecation import MiddlewareMixin

from core.errors import Refused, TooManyRequests
from core.storage import is_store_fault
from rbccalc.errors import InputError

logger = logging.getLogger(__name__)

POSTGRESQL_DISK_FULL = "53100"


def outage(error: BaseException | None) -> tuple[int, str, str] | None:
    """The status, heading and advice for a full disk or a lost database or store, or None."""
    if _is_full_disk(error):
        return (
            507,
            "The server's disk is full",
            "Your last change was not saved. Earlier work is safe. Tell the site's "
            "administrator, and try again once they have made room.",
        )
    if isinstance(error, OperationalError | InterfaceError):
        return (
            503,
            "The database cannot be reached",
            "Your last change may not have been saved. Earlier work is safe. Try again in a "
            "minute, and tell the site's administrator if this goes on.",
        )
    if is_store_fault(error):
        return (
            503,
            "The file store cannot be reached",
            "Earlier work is safe. Try again in a minute, and tell the site's administrator if "
            "this goes on.",
        )
    return None


def _is_full_disk(error: BaseException | None) -> bool:
    if isinstance(error, OSError):
        return error.errno in (errno.ENOSPC, errno.EDQUOT)
    return isinstance(error, DatabaseError) and (
        "disk is full" in str(error)
        or getattr(error.__cause__, "sqlstate", None) == POSTGRESQL_DISK_FULL
    )


def error_page(request: HttpRequest, status: int, heading: str, *advice: str) -> HttpResponse:
    """JSON for the API, plain text for htmx to show in place, and otherwise a page."""
    if request.path.startswith("/api/"):
        return JsonResponse({"detail": " ".join([f"{heading}.", *advice])}, status=status)
    if "HX-Request" in request.headers:
        text = " ".join([f"{heading}.", *advice])
        return HttpResponse(text, status=status, content_type="text/plain; charset=utf-8")
    context = {"heading": heading, "advice": advice, "status": status}
    # A server fault is shown without the person's menu, which would need the database.
    page = render_to_string("core/error.html", context, request if status < 500 else None)
    return HttpResponse(page, status=status)


def send_again_page(request: HttpRequest, status: int, *, signed_out: bool) -> HttpResponse:
    """Hold a form that could not be accepted, so that nothing typed in it is lost."""
    held = [
        (name, value)
        for name, values in request.POST.lists()
        for value in values
        if name != "csrfmiddlewaretoken" and "password" not in name
    ]
    get_token(request)
    context = {"held": held, "signed_out": signed_out, "had_files": bool(request.FILES)}
    response = render(request, "core/send_again.html", context, status=status)
    response["Cache-Control"] = "no-store"
    return response


class ErrorMiddleware(MiddlewareMixin):
    def process_exception(self, request: HttpRequest, error: Exception) -> HttpResponse | None:
        if isinstance(error, Refused):
            return error_page(request, 409, "That cannot be done now", error.message)
        if isinstance(error, InputError):
            return error_page(request, 422, "That could not be used", *error.problems)
        if isinstance(error, TooManyRequests):
            response = error_page(request, 429, "Please wait", str(error))
            response["Retry-After"] = str(error.retry_after)
            return response
        if found := outage(error):
            logger.error(found[1], exc_info=error)
            return error_page(request, *found)
        return None


def bad_request(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = "It may be too large, or sent to an address that is not this site's."
    context = {"heading": "The request could not be read", "advice": [advice], "status": 400}
    return HttpResponse(render_to_string("core/error.html", context), status=400)


def sign_in_expired(request: HttpRequest) -> HttpResponse:
    advice = "Sign in again in a new tab, then come back. What you typed is still here."
    return error_page(request, 401, "Your sign-in has expired", advice)


def forbidden(request: HttpRequest, exception: Exception) -> HttpResponse:
    advice = str(exception) or "Your role does not allow it. The site's administrator sets roles."
    return error_page(request, 403, "You cannot do that", advice)


def not_found(request: HttpRequest, exception: Exception) -> HttpResponse:
    # One wording for both cases, so the page never reveals that something exists.
    advice = "There is nothing at this address, or your roles do not let you see it."
    return error_page(request, 404, "Page not found", advice)


def server_error(request: HttpRequest) -> HttpResponse:
    fault = (
        500,
        "Something went wrong",
        "The fault is ours and has been logged. Go back and check whether your last change "
        "was saved, then try again.",
    )
    return error_page(request, *(outage(sys.exception()) or fault))


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    if "HX-Request" in request.headers and not request.user.is_authenticated:
        return sign_in_expired(request)
    # Signing in again changes the token, so a form left open on this site is offered again.
    own_origin = f"{request.scheme}://{request.get_host()}"
    if request.headers.get("Origin") == own_origin and "HX-Request" not in request.headers:
        return send_again_page(request, 403, signed_out=False)
    advice = "Allow cookies for this site, reload the page and try again."
    return error_page(request, 403, "The form could not be accepted", advice)

"""Refusals as JSON. Each has `detail`, a sentence; some add what a program needs to go on."""

from typing import Any

from django.http import Http404, HttpRequest, JsonResponse
from ninja import NinjaAPI
from ninja.errors import AuthenticationError, HttpError, ValidationError

from core.errors import Refused
from filings.editing import Conflict
from filings.lifecycle import AlreadyStarted, OpenFindings
from rbccalc.errors import InputError

_NOT_FOUND = "There is no such filing, version or company, or your roles do not let you see it."
_NO_TOKEN = "Send a valid token as Authorization: Bearer TOKEN. Make one on your account page."


def answer_refusals(api: NinjaAPI) -> None:
    for kind in (InputError, Refused, Http404, HttpError, ValidationError):
        api.add_exception_handler(kind, _refusal)


def _refusal(request: HttpRequest, error: Any) -> JsonResponse:
    # Ninja wraps whatever the body's parser raised.
    if isinstance(error, HttpError) and isinstance(error.__cause__, InputError):
        error = error.__cause__
    if isinstance(error, ValidationError):
        error = InputError(
            f"{'.'.join(map(str, each['loc'][2:])) or 'The body'}: {each['msg']}."
            if each["loc"][0] == "body"
            else f"{each['loc'][-1]}: {each['msg']}."
            for each in error.errors
        )
    if isinstance(error, AuthenticationError):
        return JsonResponse(
            {"detail": _NO_TOKEN}, status=401, headers={"WWW-Authenticate": "Bearer"}
        )
    if isinstance(error, Http404):
        return JsonResponse({"detail": _NOT_FOUND}, status=404)
    if isinstance(error, HttpError):
        return JsonResponse({"detail": error.message}, status=error.status_code)
    status = 409 if isinstance(error, Refused) else 422
    return JsonResponse({"detail": str(error), **_particulars(error)}, status=status)


def _particulars(error: Exception) -> dict[str, Any]:
    if isinstance(error, OpenFindings):
        return {"findings": [finding.to_json() for finding in error.findings]}
    if isinstance(error, InputError):
        return {"problems": error.problems}
    if isinstance(error, Conflict):
        return {"current": error.current}
    if isinstance(error, AlreadyStarted):
        return {"id": error.filing.pk}
    return {}

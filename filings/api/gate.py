"""What every call passes first: its token, the rate limit, and a strict reading of its JSON."""

from typing import Any

from django.core.exceptions import RequestDataTooBig
from django.http import HttpRequest
from ninja.errors import HttpError
from ninja.parser import Parser
from ninja.security import HttpBearer

from companies.models import User
from companies.tokens import user_for_token
from core.limits import client_address, limit_rate
from rbccalc.documents.reading import MAX_FILING_BYTES
from rbccalc.errors import InputError
from rbccalc.tabular.source import too_large
from rbccalc.tabular.strict_json import load_json

CALLS_A_MINUTE = 1200
BAD_TOKENS_A_MINUTE = 60
BODY = "The request"


class Token(HttpBearer):
    """A session cookie counts for nothing here, so another site cannot call on one's behalf."""

    def authenticate(self, request: HttpRequest, token: str) -> User | None:
        user = user_for_token(token)
        if user is None:
            limit_rate(f"api-token:{client_address(request)}", limit=BAD_TOKENS_A_MINUTE)
            return None
        limit_rate(f"api:{user.pk}", limit=CALLS_A_MINUTE)
        _refuse_a_large_body(request)
        request.user = user
        return user


class StrictJson(Parser):
    def parse_body(self, request: HttpRequest) -> dict[str, Any]:
        loaded = load_json(request.body, BODY)
        if not isinstance(loaded, dict):
            raise InputError(f"{BODY} must be a JSON object.")
        return loaded


def _refuse_a_large_body(request: HttpRequest) -> None:
    try:
        is_large = len(request.body) > MAX_FILING_BYTES
    except RequestDataTooBig:
        is_large = True
    if is_large:
        raise HttpError(413, str(too_large(BODY, MAX_FILING_BYTES)))

"""The checks that every request passes, whichever view it is for."""

import logging
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.utils.deprecation import MiddlewareMixin

from companies.access import View, rule_of

logger = logging.getLogger(__name__)


class AccessMiddleware(MiddlewareMixin):
    def process_view(
        self, request: HttpRequest, view: View, args: Any, kwargs: Any
    ) -> HttpResponse | None:
        rule = rule_of(view)
        if rule is None:
            logger.error("The view for %s declares no access rule, so it is denied", request.path)
            raise Http404
        return None

    def process_response(self, request: HttpRequest, response: HttpResponse) -> HttpResponse:
        # Static files never get this far; nothing else may stay in a browser or a proxy.
        response["Cache-Control"] = "no-store"
        return response

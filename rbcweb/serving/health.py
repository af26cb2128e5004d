"""The health check. It answers ahead of the host and HTTPS rules, which a probe cannot meet."""

from collections.abc import Callable

from django.db import Error as DatabaseFault
from django.http import HttpRequest, HttpResponse

from core.jobs import Job
from rbcweb.serving.address import HEALTH_PATH

Handler = Callable[[HttpRequest], HttpResponse]


def database_answers() -> bool:
    try:
        Job.objects.exists()
    except DatabaseFault:
        return False
    return True


def health_check(get_response: Handler) -> Handler:
    def middleware(request: HttpRequest) -> HttpResponse:
        if request.path != HEALTH_PATH:
            return get_response(request)
        status, text = (200, "ok") if database_answers() else (503, "database unreachable")
        headers = {"Cache-Control": "no-store"}
        return HttpResponse(text + "\n", "text/plain", status, headers=headers)

    return middleware

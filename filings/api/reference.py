"""A page about the API, drawn from its OpenAPI document."""

from collections.abc import Iterator
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_GET

from companies.access import public
from filings.api.calls import api
from filings.api.gate import CALLS_A_MINUTE


@public
@require_GET
def reference(request: HttpRequest) -> HttpResponse:
    document = api.get_openapi_schema()
    calls = [
        {
            "method": method.upper(),
            "path": path,
            "description": call["description"].replace("`", ""),
            "inputs": list(_inputs(call, document["components"]["schemas"])),
            "statuses": sorted(call["responses"]),
        }
        for path, methods in document["paths"].items()
        for method, call in methods.items()
    ]
    context = {"calls": calls, "site_url": settings.SITE_URL, "rate": CALLS_A_MINUTE}
    return render(request, "filings/api/reference.html", context)


def _inputs(call: dict[str, Any], shapes: dict[str, Any]) -> Iterator[tuple[str, str]]:
    for parameter in call["parameters"]:
        if parameter["in"] == "query":
            yield f"?{parameter['name']}=", parameter.get("description", "")
    if "requestBody" in call:
        body = call["requestBody"]["content"]["application/json"]["schema"]
        shape = shapes[body["$ref"].rpartition("/")[2]] if "$ref" in body else body
        for name, field in shape["properties"].items():
            yield name, field.get("description", "").replace("`", "")

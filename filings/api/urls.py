from django.urls import path

from companies.access import by_token, declare_all, public
from filings.api.calls import api
from filings.api.reference import reference

_patterns, _app_name, _namespace = api.urls
for _pattern in _patterns:
    declare_all([_pattern], public if getattr(_pattern, "name", "") == "openapi-json" else by_token)

urlpatterns = [
    path("api/v1/docs", reference, name="api_reference"),
    path("api/v1/", (_patterns, _app_name, _namespace)),
]

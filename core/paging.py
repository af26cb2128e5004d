"""Long lists, a page at a time."""

from typing import Any

from django.core.paginator import Page, Paginator
from django.http import HttpRequest


def page_of(request: HttpRequest, items: Any, size: int = 50) -> Page:
    """The page named by `?page=`, for core/pagination.html. A bad number gives the nearest."""
    return Paginator(items, size).get_page(request.GET.get("page"))

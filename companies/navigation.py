"""The links at the top of every page. Each app adds its own in `AppConfig.ready`."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from django.conf import settings
from django.http import HttpRequest
from django.urls import reverse

from companies.access import Roles, roles_of
from companies.models import SiteSettings


@dataclass(frozen=True)
class Link:
    label: str
    url_name: str
    shown_to: Callable[[Roles], object]
    order: int
    also_under: tuple[str, ...]


_links: dict[str, Link] = {}


def add_link(
    label: str,
    url_name: str,
    *,
    shown_to: Callable[[Roles], object],
    order: int = 50,
    also_under: tuple[str, ...] = (),
) -> None:
    """The link is marked as current on paths below its own, and below those in `also_under`."""
    _links[url_name] = Link(label, url_name, shown_to, order, also_under)


def links_for(request: HttpRequest) -> list[dict[str, Any]]:
    if not hasattr(request, "user") or not request.user.is_authenticated:
        return []
    roles = roles_of(request.user)
    shown: list[dict[str, Any]] = []
    for link in sorted(_links.values(), key=lambda link: link.order):
        if link.shown_to(roles):
            url = reverse(link.url_name)
            roots = (
                link.also_under if url == "/" and request.path != "/" else (url, *link.also_under)
            )
            match = max((len(root) for root in roots if request.path.startswith(root)), default=0)
            shown.append({"label": link.label, "url": url, "match": match})
    closest = max((link["match"] for link in shown), default=0)
    return [{**link, "current": closest and link["match"] == closest} for link in shown]


def site_context(request: HttpRequest) -> dict[str, Any]:
    # Callables, so that fragments which show no header or footer pay nothing for them.
    return {
        "navigation": lambda: links_for(request),
        "site_settings": SiteSettings.current,
        "is_demo": settings.DEMO,
    }

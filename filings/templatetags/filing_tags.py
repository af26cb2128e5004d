"""Links and fixtures of a filing's pages."""

from django import template
from django.http import HttpRequest

from filings.editor import chrome
from filings.editor.places import page_showing
from filings.plugins import Tab
from filings.viewing import Viewing
from rbccalc.formula import Finding

register = template.Library()


@register.simple_tag
def filing_url(viewing: Viewing, name: str, *args: object) -> str:
    """Keeps to the version being viewed."""
    return viewing.url(name, *args)


@register.simple_tag
def cell_url(viewing: Viewing, address: str, near: str = "") -> str:
    """The cell on its page."""
    page = page_showing(viewing.snapshot.result.blank, address, near)
    return f"{viewing.url('filings:page', page.id)}#{address}"


@register.simple_tag
def finding_url(viewing: Viewing, finding: Finding) -> str:
    return chrome.finding_url(viewing, finding)


@register.simple_tag
def filing_summary(viewing: Viewing) -> str:
    return chrome.summary(viewing)


@register.simple_tag
def current_tab(tabs: list[Tab], request: HttpRequest) -> Tab | None:
    """The one whose address begins the most of this page's."""
    paths = {tab: tab.url.partition("?")[0] for tab in tabs}
    under = [tab for tab, path in paths.items() if request.path.startswith(path)]
    return max(under, key=lambda tab: len(paths[tab]), default=None)

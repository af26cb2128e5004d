"""The tabs that every filing has."""

from functools import partial

from filings import plugins
from filings.viewing import Viewing

TABS = (
    ("Overview", "filings:overview", 0, True),
    ("Pages", "filings:pages", 5, True),
    ("Findings", "filings:findings", 10, True),
    ("Charts", "filings:charts", 20, False),
    ("History", "filings:history", 70, False),
)


def register_tabs() -> None:
    plugins.tabs += [partial(_tab, *tab) for tab in TABS]


def _tab(label: str, url_name: str, order: int, main: bool, viewing: Viewing) -> plugins.Tab:
    return plugins.Tab(label, viewing.url(url_name), order, main)

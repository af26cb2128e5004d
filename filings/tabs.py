"""The tabs that every filing has."""

from functools import partial

from filings import plugins
from filings.viewing import Viewing

TABS = (
    ("Overview", "filings:overview", 0),
    ("Pages", "filings:pages", 5),
    ("Findings", "filings:findings", 10),
    ("Charts", "filings:charts", 20),
    ("History", "filings:history", 70),
)


def register_tabs() -> None:
    plugins.tabs += [partial(_tab, *tab) for tab in TABS]


def _tab(label: str, url_name: str, order: int, viewing: Viewing) -> plugins.Tab:
    return plugins.Tab(label, viewing.url(url_name), order)

"""Where other apps add to a filing. Each registers in its AppConfig.ready()."""

from collections.abc import Callable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple

from django.http import HttpRequest

from core.events import Event
from rbccalc.formula import Finding, Result
from rbccalc.formula.layout import Cell, Page

if TYPE_CHECKING:
    from filings.models import Filing
    from filings.viewing import Viewing


class Tab(NamedTuple):
    label: str
    url: str
    order: int
    # On a narrow screen, the others fold into a menu.
    main: bool = False


# Checks that need the database. They run on every save.
checks: list[Callable[["Filing", Result], Iterable[Finding]]] = []
# JSON without floats, frozen into each version as `snapshot.parts[name]`.
parts: dict[str, Callable[["Filing"], Any]] = {}
# Called inside the transaction of each step in a filing's life, with the event that logged it.
after_action: list[Callable[["Filing", Event], None]] = []
# For `rbcweb verify`: names for whatever an app stores that differs from the filing's record.
altered_parts: list[Callable[["Filing"], Iterable[str]]] = []
# For `rbcweb verify`: sentences on altered rows that belong to no one filing.
site_problems: list[Callable[[], Iterable[str]]] = []
# A sentence for the history, by the kind of event. The company sees these kinds and no others.
event_sentences: dict[str, Callable[[Event], str]] = {}
# The kinds of event that reviewers see in the history. All others belong to the draft.
events_for_reviewers: set[str] = set()

# Where a filing opens from the home page, when not at its overview.
opening: list[Callable[["Viewing"], str | None]] = []
# By a finding's id, the name of the filing's URL at which it is put right, when not at its cell.
finding_pages: dict[str, str] = {}
# A short badge for cells of a page, by address.
cell_notes: list[Callable[["Viewing", Page], Mapping[str, str]]] = []

# Each panel is rendered HTML, or "" for nothing.
tabs: list[Callable[["Viewing"], Tab | None]] = []
page_tools: list[Callable[[HttpRequest, "Viewing", Page], str]] = []
page_panels: list[Callable[[HttpRequest, "Viewing", Page], str]] = []
cell_panels: list[Callable[[HttpRequest, "Viewing", Cell], str]] = []
# Inside the overview's first panel, which says what to do next.
next_steps: list[Callable[[HttpRequest, "Viewing"], str]] = []
overview_panels: list[Callable[[HttpRequest, "Viewing"], str]] = []
certify_panels: list[Callable[[HttpRequest, "Viewing"], str]] = []
home_panels: list[Callable[[HttpRequest], str]] = []

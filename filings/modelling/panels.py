"""What this app adds to a filing's own pages."""

from django.http import HttpRequest
from django.template.loader import render_to_string
from django.utils.safestring import mark_safe

from filings.modelling import sources
from filings.modelling.drafts import DRAFTED, PROGRAM
from filings.modelling.pages import loss_pages
from filings.modelling.tower.storage import PART, carried_from, changed_after, tower_in
from filings.modelling.views.towers import diagram_context
from filings.plugins import Tab
from filings.viewing import Viewing
from rbccalc.formula.layout import Page

TAB_ORDER = 30


def tab(viewing: Viewing) -> Tab | None:
    if viewing.can_edit or viewing.snapshot.parts.get(PART):
        return Tab("Tower", viewing.url("modelling:tower"), TAB_ORDER)
    return None


def head_start(request: HttpRequest, viewing: Viewing) -> str:
    """The way in for each peril that has neither losses nor an exemption yet."""
    perils = [facts.peril for facts in viewing.snapshot.result.perils.values() if facts.unanswered]
    if not (viewing.can_edit and perils):
        return ""
    treaties = tower_in(viewing.snapshot).treaties
    context = {"viewing": viewing, "perils": perils, "treaties": treaties}
    return render_to_string("filings/modelling/head_start.html", context)


def page_tool(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    if not viewing.can_edit:
        return ""
    snapshot = viewing.snapshot
    if page.id in DRAFTED:
        cells = [snapshot.result.blank.cells[address] for address in DRAFTED[page.id]]
        context: dict[str, object] = {"viewing": viewing, "cells": cells}
        if PROGRAM in page.entered:
            context["reminders"] = reminders(request, viewing)
        return render_to_string("filings/modelling/draft_tool.html", context)
    pages = loss_pages(snapshot.year)
    if page.id not in pages:
        return ""
    own = pages[page.id]
    base = pages[own.peril.page]
    details = sources.details_of(snapshot.origins, own.charged.gross)
    is_outdated = f"tower-changed:{page.id}" in {each.key for each in snapshot.findings}
    from_base = own.increase and sources.details_of(snapshot.origins, base.charged.gross)
    tool = {
        "viewing": viewing,
        "page": own,
        "is_filled": bool(details),
        "is_outdated": is_outdated,
        "from_base": from_base and not details,
    }
    return render_to_string("filings/modelling/import_tool.html", tool, request)


def reminders(request: HttpRequest, viewing: Viewing) -> str:
    """Before the packet prints a tower that is last year's, or that its description predates."""
    if not viewing.can_edit:
        return ""
    context = {
        "viewing": viewing,
        "carried_from": carried_from(viewing.filing),
        "described_earlier": changed_after(viewing.filing, PROGRAM),
    }
    return mark_safe(render_to_string("filings/modelling/reminders.html", context).strip())


def tower_panel(request: HttpRequest, viewing: Viewing) -> str:
    if not (tower := tower_in(viewing.snapshot)).treaties:
        return ""
    return render_to_string("filings/modelling/tower_panel.html", diagram_context(viewing, tower))


def page_panel(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    snapshot = viewing.snapshot
    if page.id == "PR027INTA":
        return tower_panel(request, viewing)
    own = loss_pages(snapshot.year).get(page.id)
    if own and (details := sources.details_of(snapshot.origins, own.charged.gross)):
        return render_to_string("filings/modelling/source_panel.html", {"details": details.items()})
    return ""

"""The answer to a save made in the background: what the open page must change."""

import json
from typing import Any

from django.template.loader import render_to_string
from django.utils.html import format_html, format_html_join

from filings.editing import fingerprint
from filings.editor import chrome
from filings.editor.fields import flags_of, provenance
from filings.editor.places import cells_on
from filings.editor.saving import Posted
from filings.viewing import Viewing
from rbccalc.formula.wording import show


def updates_after(viewing: Viewing, posted: Posted, revision_shown: int) -> str:
    """Pieces for htmx to swap in. The fields themselves are left to editor.js, through `news`."""
    page, cells = posted.page, cells_on(posted.page)
    pieces = {
        "summary": chrome.summary(viewing),
        "page-list": chrome.page_list(viewing, page),
        "page-findings": chrome.page_findings(viewing, page),
    }
    for address, unsaved in posted.unsaved.items():
        context = {"cell": cells[address], "unsaved": unsaved}
        pieces[f"note-{address}"] = render_to_string("filings/editor/note.html", context)
    swaps = format_html_join(
        "", """<div hx-swap-oob="innerHTML:[id='{}']">{}</div>""", pieces.items()
    )
    news = json.dumps(_news(viewing, posted, revision_shown))
    return format_html('{}<div id="news" hx-swap-oob="true" hidden>{}</div>', swaps, news)


def _news(viewing: Viewing, posted: Posted, revision_shown: int) -> dict[str, Any]:
    filing, snapshot, cells = viewing.filing, viewing.snapshot, cells_on(posted.page)
    entered = {}
    for address, cell in cells.items():
        changed = address in posted.typed or filing.changed_in.get(address, 0) > revision_shown
        if changed and address not in posted.unsaved:
            value = filing.cells.get(address)
            entered[address] = {
                "text": show(cell, value),
                "seen": fingerprint(value),
                "provenance": provenance(snapshot.origins.get(address), value),
            }
    flags = flags_of(snapshot.open_findings)
    return {
        "revision": filing.revision,
        "entered": entered,
        "unsaved": list(posted.unsaved),
        "computed": {at: snapshot.result.shown(at) for at, cell in cells.items() if cell.computed},
        "flags": {address: flags[address] for address in flags.keys() & cells.keys()},
    }

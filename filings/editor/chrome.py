"""What surrounds a page's form and follows each save: the summary, page list and findings.

Most saves leave the page list and findings as they were, so those two are remembered.
"""

from functools import lru_cache

from django.template.loader import render_to_string

from filings import plugins
from filings.editor.places import page_to_fix
from filings.editor.progress import PageProgress, findings_on, progress_of
from filings.viewing import Viewing
from rbccalc.formula import Finding
from rbccalc.formula.layout import Page
from rbccalc.formula.pages.total import total_lines

remembered = lru_cache(maxsize=512)


def finding_url(viewing: Viewing, finding: Finding) -> str:
    if url_name := plugins.finding_pages.get(finding.id):
        return viewing.url(url_name)
    page = page_to_fix(viewing.snapshot.result.blank, finding)
    return viewing.url("filings:page", page.id) + "".join(f"#{at}" for at in finding.cells[:1])


def summary(viewing: Viewing) -> str:
    snapshot = viewing.snapshot
    severities = [finding.severity for finding in snapshot.open_findings]
    rcat_cell = total_lines(snapshot.result.blank.edition).rcat.address
    context = {
        "rcat": snapshot.result.rcat,
        "rcat_url": viewing.url("filings:cell", rcat_cell),
        "errors": severities.count("error"),
        "queries": severities.count("query"),
        "findings_url": viewing.url("filings:findings"),
        "certify_url": viewing.can_edit and viewing.url("filings:certify"),
        "is_signer": viewing.is_signer,
        "reopened": viewing.filing.latest_version_id is not None,
    }
    return render_to_string("filings/editor/summary.html", context)


def page_list(viewing: Viewing, current: Page | None = None) -> str:
    pages = progress_of(viewing.snapshot)
    return _page_list(pages, current, viewing.url("filings:page", "PAGE"))


def page_findings(viewing: Viewing, page: Page) -> str:
    snapshot = viewing.snapshot
    here = findings_on(snapshot, page)
    return _page_findings(
        tuple((finding, finding_url(viewing, finding)) for finding in here),
        len(snapshot.open_findings) - len(here),
        viewing.url("filings:findings"),
    )


@remembered
def _page_list(pages: tuple[PageProgress, ...], current: Page | None, url: str) -> str:
    context: dict[str, list[dict[str, object]]] = {"links": [], "put_away": []}
    for each in pages:
        here = each.page is current
        link = {**each._asdict(), "url": url.replace("PAGE", each.page.id), "here": here}
        context["put_away" if each.is_put_away and not here else "links"].append(link)
    return render_to_string("filings/editor/page_list.html", context)


@remembered
def _page_findings(here: tuple[tuple[Finding, str], ...], elsewhere: int, url: str) -> str:
    context = {"here": here, "elsewhere": elsewhere, "findings_url": url}
    return render_to_string("filings/editor/page_findings.html", context)

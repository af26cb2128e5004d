"""What a filled cell remembers, and what can be read back from that alone.

A frozen version has its sources and no imports, so the diagram, the drafts and the check all
read the details named here.
"""

from collections.abc import Iterator, Mapping

from filings.modelling.models import LossImport
from filings.modelling.pages import LossPage, loss_pages
from filings.origins import Origin, Source
from rbccalc.catloss.narratives import terms_for
from rbccalc.catloss.tower import Tower
from rbccalc.formula import Result

KIND = "model"
BASIS = "Basis"
CEDED_METHOD = "Column 3"
TREATIES = "Treaties applied"
NET_FROM_MODEL = "Net losses from the model"
BLEND = "Blend"
POOL_SHARE = "Share of the pool"


def source_for(loss_import: LossImport, page_id: str) -> Source | None:
    """The source that the import's preview gives a page, if it fills that page."""
    filled = (loss_import.preview or {}).get("pages", {}).get(page_id)
    if not filled:
        return None
    details = tuple((name, value) for name, value in filled["details"])
    return Source(KIND, str(loss_import), details, lasting=True)


def details_of(origins: Mapping[str, Origin], address: str) -> dict[str, str]:
    """Empty unless the cell was filled from model output."""
    origin = origins.get(address)
    return dict(origin.source.details) if origin and origin.source.kind == KIND else {}


def import_behind(
    filing_id: int, origins: Mapping[str, Origin], page: LossPage
) -> LossImport | None:
    if not details_of(origins, page.charged.gross):
        return None
    source = origins[page.charged.gross].source
    applied = LossImport.objects.filter(filing_id=filing_id, applied__isnull=False)
    newest_first = applied.select_related("job", "filing").order_by("-applied")
    return next((each for each in newest_first if source_for(each, page.id) == source), None)


def pages_through_tower(
    result: Result, origins: Mapping[str, Origin]
) -> Iterator[tuple[LossPage, str]]:
    """Each page in use whose net still comes from a tower, with the treaties that it had."""
    for page in loss_pages(result.year).values():
        treaties = details_of(origins, page.charged.net).get(TREATIES)
        if treaties and page.id in result.applicable:
            nets = (line.net for line in page.lines if line.net in origins)
            if not all(origins[at].is_overridden(result.values.get(at)) for at in nets):
                yield page, treaties


def outdated_pages(result: Result, origins: Mapping[str, Origin], tower: Tower) -> list[LossPage]:
    return [
        page
        for page, treaties in pages_through_tower(result, origins)
        if treaties != terms_for(tower, page.peril.key)
    ]

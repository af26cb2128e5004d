"""Reading, saving and carrying forward a filing's tower."""

from collections.abc import Iterator
from typing import Any

from companies.models import User
from core.errors import Refused
from core.events import Event, canonical_hash, record
from filings.editing import editing, log_change
from filings.modelling.models import StoredTower
from filings.modelling.sources import outdated_pages, pages_through_tower
from filings.models import Action, Filing
from filings.origins import origins_from_json
from filings.snapshot import Snapshot
from rbccalc.catloss.narratives import changes, terms_for
from rbccalc.catloss.tower import Tower
from rbccalc.catloss.tower_file import read_tower
from rbccalc.formula import Finding, Result

PART = "tower"
TOWER_CHANGED = "tower_changed"
TOWER_CARRIED = "tower_carried"
TOWER_CONFIRMED = "tower_confirmed"


class TowerOvertaken(Refused):
    def __init__(self) -> None:
        super().__init__("Someone changed the tower since you looked, so nothing was saved.")


def tower_document(filing: Filing) -> dict[str, Any] | None:
    return StoredTower.objects.filter(filing=filing).values_list("document", flat=True).first()


def current_tower(filing: Filing) -> Tower:
    return _read(tower_document(filing))


def tower_in(snapshot: Snapshot) -> Tower:
    return _read(snapshot.parts.get(PART))


def _read(document: dict[str, Any] | None) -> Tower:
    return read_tower(document) if document else Tower()


def carried_from(filing: Filing) -> int | None:
    """The year that the tower was copied from, if nobody has checked it since."""
    return StoredTower.objects.filter(filing=filing).values_list("carried_from", flat=True).first()


def changed_after(filing: Filing, address: str) -> bool:
    """Whether a treaty's terms changed after the cell was last written."""
    if address not in filing.cells:
        return False
    written = filing.changed_in.get(address, 0)
    logged = filing.events().filter(kind=TOWER_CHANGED).values_list("data", flat=True)
    return any(data["changes"] and data["revision"] > written for data in logged)


def tower_fingerprint(tower: Tower) -> str:
    return canonical_hash(tower.document())[:16]


def earlier_tower(filing: Filing) -> tuple[int, Tower] | None:
    """The latest earlier year with a tower: as it was submitted, or else as its draft stands."""
    stored = StoredTower.objects.filter(
        filing__company_id=filing.company_id, filing__year__lt=filing.year
    )
    latest = stored.select_related("filing").order_by("-filing__year").first()
    if latest is None:
        return None
    version = latest.filing.latest_version
    submitted = version.snapshot.parts.get(PART) if version else None
    return latest.filing.year, _read(submitted or latest.document)


def save_tower(filing: Filing, actor: User, tower: Tower, *, seen: str | None = None) -> None:
    """`seen` is the fingerprint of the tower that the person set out to change."""
    tower = Tower(tuple(tower.in_inuring_order()))
    with editing(filing, actor):
        before = current_tower(filing)
        if tower != before and seen not in (None, tower_fingerprint(before)):
            raise TowerOvertaken
        if tower == before:
            unchecked = StoredTower.objects.filter(filing=filing, carried_from__isnull=False)
            if unchecked.update(carried_from=None):
                log_change(filing, actor, TOWER_CONFIRMED)
            return
        document = tower.document()
        StoredTower.objects.update_or_create(
            filing=filing, defaults={"document": document, "carried_from": None}
        )
        log_change(filing, actor, TOWER_CHANGED, changes=changes(before, tower), tower=document)


def carry_forward(filing: Filing, event: Event) -> None:
    if event.kind == Action.STARTED and (earlier := earlier_tower(filing)):
        year, tower = earlier
        if tower.treaties:
            StoredTower.objects.create(filing=filing, document=tower.document(), carried_from=year)
            record(filing.chain, TOWER_CARRIED, event.actor, year=year, tower=tower.document())


def changed_sentence(event: Event) -> str:
    return " ".join(["Changed the reinsurance tower.", *event.data["changes"]])


def carried_sentence(event: Event) -> str:
    return f"Carried the reinsurance tower over from {event.data['year']}."


def confirmed_sentence(event: Event) -> str:
    return "Confirmed that the reinsurance tower carried over still holds."


def check_pages_match_tower(filing: Filing, result: Result) -> Iterator[Finding]:
    """Otherwise the packet would show one tower beside figures worked out from another."""
    origins = origins_from_json(filing.origins)
    if not any(pages_through_tower(result, origins)):
        return
    tower = current_tower(filing)
    for page in outdated_pages(result, origins, tower):
        yield Finding(
            "tower-changed",
            "query",
            page.id,
            page.charged.addresses[1:],
            f"The treaties for {page.peril.name} have changed since {page.id} was filled from "
            "model output. Work the page out again, or say why its net and ceded losses stand. "
            # The terms are named so that an answer lapses if they change again.
            f"The treaties now: {terms_for(tower, page.peril.key)}.",
        )

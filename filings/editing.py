"""Every change to a draft. Pages, imports and the API all come through these functions."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

from django.db import connection, transaction

from companies.models import User
from core.errors import Refused
from core.events import Event, record
from filings.drafts import draft_snapshot, what_is_asked
from filings.models import Filing
from filings.origins import Origin, Source, origins_from_json, origins_to_json
from filings.rights import require_staff
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Value
from rbccalc.formula.parsing import parse_text
from rbccalc.formula.perils import Peril
from rbccalc.formula.wording import join

CELLS_CHANGED = "cells_changed"
QUERY_ANSWERED = "query_answered"
CELLS_CONFIRMED = "cells_confirmed"

_CHANGING_FIELDS = (
    *("status", "revision", "cells", "changed_in", "origins", "answers", "amendment_reason"),
    *("state_id", "latest_version_id"),
)


class Conflict(Refused):
    """Someone else changed these cells first. `current` holds their values."""

    def __init__(self, current: dict[str, Value | None]) -> None:
        self.current = current
        super().__init__(f"Someone changed {join(current)} since you looked. Nothing was saved.")


@dataclass(frozen=True)
class Saved:
    # The old and new value of each cell that changed.
    changed: dict[str, tuple[Value | None, Value | None]]
    # The other person's value in each cell that was left alone.
    conflicts: dict[str, Value | None]


def fingerprint(value: Value | None) -> str:
    """Short enough to carry in a form, to tell later whether a cell is still as it was seen."""
    return "" if value is None else hashlib.sha256(str(value).encode()).hexdigest()[:16]


@contextmanager
def locked(filing: Filing) -> Iterator[None]:
    """A transaction in which `filing` is up to date and nobody else can change it."""
    with transaction.atomic():
        # SQLite has no row locks: its transactions begin by taking the only write lock.
        lock = " FOR UPDATE" if connection.features.has_select_for_update else ""
        [now] = Filing.objects.raw(f"SELECT * FROM filings_filing WHERE id = %s{lock}", [filing.pk])
        for name in _CHANGING_FIELDS:
            setattr(filing, name, getattr(now, name))
        yield


@contextmanager
def editing(filing: Filing, actor: User) -> Iterator[None]:
    """`locked`, once the person is known to have the right and the filing to be open."""
    require_staff(actor, filing)
    with locked(filing):
        if not filing.is_open:
            status = filing.get_status_display().lower()
            raise Refused(f"This filing is {status}, so it cannot be changed.")
        yield


def log_change(
    filing: Filing, actor: User, kind: str, *, fields: Iterable[str] = (), **data: Any
) -> Event:
    """Within `editing`: save `fields`, move the revision on, and log the change."""
    filing.revision += 1
    filing.save(update_fields=["revision", *fields])
    return record(filing.chain, kind, actor, revision=filing.revision, **data)


def save_cells(
    filing: Filing,
    actor: User,
    cells: Mapping[str, Value | None],
    *,
    seen: Mapping[str, str] | None = None,
    since_revision: int | None = None,
    keep_the_rest: bool = False,
    source: Source | None = None,
    via: str = "",
) -> Saved:
    """Save cells in their normal form; None clears one.

    A cell conflicts if its fingerprint is no longer the one in `seen`, or if it changed after
    `since_revision`. A conflict raises, and saves nothing, unless `keep_the_rest` is set.
    """
    with editing(filing, actor):
        conflicts = _conflicts(filing, cells, seen or {}, since_revision)
        if conflicts and not keep_the_rest:
            raise Conflict(conflicts)
        accepted = {address: value for address, value in cells.items() if address not in conflicts}
        return Saved(write_cells(filing, actor, accepted, source=source, via=via), conflicts)


def write_cells(
    filing: Filing,
    actor: User,
    cells: Mapping[str, Value | None],
    *,
    source: Source | None = None,
    origins: Mapping[str, Origin | None] | None = None,
    via: str = "",
) -> dict[str, tuple[Value | None, Value | None]]:
    """Within `editing`: write and log cells. `origins` sets those of single cells."""
    blank = blank_for(filing.year)
    if strays := [at for at in cells if at not in blank.cells or blank.cells[at].computed]:
        raise InputError(f"The {filing.year} blank has no entered cell {join(strays, 'or')}.")
    changed = {
        address: (filing.cells.get(address), value)
        for address, value in cells.items()
        if filing.cells.get(address) != value
    }
    before = origins_from_json(filing.origins)
    kept = {at: each for at, each in before.items() if each.source.lasting or at not in changed}
    filled = {at: Origin(source, value) for at, value in cells.items()} if source else {}
    after = {at: each for at, each in {**kept, **filled, **(origins or {})}.items() if each}
    if not changed and after == before:
        return {}
    merged = filing.cells | {address: new for address, (_, new) in changed.items()}
    filing.cells = {address: value for address, value in merged.items() if value is not None}
    filing.changed_in |= dict.fromkeys(changed, filing.revision + 1)
    filing.origins = origins_to_json(after)
    log_change(
        filing,
        actor,
        CELLS_CHANGED,
        fields=["cells", "changed_in", *(["origins"] if after != before else [])],
        changes=[[address, old, new] for address, (old, new) in changed.items()],
        via=via or (source.label if source else ""),
    )
    return changed


def mark_no_exposure(filing: Filing, actor: User, perils: Iterable[Peril], marked: bool) -> None:
    """The instructions have a company with no exposure mark the peril's prone-area line."""
    addresses = [at for peril in perils for at in (peril.support("no_exposure"), peril.prone_mark)]
    save_cells(filing, actor, dict.fromkeys(addresses, "X" if marked else None))


def confirm_cells(filing: Filing, actor: User, addresses: Iterable[str]) -> None:
    """Record that cells carried over from last year were looked at and still hold."""
    with editing(filing, actor):
        origins = origins_from_json(filing.origins)
        if confirmed := sorted(origins.keys() & set(addresses)):
            rest = {address: each for address, each in origins.items() if address not in confirmed}
            filing.origins = origins_to_json(rest)
            log_change(filing, actor, CELLS_CONFIRMED, fields=["origins"], addresses=confirmed)


def answer_queries(
    filing: Filing, actor: User, answers: Mapping[str, str], seen: Mapping[str, str] | None = None
) -> None:
    """Save answers by finding key. An empty answer takes the old one back.

    An answer whose fingerprint is no longer the one in `seen` is not replaced.
    """
    with editing(filing, actor):
        draft = draft_snapshot(filing)
        queries = {each.key: each for each in draft.findings if each.severity == "query"}
        if unknown := [key[:80] for key in answers if key not in queries]:
            raise InputError(f"This filing has no open query {join(unknown, 'or')}.")
        for key, typed in answers.items():
            old, new = draft.answers.get(key, ""), parse_text(typed)
            if new == old:
                continue
            if seen and old and seen[key] != fingerprint(old):
                raise Refused("Someone else answered first. Save again to replace their answer.")
            filing.answers[key] = {
                "text": new,
                "asked": what_is_asked(queries[key], draft.result),
            }
            if not new:
                del filing.answers[key]
            log_change(filing, actor, QUERY_ANSWERED, fields=["answers"], key=key, old=old, new=new)


def _conflicts(
    filing: Filing,
    cells: Mapping[str, Value | None],
    seen: Mapping[str, str],
    since_revision: int | None,
) -> dict[str, Value | None]:
    if since_revision is not None and since_revision > filing.revision:
        raise Refused(f"There is no revision {since_revision}; the latest is {filing.revision}.")
    conflicts = {}
    for address, value in cells.items():
        current = filing.cells.get(address)
        # Both people typing the same value, or one save sent twice, is no conflict.
        overtaken = address in seen and value != current and seen[address] != fingerprint(current)
        outdated = since_revision is not None and filing.changed_in.get(address, 0) > since_revision
        if overtaken or outdated:
            conflicts[address] = current
    return conflicts

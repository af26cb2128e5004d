"""The append-only record. Each event's hash covers the one before it on the same chain."""

import hashlib
import json
import re
from collections.abc import Mapping
from datetime import UTC, date
from decimal import Decimal
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import connection, models, transaction
from django.utils import timezone

# PostgreSQL cannot store these in JSON.
UNSTORABLE = re.compile("[\x00\ud800-\udfff]")


class Event(models.Model):
    chain = models.CharField(max_length=64)
    number = models.PositiveIntegerField()
    kind = models.CharField(max_length=64)
    actor = models.ForeignKey(
        settings.AUTH_USER_MODEL, models.PROTECT, null=True, related_name="+", db_index=False
    )
    actor_label = models.TextField()
    at = models.DateTimeField()
    data = models.JSONField(default=dict)
    previous_hash = models.CharField(max_length=64, blank=True)
    hash = models.CharField(max_length=64)

    class Meta:
        ordering = ["chain", "number"]
        constraints = [models.UniqueConstraint(fields=["chain", "number"], name="one_event_a_link")]

    def __str__(self) -> str:
        return f"Event {self.number} of {self.chain}"

    def computed_hash(self) -> str:
        return canonical_hash(
            {
                "chain": self.chain,
                "number": self.number,
                "kind": self.kind,
                "actor": self.actor_id,
                "actor_label": self.actor_label,
                "at": self.at.astimezone(UTC).isoformat(timespec="microseconds"),
                "data": self.data,
                "previous_hash": self.previous_hash,
            }
        )


def plain_json(value: Any) -> Any:
    """`value` as it comes back from either database. Decimals and dates become text."""
    if isinstance(value, str):
        return UNSTORABLE.sub("\ufffd", str(value))
    if value is None or isinstance(value, int):
        return value
    if isinstance(value, Mapping):
        return {plain_json(str(key)): plain_json(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [plain_json(item) for item in value]
    if isinstance(value, Decimal | UUID):
        return str(value)
    if isinstance(value, date):
        return value.isoformat()
    # PostgreSQL rewrites floats (1e22 comes back as an integer), which would change the hash.
    raise TypeError(f"A {type(value).__name__} cannot be hashed; use an int, a Decimal or text.")


def canonical_json(value: Any) -> bytes:
    """Compact UTF-8 JSON with sorted keys."""
    text = json.dumps(plain_json(value), sort_keys=True, separators=(",", ":"), ensure_ascii=False)
    return text.encode()


def canonical_hash(value: Any) -> str:
    return hashlib.sha256(canonical_json(value)).hexdigest()


def lock_chain(chain: str) -> None:
    """Keep other writers off `chain` until the caller's transaction ends."""
    # SQLite needs no lock here: its transactions begin by taking the only write lock.
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtextextended(%s, 0))", [chain])


def record(chain: str, kind: str, actor: Any, /, **data: Any) -> Event:
    """Append an event, in the caller's transaction. `actor` is a user, or None for the site."""
    event = Event(chain=chain, kind=kind, actor=actor, data=plain_json(data))
    event.actor_label = plain_json(actor.label) if actor else "System"
    with transaction.atomic(savepoint=False), connection.cursor() as cursor:
        lock_chain(chain)
        cursor.execute(
            "SELECT number, hash FROM core_event WHERE chain = %s ORDER BY number DESC LIMIT 1",
            [chain],
        )
        last_number, event.previous_hash = cursor.fetchone() or (0, "")
        event.number = last_number + 1
        event.at = timezone.now()
        event.hash = event.computed_hash()
        event.save(force_insert=True)
    return event


def verify_chains(only: str | None = None) -> list[str]:
    """Name every event that was altered, and every gap, on one chain or on all."""
    problems = []
    chain, number, previous_hash = None, 0, ""
    events = Event.objects.filter(chain=only) if only else Event.objects.all()
    for event in events.order_by("chain", "number").iterator():
        if event.chain != chain:
            chain, number, previous_hash = event.chain, 0, ""
        if event.number != number + 1:
            problems.append(f"Event {number + 1} of {chain} is missing.")
        elif event.previous_hash != previous_hash:
            problems.append(f"{event} does not follow from the event before it.")
        if not _is_intact(event):
            problems.append(f"{event} was altered.")
        number, previous_hash = event.number, event.hash
    return problems


def _is_intact(event: Event) -> bool:
    try:
        return event.computed_hash() == event.hash
    except (TypeError, AttributeError):  # a float or a time that `record` could not have written
        return False

"""Checking that what is stored is what was recorded. Problems name rows, and quote no figure."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.db import transaction

from core.events import Event, canonical_hash, verify_chains
from core.files import StoredFile, verify_files
from core.triggers import is_append_only
from filings import plugins
from filings.editing import CELLS_CHANGED, QUERY_ANSWERED
from filings.models import STATUS_AFTER, Action, Filing, Version
from filings.packet.models import PACKET_ISSUED
from rbccalc.formula.wording import join

# What reading JSON of a shape that the site never wrote can raise.
_MALFORMED = (AttributeError, KeyError, TypeError, ValueError)
_MOST_NAMED = 10


@dataclass(frozen=True)
class Report:
    problems: list[str]
    # How many of each kind of thing were read.
    checked: dict[str, int]


def verify_site() -> Report:
    """Safe to run while the site is in use."""
    tables = [model._meta.db_table for model in (Event, Version, StoredFile)]
    problems = [
        f"The triggers that keep {table} from being changed are missing."
        for table in tables
        if not is_append_only(table)
    ]
    problems += verify_chains() + verify_files() + _missing_filings()
    for filing_id in list(Filing.objects.order_by("pk").values_list("pk", flat=True)):
        problems += _settled_problems(filing_id)
    problems += [problem for each in plugins.site_problems for problem in each()]
    checked = {
        "events": Event.objects.count(),
        "filings": Filing.objects.count(),
        "versions": Version.objects.count(),
        "stored files": StoredFile.objects.count(),
    }
    return Report(problems, checked)


def filing_record_problems(filing: Filing) -> list[str]:
    """One filing's chain, and its rows against that chain."""
    return verify_chains(filing.chain) + _settled_problems(filing.pk)


def version_problems(version: Version) -> list[str]:
    """All that a version's packet is made from: its content, its chain and its attachments."""
    events = list(version.filing.events())
    try:
        problems = list(_version_problems(version, events))
    except _MALFORMED:
        problems = [f"The record of {_name(version.filing)} cannot be read."]
    if not problems:
        attached = [attachment["file"] for attachment in version.snapshot.attachments]
        problems = [
            f"Stored file {file.pk} ({file.name}) is missing or was altered."
            for file in StoredFile.objects.filter(pk__in=attached)
            if not file.is_intact()
        ]
    return verify_chains(version.filing.chain) + problems


def _missing_filings() -> list[str]:
    chains = Event.objects.filter(chain__startswith="filing:").order_by("chain")
    recorded = list(chains.values_list("chain", flat=True).distinct())
    present = {f"filing:{pk}" for pk in Filing.objects.values_list("pk", flat=True)}
    return [
        f"The filing of chain {chain} is missing." for chain in recorded if chain not in present
    ]


def _settled_problems(filing_id: int) -> list[str]:
    """A save between two reads looks like an alteration, so problems are confirmed under lock."""
    filings = Filing.objects.order_by()
    if not _problems(filings.select_related("company", "state").get(pk=filing_id)):
        return []
    with transaction.atomic():
        return _problems(filings.select_for_update().get(pk=filing_id))


def _problems(filing: Filing) -> list[str]:
    events, versions = list(filing.events()), list(filing.versions.all())
    problems: list[str] = []
    try:
        for version in versions:
            problems += _version_problems(version, events)
        problems += _life_problems(filing, versions, events)
        problems += _draft_problems(filing, events)
        problems += _packet_problems(filing, events)
        if not problems:
            altered = (part for each in plugins.altered_parts for part in each(filing))
            problems += [
                f"The {part} of {_name(filing)} differs from the record." for part in altered
            ]
    except _MALFORMED:
        problems.append(f"The record of {_name(filing)} cannot be read.")
    return problems


def _version_problems(version: Version, events: Sequence[Event]) -> Iterator[str]:
    name = f"Version {version.number} of {_name(version.filing)}"
    try:
        matches = canonical_hash(version.content) == version.sha256
    except TypeError:
        matches = False
    if not matches:
        yield f"{name} was altered: its content does not match its hash."
        return
    steps = [step for step in _steps(events) if step.data.get("version") == version.number]
    if not steps or steps[0].kind != Action.SUBMITTED:
        yield f"{name} has no submission in the record."
    elif any(step.data["sha256"] != version.sha256 for step in steps):
        yield f"{name} was altered: its hash is not the one that was certified."
    elif steps[0].actor_id != version.submitted_by_id or (
        version.submitted_at.isoformat(timespec="seconds") != version.content["certification"]["at"]
    ):
        yield f"{name} was altered: its signer or its time differs from the record."
    for attachment in version.content["parts"].get("attachments") or ():
        stored = StoredFile.objects.filter(pk=attachment["file"], sha256=attachment["sha256"])
        if not stored.exists():
            yield f"{name}: its attachment {attachment['name']} is missing or was replaced."


def _life_problems(
    filing: Filing, versions: Sequence[Version], events: Sequence[Event]
) -> Iterator[str]:
    name, steps = _name(filing), _steps(events)
    if not steps or steps[0].kind != Action.STARTED:
        yield f"The start of {name} is missing from the record."
        return
    submissions = [step.data for step in steps if step.kind == Action.SUBMITTED]
    for number in sorted({each["version"] for each in submissions} - {v.number for v in versions}):
        yield f"Version {number} of {name} is missing."
    stored_and_recorded = {
        "company": (filing.company_id, steps[0].data["company"]),
        "year": (filing.year, steps[0].data["year"]),
        "status": (filing.status, STATUS_AFTER[Action(steps[-1].kind)]),
        "latest version": (filing.latest_version_id, versions[-1].pk if versions else None),
        "receiving state": (
            filing.state.code if filing.state else None,
            submissions[-1]["state"] if submissions else None,
        ),
    }
    for field, (stored, recorded) in stored_and_recorded.items():
        if stored != recorded:
            yield f"The {field} of {name} differs from the record."


def _draft_problems(filing: Filing, events: Sequence[Event]) -> Iterator[str]:
    """Playing the logged changes from the start must give the draft as it is stored."""
    cells: dict[str, Any] = {}
    answers: dict[str, Any] = {}
    for event in events:
        if event.kind == CELLS_CHANGED:
            cells |= {address: new for address, _, new in event.data["changes"]}
        elif event.kind == QUERY_ANSWERED:
            answers[event.data["key"]] = event.data["new"] or None
    if differing := _differing(filing.cells, cells):
        yield f"The draft of {_name(filing)} differs from the record at {differing}."
    stored_answers = {key: answer["text"] for key, answer in filing.answers.items()}
    if differing := _differing(stored_answers, answers):
        yield f"The answer to {differing} in {_name(filing)} differs from the record."


def _packet_problems(filing: Filing, events: Sequence[Event]) -> Iterator[str]:
    recorded = {
        event.data["packet"]: (
            event.data["file_sha256"],
            event.data["of_version"],
            event.data["last_event"],
        )
        for event in events
        if event.kind == PACKET_ISSUED
    }
    rows = filing.packets.filter(file__isnull=False).values_list(
        "pk", "file__sha256", "version__sha256", "last_event"
    )
    if differing := _differing({pk: tuple(rest) for pk, *rest in rows}, recorded):
        yield f"Packet {differing} of {_name(filing)} differs from the record."


def _steps(events: Sequence[Event]) -> list[Event]:
    kinds = set(Action.values)
    return [event for event in events if event.kind in kinds]


def _differing(stored: Mapping[Any, Any], recorded: Mapping[Any, Any]) -> str:
    keys = sorted(key for key in {*stored, *recorded} if stored.get(key) != recorded.get(key))
    more = [f"{len(keys) - _MOST_NAMED} more"] if len(keys) > _MOST_NAMED else []
    return join([*keys[:_MOST_NAMED], *more]) if keys else ""


def _name(filing: Filing) -> str:
    return f"filing {filing.pk} ({filing.company.code}, {filing.year})"

"""Reading a tower from its JSON document, a treaty list, or what was typed in the editor."""

import re
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from rbccalc.catloss.terms import PERILS
from rbccalc.catloss.tower import COMMON_TERMS, KIND_TERMS, KINDS, Tower, Treaty
from rbccalc.errors import InputError
from rbccalc.tabular.reader import Column, header_key, peek, read_table
from rbccalc.tabular.source import SMALL_FILE_BYTES, load_bytes
from rbccalc.tabular.strict_json import load_json, looks_like_json
from rbccalc.tabular.values import as_text, is_blank, parse_amount, parse_ratio, quoted
from rbccalc.tabular.writers import write_csv

MAX_TREATIES = 40
LONGEST_NAME = 60
AMOUNT_TERMS = ("attachment", "limit", "aggregate_deductible", "occurrence_limit")
_REQUIRED = ("attachment", "limit")
_PERIL_NAMES = {name: key for key, name in PERILS.items()} | {
    **dict.fromkeys(("convective storms", "severe convective storm", "scs"), "storm"),
    **{"eq": "earthquake", "hu": "hurricane", "wf": "wildfire"},
}
_KIND_NAMES = {
    "qs": "quota_share",
    **dict.fromkeys(("per_occurrence_layer", "per_occurrence", "excess_of_loss"), "excess"),
    **dict.fromkeys(("layer", "xol", "xl", "cat_xl", "cat_xol"), "excess"),
    **dict.fromkeys(("aggregate_cover", "agg"), "aggregate"),
}
# The columns of a treaty list, with the other headers that each may have.
LIST_COLUMNS = {
    "name": ("treaty", "treaty_name"),
    "kind": ("type", "treaty_type"),
    "inuring": ("inuring_order", "inuring_priority"),
    "attachment": ("attachment_point", "retention"),
    "limit": (),
    "share": ("placed", "placement", "share_placed"),
    "reinstatements": (),
    "aggregate_deductible": ("aad",),
    "occurrence_limit": (),
    "zero_charge_share": ("zero_charge",),
    "perils": ("peril",),
}
# Columns that a treaty list often has, and that change no recovery.
_HARMLESS_COLUMNS = {
    *("notes", "note", "remarks", "comments", "description", "reinsurer", "reinsurers", "broker"),
    *("premium", "rateonline", "rol", "inception", "expiry", "effectivedate", "expirationdate"),
}


class TreatyError(InputError):
    """A treaty's problems, by the term that each belongs to."""

    def __init__(self, by_term: dict[str, str]) -> None:
        self.by_term = by_term
        super().__init__(f"{term}: {problem}" for term, problem in by_term.items())


def load_tower(source: bytes | Path, name: str) -> Tower:
    """From JSON, or from a treaty list with one row a treaty."""
    data = load_bytes(source, name, SMALL_FILE_BYTES)
    is_json = name.lower().endswith(".json") or looks_like_json(data)
    document = load_json(data, name) if is_json else _listed_treaties(data, name)
    try:
        return read_tower(document)
    except InputError as error:
        raise InputError(f"{name}: {problem}" for problem in error.problems) from None


def _listed_treaties(data: bytes, name: str) -> dict[str, Any]:
    columns = [
        Column(
            term,
            aliases,
            kind="text" if term in ("name", "kind", "perils") else "number",
            required=term == "kind",
            blank_ok=True,
        )
        for term, aliases in LIST_COLUMNS.items()
    ]
    table = read_table(data, name, columns)
    known = {key for column in columns for key in column.keys}
    header = peek(data, name, known=known).header
    known |= _HARMLESS_COLUMNS
    # A share under a header that is not recognised would otherwise be taken as 100%.
    if strays := [quoted(each) for each in header if each and header_key(each) not in known]:
        raise InputError(
            f"{name} has columns that are not terms of a treaty: {', '.join(strays[:10])}. Remove "
            f"them, or rename them from: {', '.join(LIST_COLUMNS)}."
        )
    amount = partial(parse_amount, decimal_mark=table.decimal_mark)
    treaties = [
        {
            term: table.parse(row, term, amount if term in AMOUNT_TERMS else lambda raw: raw)
            for term in table.headers
        }
        for row in table.rows
    ]
    for row in table.rows:
        if _kind(row["kind"]) == "quota_share" and is_blank(row["share"]):
            table.report(row, "share", "A quota share needs the share that is ceded.")
    table.raise_problems()
    if not treaties:
        raise InputError(f"{name} lists no treaties.")
    return {"treaties": treaties}


def treaty_list(tower: Tower) -> bytes:
    """The tower as a CSV that `load_tower` reads back."""
    rows = []
    for treaty in tower.treaties:
        terms = treaty.document() | {"perils": ", ".join(treaty.perils)}
        if treaty.kind == "excess" and treaty.reinstatements is None:
            terms["reinstatements"] = "unlimited"
        rows.append([terms.get(term) for term in LIST_COLUMNS])
    return write_csv(list(LIST_COLUMNS), rows)


def read_tower(document: object) -> Tower:
    entries = document.get("treaties") if isinstance(document, dict) else None
    if not isinstance(entries, list) or not all(isinstance(entry, dict) for entry in entries):
        raise InputError('A tower is written {"treaties": [...]}, with one object for each treaty.')
    if len(entries) > MAX_TREATIES:
        raise InputError(f"A tower may have {MAX_TREATIES} treaties; this has {len(entries):,}.")
    treaties, problems = [], []
    for number, entry in enumerate(entries, 1):
        try:
            treaties.append(read_treaty(entry, f"Treaty {number}"))
        except TreatyError as error:
            problems += [f"Treaty {number}, {problem}" for problem in error.problems]
    if problems:
        raise InputError(problems)
    return Tower(tuple(treaties))


def read_treaty(entry: Mapping[str, object], default_name: str) -> Treaty:
    kind = _kind(entry.get("kind"))
    if kind not in KINDS:
        raise TreatyError({"kind": f"{quoted(kind)} is not one of {', '.join(KINDS)}."})
    allowed = ("name", "perils", *COMMON_TERMS, *KIND_TERMS[kind])
    terms: dict[str, Any] = {"name": default_name}
    problems = {
        term: "This is needed."
        for term in _REQUIRED
        if term in allowed and is_blank(entry.get(term))
    }
    for term, raw in entry.items():
        if term == "kind" or is_blank(raw):
            continue
        if term not in allowed:
            # Ignoring a misspelt term would change the recoveries without a word.
            problems[term] = f"A treaty of kind {kind} has only {', '.join(allowed)}."
            continue
        try:
            terms[term] = _READERS[term](raw)
        except InputError as error:
            problems[term] = str(error)
    if problems:
        raise TreatyError(problems)
    return Treaty(kind=kind, **terms)


def _kind(raw: object) -> str:
    kind = re.sub(r"[ -]", "_", as_text(raw).lower())
    return _KIND_NAMES.get(kind, kind)


def _name(raw: object) -> str:
    name = " ".join(as_text(raw).split())
    if len(name) > LONGEST_NAME or not name.isprintable():
        raise InputError(f"A name is up to {LONGEST_NAME} printable characters.")
    return name


def _amount(raw: object) -> int:
    amount = parse_amount(raw)
    if amount < 0:
        raise InputError("This cannot be negative.")
    return amount


def _limit(raw: object) -> int:
    if (amount := _amount(raw)) == 0:
        raise InputError("A limit must be more than zero.")
    return amount


def _share(raw: object) -> float:
    share = parse_ratio(raw)
    if not 0 <= share <= 1:
        raise InputError(f"{quoted(raw)} is not a share from 0 to 1. Write it like 0.95 or 95%.")
    return float(share)


def _count(raw: object, least: int) -> int:
    if not re.fullmatch(r"[0-9]{1,3}(\.0*)?", as_text(raw)) or int(float(as_text(raw))) < least:
        raise InputError(f"{quoted(raw)} is not a whole number from {least} to 999.")
    return int(float(as_text(raw)))


def _reinstatements(raw: object) -> int | None:
    return None if as_text(raw).lower() == "unlimited" else _count(raw, 0)


def _perils(raw: object) -> tuple[str, ...]:
    listed = raw if isinstance(raw, list) else re.split(r"[,;/]| and ", as_text(raw))
    names = [as_text(name).strip().lower() for name in listed]
    if names == ["all"]:
        return tuple(PERILS)
    named = {_PERIL_NAMES.get(name, name) for name in names}
    if not named or not named <= set(PERILS):
        raise InputError(f"Name one or more of {', '.join(PERILS)}.")
    return tuple(peril for peril in PERILS if peril in named)


_READERS: dict[str, Callable[[object], object]] = {
    "name": _name,
    "perils": _perils,
    "inuring": lambda raw: _count(raw, 0),
    "share": _share,
    "zero_charge_share": _share,
    "attachment": _amount,
    "limit": _limit,
    "reinstatements": _reinstatements,
    "aggregate_deductible": _amount,
    "occurrence_limit": _limit,
}

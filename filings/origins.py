"""Where an entered cell came from, when nobody typed it."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from rbccalc.formula.layout import Value

CARRIED = "carried"


@dataclass(frozen=True)
class Source:
    # "model", "factors", "group", "import" or CARRIED.
    kind: str
    label: str
    details: tuple[tuple[str, str], ...] = ()
    # Whether an overtyped cell is marked as overridden, or simply forgets this source.
    lasting: bool = False


@dataclass(frozen=True)
class Origin:
    source: Source
    # What the source put in the cell.
    value: Value | None

    def is_overridden(self, current: Value | None) -> bool:
        return current != self.value


def origins_to_json(origins: Mapping[str, Origin]) -> dict[str, Any]:
    """Each source is written once, since a page of cells shares one."""
    by_source: dict[Source, dict[str, Value | None]] = {}
    for address, origin in sorted(origins.items()):
        by_source.setdefault(origin.source, {})[address] = origin.value
    return {
        "sources": [
            {
                "kind": source.kind,
                "label": source.label,
                "details": [list(detail) for detail in source.details],
                "lasting": source.lasting,
                "cells": cells,
            }
            for source, cells in by_source.items()
        ]
    }


def origins_from_json(stored: Mapping[str, Any]) -> dict[str, Origin]:
    origins: dict[str, Origin] = {}
    for each in stored.get("sources", ()):
        details = tuple((name, value) for name, value in each["details"])
        source = Source(each["kind"], each["label"], details, each["lasting"])
        origins |= {address: Origin(source, value) for address, value in each["cells"].items()}
    return origins

"""What a check reports."""

from dataclasses import dataclass
from typing import Any, Literal

Severity = Literal["error", "query"]


@dataclass(frozen=True)
class Finding:
    """A filing can be submitted once it has no error and every query is answered."""

    id: str
    severity: Severity
    page: str
    cells: tuple[str, ...]
    message: str

    @property
    def key(self) -> str:
        return f"{self.id}:{self.page}"

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "key": self.key,
            "severity": self.severity,
            "cells": list(self.cells),
            "message": self.message,
        }

    @classmethod
    def from_json(cls, stored: dict[str, Any]) -> "Finding":
        page = stored["key"].partition(":")[2]
        return cls(
            stored["id"], stored["severity"], page, tuple(stored["cells"]), stored["message"]
        )

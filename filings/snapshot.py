"""A filing at one moment, as plain data: a draft, a frozen version or a file. No database."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass, field
from typing import Any, NamedTuple

from filings.origins import Origin, origins_from_json, origins_to_json
from rbccalc.formula import Finding, Result

CONTENT_FORMAT = 1


class Filer(NamedTuple):
    code: str
    name: str
    state: str = ""
    group: str = ""
    fein: str = ""


@dataclass(frozen=True)
class Certification:
    wording: str
    signer: str
    # ISO 8601, in UTC.
    at: str


@dataclass(frozen=True)
class Snapshot:
    company: Filer
    result: Result
    findings: list[Finding]
    # By finding key, and only those that still hold.
    answers: dict[str, str] = field(default_factory=dict)
    origins: dict[str, Origin] = field(default_factory=dict)
    # What other apps freeze with the filing, by name: see `plugins.parts`.
    parts: Mapping[str, Any] = field(default_factory=dict)
    amendment_reason: str = ""
    edition: str = ""
    revision: int = 0
    # These three belong to a frozen version.
    number: int | None = None
    certification: Certification | None = None
    sha256: str = ""

    @property
    def year(self) -> int:
        return self.result.year

    @property
    def open_findings(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.key not in self.answers]

    @property
    def answered(self) -> list[tuple[Finding, str]]:
        return [
            (each, self.answers[each.key]) for each in self.findings if each.key in self.answers
        ]

    @property
    def attachments(self) -> list[dict[str, Any]]:
        """Each with `address`, `name`, `size`, `sha256` and `file`, the stored file's id."""
        return list(self.parts.get("attachments") or ())

    def to_content(self) -> dict[str, Any]:
        """All that a version's SHA-256 covers."""
        return {
            "format": CONTENT_FORMAT,
            "company": self.company._asdict(),
            "edition": self.edition,
            "result": self.result.to_stored(),
            "findings": [finding.to_json() for finding in self.findings],
            "answers": self.answers,
            "origins": origins_to_json(self.origins),
            "parts": dict(self.parts),
            "amendment_reason": self.amendment_reason,
            "revision": self.revision,
            "number": self.number,
            "certification": asdict(self.certification) if self.certification else None,
        }

    @classmethod
    def from_content(cls, content: Mapping[str, Any], sha256: str) -> "Snapshot":
        return cls(
            company=Filer(**content["company"]),
            result=Result.from_stored(content["result"]),
            findings=[Finding.from_json(finding) for finding in content["findings"]],
            answers=content["answers"],
            origins=origins_from_json(content["origins"]),
            parts=content["parts"],
            amendment_reason=content["amendment_reason"],
            edition=content["edition"],
            revision=content["revision"],
            number=content["number"],
            certification=content["certification"] and Certification(**content["certification"]),
            sha256=sha256,
        )

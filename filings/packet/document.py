"""A snapshot as a packet's HTML. Needs no database and no settings."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime

from core.pdf import render_print_template
from filings.packet.additions import Table, additions
from filings.packet.appendices import appendices
from filings.packet.blank_pages import SUPPLEMENTARY, filled_pages, pages_not_applicable
from filings.packet.parts import AnyBlock, Facts, Heading, LongAnswer, Note, Part
from filings.snapshot import Certification, Snapshot
from rbccalc.formula import Result
from rbccalc.formula.result import PerilFacts
from rbccalc.formula.wording import join

_LONGEST_NAME_IN_HEADER = 100


@dataclass(frozen=True)
class Decision:
    """One logged step in a version's life."""

    action: str
    # What the cover calls the version after this step.
    status: str
    by: str
    at: datetime
    comment: str
    event_hash: str


@dataclass(frozen=True)
class Submission:
    """All that a version's packet shows beyond its snapshot. Decisions are oldest first."""

    receipt: str
    decisions: Sequence[Decision]


def packet_html(snapshot: Snapshot, submission: Submission | None = None) -> str:
    """A draft's packet, unless `submission` is given."""
    result = snapshot.result
    parts = _parts(snapshot)
    if submission and snapshot.certification:
        record = list(_record(snapshot, snapshot.certification, submission))
        parts.insert(0, Part("Certification and sign-off", record))
    context = {
        "snapshot": snapshot,
        "short_name": _cut(snapshot.company.name, _LONGEST_NAME_IN_HEADER),
        "draft": submission is None,
        "status": submission.decisions[-1].status if submission else "Draft, not submitted",
        "submission": submission,
        "submitted_at": submission and moment(submission.decisions[0].at),
        "rcat": _dollars(result.rcat),
        "perils": _perils(result),
        "parts": parts,
        "not_applicable": ", ".join(pages_not_applicable(result)),
    }
    return render_print_template("filings/packet/print/packet.html", context)


def _parts(snapshot: Snapshot) -> list[Part]:
    pages = filled_pages(snapshot)
    codes = {page.code for page in pages}
    added: dict[str, list[Part]] = {}
    for addition in (each for add in additions for each in add(snapshot)):
        part = Part(addition.title, addition.blocks, remark=SUPPLEMENTARY)
        added.setdefault(addition.after if addition.after in codes else "", []).append(part)
    return [
        *(part for page in pages for part in (page, *added.get(page.code, ()))),
        *added.get("", ()),
        *appendices(snapshot),
    ]


def _record(
    snapshot: Snapshot, certification: Certification, submission: Submission
) -> Iterator[AnyBlock]:
    yield Heading("Certification")
    yield LongAnswer("", "", certification.wording)
    yield Facts(
        [
            ("Certified by", certification.signer),
            ("On", moment(datetime.fromisoformat(certification.at))),
            ("Version", str(snapshot.number)),
            ("Version's SHA-256", snapshot.sha256),
        ]
    )
    if snapshot.amendment_reason:
        yield Heading("Reason for amendment")
        yield LongAnswer("", "", snapshot.amendment_reason)
    for decision in submission.decisions[1:]:
        yield Heading(decision.action)
        if decision.comment:
            yield LongAnswer("", "", decision.comment)
        yield Facts(
            [
                ("By", decision.by),
                ("On", moment(decision.at)),
                ("Version's SHA-256", snapshot.sha256),
            ]
        )
    if len(submission.decisions) == 1:
        yield Heading("Sign-off")
        yield "No reviewer had decided on this version when this packet was made."
    yield Heading("Checking this packet")
    yield (
        "Embedded in this PDF are the filing document (filing.json), the whole frozen version "
        "(version.json, whose SHA-256 is the one above) and any attachments. The site that "
        'issued the packet recognizes it under "Check a packet", and says what has happened since.'
    )
    yield Facts([("Hash of the last step logged", submission.decisions[-1].event_hash)])
    yield Note("Certification and sign-off are steps on that site, not digital signatures.")


def _perils(result: Result) -> Table:
    rows = [
        (
            facts.peril.title,
            _treatment(result, facts),
            "Yes" if facts.peril in result.blank.edition.in_rcat else "No",
            _dollars(result.charge(facts.peril)),
        )
        for facts in result.perils.values()
    ]
    return Table("", ("Peril", "Basis", "In Rcat", "Charge"), rows, numeric=(3,))


def _treatment(result: Result, facts: PerilFacts) -> str:
    if facts.has_losses:
        basis = {"Y": "OEP", "N": "AEP"}.get(str(result.values.get(facts.lines.basis)))
        exempt = "an exemption is also marked" if facts.exempt else ""
        return "; ".join(filter(None, ["Modeled", basis, ", ".join(facts.models), exempt]))
    if facts.no_exposure:
        return "No exposure"
    if facts.exemptions:
        return f"Exempt under {join(result.blank.cells[mark].place for mark in facts.exemptions)}"
    return "Not answered"


def _cut(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[: length - 1]}…"


def _dollars(amount: int | None) -> str:
    return "unknown" if amount is None else f"${amount:,}"


def moment(at: datetime) -> str:
    at = at.astimezone(UTC)
    return f"{at:%B} {at.day}, {at:%Y at %H:%M} UTC"

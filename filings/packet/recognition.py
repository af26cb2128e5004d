"""Whether a file is, byte for byte, a packet that this site issued."""

from dataclasses import dataclass

from companies.models import User
from filings import rights
from filings.models import Action
from filings.packet.document import moment
from filings.packet.issuing import STATUS_AFTER
from filings.packet.models import Packet
from filings.verification import filing_record_problems, version_problems

NOT_ISSUED = (
    "This site did not issue this file. It may come from another site or from the command line, "
    "or it was changed after it was issued. Saving it again from a PDF editor is such a change."
)


@dataclass(frozen=True)
class Issued:
    packet: Packet
    # What is wrong with the record behind it.
    problems: list[str]

    @property
    def is_of_a_version(self) -> bool:
        return self.packet.version is not None

    @property
    def verdict(self) -> str:
        if self.problems:
            return "This site has this file on record, but that record has been altered."
        if self.is_of_a_version:
            return "This site issued this packet, and it has not been changed."
        return "This site made this packet of a draft. It is not a submitted filing."

    def may_be_described_to(self, user: User) -> bool:
        filing = self.packet.filing
        if not self.is_of_a_version:
            return rights.is_staff_of(user, filing)
        return rights.visible_filings(user).filter(pk=filing.pk).exists()

    def facts(self) -> list[tuple[str, str]]:
        packet, version = self.packet, self.packet.version
        facts = [("Filing", str(packet.filing))]
        if packet.file:
            facts.append(("Made", moment(packet.file.created)))
        if version is None or self.problems:
            return facts
        steps = version.decisions()
        shown = [step for step in steps if step.number <= packet.last_event]
        since = [f"{Action(step.kind).label} on {moment(step.at)}." for step in steps[len(shown) :]]
        if (latest := packet.filing.latest_version) and latest != version:
            since.append(f"Superseded by version {latest.number}.")
        return [
            *facts,
            ("Version", str(version.number)),
            ("Version's SHA-256", version.sha256),
            ("Status in the packet", STATUS_AFTER[Action(shown[-1].kind)]),
            ("Since then", " ".join(since) or "Nothing has changed."),
        ]


def recognize(sha256: str) -> Issued | None:
    packets = Packet.objects.select_related("filing__company", "version", "file").order_by("pk")
    if (packet := packets.filter(file__sha256=sha256).first()) is None:
        return None
    problems = filing_record_problems(packet.filing)
    if packet.version:
        problems += version_problems(packet.version)
    return Issued(packet, list(dict.fromkeys(problems)))

"""Making a packet in the background, once for each thing that it could show."""

import logging

from django.db import transaction

from core.errors import Refused
from core.events import Event, canonical_hash, canonical_json, plain_json, record
from core.files import StoredFile, store
from core.jobs import Job, start_job
from core.pdf import EmbeddedFile, PdfUnavailableError, pdf_available, render_pdf
from filings.editing import locked
from filings.models import Action, Version
from filings.packet.appendices import embedded_name
from filings.packet.document import Decision, Submission, packet_html
from filings.packet.models import PACKET_ISSUED, Packet
from filings.snapshot import Snapshot
from filings.verification import version_problems
from filings.viewing import Viewing
from rbccalc.documents import WRITERS, FilingDocument

logger = logging.getLogger(__name__)

DAMAGED = (
    "This version's record no longer matches its hashes, so no packet was made. "
    "Ask the site's administrator to run rbcweb verify."
)
STATUS_AFTER = {
    Action.SUBMITTED: "Submitted",
    Action.WITHDRAWN: "Withdrawn",
    Action.RETURNED: "Returned for correction",
    Action.SIGNED_OFF: "Signed off",
    Action.AMENDED: "Signed off, then reopened for amendment",
    Action.REFILING_REQUIRED: "Refiling required",
}
_USUAL_PAGES = 20


def find_packet(viewing: Viewing) -> Packet | None:
    """The packet, made or not, for just what this person is looking at."""
    packets = viewing.filing.packets.select_related("file", "job")
    packet = packets.filter(key=_key(viewing)[0]).first()
    if packet and packet.file and not packet.file.is_intact():
        logger.error("Stored file %s, a packet, is damaged or missing", packet.file_id)
        packets.filter(pk=packet.pk).update(key=None)
        return None
    return packet


def request_packet(viewing: Viewing) -> Packet:
    """`file` is the PDF, or None while `job` makes it. A job that failed is tried again."""
    packet = find_packet(viewing)
    if packet and (packet.file or (packet.job and packet.job.is_active)):
        return packet
    if not pdf_available():
        raise PdfUnavailableError
    key, last_event = _key(viewing)
    draft = None if viewing.version else plain_json(viewing.snapshot.to_content())
    with transaction.atomic():
        packet, _ = Packet.objects.select_for_update().get_or_create(
            filing=viewing.filing,
            key=key,
            defaults={"version": viewing.version, "last_event": last_event, "draft": draft},
        )
        if packet.job is None:
            packet.job = start_job(make_packet, title="Making the packet", packet_id=packet.pk)
            packet.save(update_fields=["job"])
        elif packet.job.can_retry:
            packet.job.retry()
    packet.refresh_from_db()
    return packet


def make_packet(job: Job, packet_id: int) -> None:
    packet = Packet.objects.select_related("filing", "version").get(pk=packet_id)
    if packet.file_id:
        return
    job.report(0.05, "Gathering the filing")
    if version := packet.version:
        if version_problems(version):
            raise Refused(DAMAGED)
        snapshot, embedded = version.snapshot, _embedded(version)
        steps = [step for step in version.decisions() if step.number <= packet.last_event]
        html = packet_html(snapshot, Submission(version.receipt, [*map(_decision, steps)]))
    else:
        snapshot, embedded = Snapshot.from_content(packet.draft or {}, ""), []
        html = packet_html(snapshot)

    def on_page(number: int) -> None:
        # The number of pages is known only at the end.
        done = 1 - 0.2 ** (number / _USUAL_PAGES)
        job.report(0.1 + 0.8 * done, f"Laying out page {number}")

    pdf = render_pdf(html, archival=version is not None, embedded=embedded, on_page=on_page)
    job.report(0.95, "Saving the packet")
    which = f"v{version.number}" if version else "draft"
    name = f"rcat-{snapshot.company.code}-{snapshot.year}-{which}.pdf"
    _issue(packet, store(name, pdf, "application/pdf"))


def _key(viewing: Viewing) -> tuple[str, int]:
    """A hash of all that the packet shows, and the number of the last decision in it."""
    if viewing.version is None:
        return canonical_hash(viewing.snapshot.to_content()), 0
    if not (steps := viewing.version.decisions()):
        raise Refused(DAMAGED)
    return canonical_hash([viewing.version.sha256, steps[-1].hash]), steps[-1].number


def _decision(event: Event) -> Decision:
    action = Action(event.kind)
    comment = event.data.get("comment", "")
    return Decision(
        action.label, STATUS_AFTER[action], event.actor_label, event.at, comment, event.hash
    )


def _embedded(version: Version) -> list[EmbeddedFile]:
    snapshot = version.snapshot
    company = snapshot.company
    document = FilingDocument(snapshot.year, company.code, company.name, snapshot.result.entered)
    return [
        EmbeddedFile("filing.json", WRITERS["json"](document), "The filing document", "Source"),
        EmbeddedFile("version.json", canonical_json(version.content), "The frozen version", "Data"),
        *(
            EmbeddedFile(
                embedded_name(number, attachment["name"]),
                StoredFile.objects.get(pk=attachment["file"]).read(),
                f"Attached to {attachment['address']}",
            )
            for number, attachment in enumerate(snapshot.attachments, start=1)
        ),
    ]


def _issue(packet: Packet, file: StoredFile) -> None:
    """Of two runs of one job, the first to finish issues the packet."""
    with locked(packet.filing):
        if Packet.objects.filter(pk=packet.pk, file=None).update(file=file, draft=None):
            record(
                packet.filing.chain,
                PACKET_ISSUED,
                None,
                packet=packet.pk,
                file_sha256=file.sha256,
                of_version=packet.version.sha256 if packet.version else None,
                last_event=packet.last_event,
            )

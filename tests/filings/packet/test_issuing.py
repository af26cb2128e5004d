import hashlib
import json
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from threading import Barrier

import pytest
from django.core.files.storage import default_storage
from django.db import connection

from core.jobs import Job
from core.pdf import PdfUnavailableError
from filings import lifecycle
from filings.editing import save_cells
from filings.models import Version
from filings.packet import issuing
from filings.packet.models import Packet
from filings.verification import verify_site
from rbccalc.documents import read_document
from tests.support.cells import RCAT_2026
from tests.support.database import triggers_off
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.packets import attach, packet_for, skip_layout
from tests.support.pdfs import needs_pango, pdf_text, read_pdf


@pytest.fixture
def made(monkeypatch):
    return skip_layout(monkeypatch)


@pytest.fixture
def filing(people):
    return make_submitted(people.company, people.signer)


@needs_pango
def test_a_versions_packet_is_archival_and_carries_all_that_was_filed(people, monkeypatch):
    attach(monkeypatch, ("Modèle.pdf", b"first"), ("Modèle.pdf", b"\x00second"))
    filing = make_submitted(people.company, people.signer)
    lifecycle.sign_off(filing, people.reviewer, version=1, comment="Agrees with the treaties.")
    version = filing.latest_version
    pdf = packet_for(people.reviewer, filing).file.read()

    reader, text = read_pdf(pdf), pdf_text(pdf)
    assert b'pdfaid:part="3"' in reader.root_object["/Metadata"].get_data()
    files = {file.alternative_name: file.content for file in reader.attachment_list}
    assert hashlib.sha256(files.pop("version.json")).hexdigest() == version.sha256
    assert read_document(files.pop("filing.json"), "filing.json").compute().rcat == RCAT_2026
    assert files == {
        "attachment-01-Modèle.pdf": b"first",
        "attachment-02-Modèle.pdf": b"\x00second",
    }
    assert len({file.idnum for file in reader.root_object["/AF"]}) == 4
    assert "DRAFT" not in text
    for expected in (
        version.sha256,
        version.receipt,
        "Status Signed off",
        "I am authorized to sign for this company.",
        f"Certified by {people.signer.label}",
        f"Agrees with the treaties. By {people.reviewer.label}",
        "See attachments 1 (Modèle.pdf), 2 (Modèle.pdf).",
        hashlib.sha256(b"first").hexdigest(),
    ):
        assert expected in text


def test_everyone_shares_one_stored_packet_until_a_decision(people, filing, made):
    first = packet_for(people.signer, filing)
    assert packet_for(people.reviewer, filing).file == first.file
    assert len(made) == 1
    assert "No reviewer had decided" in made[0]
    lifecycle.sign_off(filing, people.reviewer, version=1)
    assert packet_for(people.signer, filing).file != first.file
    assert people.reviewer.label in made[1]


def test_a_draft_packet_is_made_again_only_after_a_change(people, made):
    filing = make_draft(people.company, people.preparer)
    first = packet_for(people.preparer, filing)
    assert packet_for(people.signer, filing) == first
    save_cells(filing, people.preparer, {"PR027A.1.1": 20_500_001})
    packet_for(people.preparer, filing)
    assert ["20,500,001" in html for html in made] == [False, True]
    assert all('class="watermark"' in html for html in made)


def test_a_versions_packet_shows_nothing_that_came_after_it(people, filing, made):
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Check line 1.")
    save_cells(filing, people.signer, {"PR027A.1.1": 20_500_001})
    packet_for(people.signer, filing)
    people.company.name = "Renamed Mutual"
    people.company.save()
    html = packet_for(people.reviewer, filing).file.read().decode()
    assert "Check line 1." in html
    assert "20,500,001" not in html
    assert "Renamed" not in html
    submit_draft(filing, people.signer)
    assert packet_for(people.reviewer, filing, "1").file.read().decode() == html
    assert "20,500,001" in packet_for(people.reviewer, filing).file.read().decode()


def test_a_waiting_job_prints_what_was_asked_for_and_issues_once(people, made, monkeypatch):
    monkeypatch.setattr("core.jobs._enqueue", lambda job: None)
    filing = make_draft(people.company, people.signer)
    draft = packet_for(people.signer, filing)
    assert packet_for(people.preparer, filing).job == draft.job
    save_cells(filing, people.signer, {"PR027A.1.1": 20_500_001})
    submit_draft(filing, people.signer)
    submitted = packet_for(people.signer, filing)
    lifecycle.sign_off(filing, people.reviewer, version=1)
    Job.objects.update(status=Job.Status.RUNNING)
    for packet in (draft, submitted, submitted):
        issuing.make_packet(packet.job, packet.pk)
    assert len(made) == 2
    assert "20,500,001" not in made[0]
    assert "Signed off" not in made[1]
    assert verify_site().problems == []


@pytest.mark.django_db(transaction=True)
def test_people_asking_at_once_share_one_job(people, filing, made):
    askers = [people.signer, people.preparer, people.reviewer]
    together = Barrier(len(askers))

    def ask(user):
        together.wait()
        try:
            return packet_for(user, filing).job_id
        finally:
            connection.close()

    with ThreadPoolExecutor(len(askers)) as pool:
        assert len(set(pool.map(ask, askers))) == 1
    assert (len(made), filing.events().filter(kind="packet_issued").count()) == (1, 1)


def test_a_failed_job_is_tried_again(people, filing, monkeypatch):
    skip_layout(monkeypatch)
    monkeypatch.setattr(issuing, "render_pdf", lambda *args, **options: 1 / 0)
    assert packet_for(people.signer, filing).job.status == Job.Status.FAILED
    skip_layout(monkeypatch)
    assert packet_for(people.signer, filing).file
    assert Packet.objects.count() == 1


def test_no_packet_is_made_from_an_altered_version(people, filing, made):
    content = json.loads(json.dumps(filing.latest_version.content).replace("30000000", "3000000"))
    with triggers_off():
        Version.objects.update(content=content)
    packet = packet_for(people.reviewer, filing)
    assert (packet.file, packet.job.error, made) == (None, issuing.DAMAGED, [])


def test_no_packet_is_made_with_an_altered_attachment(people, made, monkeypatch):
    [file] = attach(monkeypatch, ("tower.pdf", b"as filed"))
    filing = make_submitted(people.company, people.signer)
    Path(default_storage.path(file.key)).write_bytes(b"as later")
    assert packet_for(people.reviewer, filing).job.error == issuing.DAMAGED


def test_a_damaged_stored_packet_is_made_again_and_never_served(people, filing, made):
    first = packet_for(people.signer, filing)
    Path(default_storage.path(first.file.key)).write_bytes(b"something else")
    assert packet_for(people.signer, filing).file.read() == made[0].encode()
    assert len(made) == 2


def test_without_pango_nothing_is_queued(people, filing, monkeypatch):
    monkeypatch.setattr(issuing, "pdf_available", lambda: False)
    with pytest.raises(PdfUnavailableError):
        packet_for(people.signer, filing)
    assert not Packet.objects.exists()

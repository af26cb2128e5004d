"""Each test alters the site as someone with full control of its database or disk could."""

from datetime import timedelta
from pathlib import Path

import pytest
from django.core.files.storage import default_storage
from django.utils import timezone

from core.events import canonical_hash, record
from core.files import StoredFile, store
from filings import lifecycle, verification
from filings.editing import save_cells
from filings.models import Filing
from filings.packet.models import Packet
from filings.verification import verify_site
from tests.support.cells import complete_cells
from tests.support.database import triggers_off
from tests.support.filings import make_submitted, submit_draft
from tests.support.packets import attach, packet_for, skip_layout


@pytest.fixture
def filing(people, monkeypatch):
    """Returned, corrected, submitted again and signed off, with an answer and an attachment."""
    skip_layout(monkeypatch)
    attach(monkeypatch, ("tower.pdf", b"two layers"))
    cells = complete_cells() | {"PR027A.2.1": 50_000_000}
    filing = make_submitted(people.company, people.signer, cells=cells)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Look again.")
    save_cells(filing, people.signer, {"PR027A.1.1": 20_500_001, "PR027A.1.4": None})
    submit_draft(filing, people.signer)
    packet_for(people.signer, filing)
    lifecycle.sign_off(filing, people.reviewer, version=2)
    return filing


def alter(rows, **fields):
    with triggers_off():
        assert rows.update(**fields)


def delete(rows):
    with triggers_off():
        assert rows._raw_delete(rows.db)


def name(filing):
    return f"filing {filing.pk} (99901, 2026)"


def test_an_untouched_site_passes(filing):
    report = verify_site()
    assert report.problems == []
    assert (report.checked["versions"], report.checked["stored files"]) == (2, 2)


@pytest.mark.parametrize(
    ("rehash", "fault"),
    [(False, "its content does not match its hash"), (True, "its hash is not the one that was")],
)
def test_an_altered_version(filing, rehash, fault):
    version = filing.versions.get(number=1)
    version.content["result"]["values"]["PR027A.2.2"] = 1
    sha256 = canonical_hash(version.content) if rehash else version.sha256
    alter(filing.versions.filter(number=1), content=version.content, sha256=sha256)
    [problem] = verify_site().problems
    assert problem.startswith(f"Version 1 of {name(filing)} was altered: {fault}")


@pytest.mark.parametrize("content", [[], {"a": 1.5}, "text"])
def test_a_version_replaced_by_anything_at_all(filing, content):
    alter(filing.versions.filter(number=1), content=content)
    assert f"Version 1 of {name(filing)} was altered" in verify_site().problems[0]


def test_a_backdated_version(filing):
    alter(filing.versions.filter(number=2), submitted_at=timezone.now() - timedelta(days=9))
    [problem] = verify_site().problems
    assert "its signer or its time differs" in problem


def test_a_deleted_version(filing):
    delete(filing.versions.filter(number=1))
    assert verify_site().problems == [f"Version 1 of {name(filing)} is missing."]


def test_an_altered_event(filing):
    returned = filing.events().filter(kind="returned")
    alter(returned, actor_label="Someone else")
    assert verify_site().problems == [f"{returned.get()} was altered."]


def test_an_event_of_an_impossible_shape(filing):
    alter(filing.events().filter(kind="returned"), data=[1.5])
    assert f"The record of {name(filing)} cannot be read." in verify_site().problems


def test_a_deleted_last_event_which_no_chain_can_show(filing):
    delete(filing.events().filter(kind="signed_off"))
    assert verify_site().problems == [f"The status of {name(filing)} differs from the record."]


def test_a_deleted_chain(filing):
    delete(filing.events())
    assert f"The start of {name(filing)} is missing from the record." in verify_site().problems


def test_a_chain_whose_filing_is_gone(people):
    record("filing:7", "started", people.signer)
    assert verify_site().problems == ["The filing of chain filing:7 is missing."]


@pytest.mark.parametrize("field", ["company", "receiving state", "latest version", "status"])
def test_an_altered_filing_row(filing, people, field):
    changes = {
        "company": {"company": people.other_company},
        "receiving state": {"state": people.other_state},
        "latest version": {"latest_version": filing.versions.get(number=1)},
        "status": {"status": "draft"},
    }
    Filing.objects.update(**changes[field])
    [problem] = verify_site().problems
    assert problem.startswith(f"The {field} of filing {filing.pk} ")


def test_an_altered_draft_is_named_by_cell_with_no_figure(filing):
    filing.answers["does-not-foot:PR027A"]["text"] = "Another answer."
    Filing.objects.update(
        cells=filing.cells | {"PR027A.1.4": 5, "PR027B.2.2": 7}, answers=filing.answers
    )
    assert verify_site().problems == [
        f"The draft of {name(filing)} differs from the record at PR027A.1.4 and PR027B.2.2.",
        f"The answer to does-not-foot:PR027A in {name(filing)} differs from the record.",
    ]


def test_an_altered_and_a_missing_stored_file(filing):
    attachment, packet = StoredFile.objects.order_by("pk")
    Path(default_storage.path(attachment.key)).write_bytes(b"six layers")
    Path(default_storage.path(packet.key)).unlink()
    altered, missing = verify_site().problems
    assert "tower.pdf" in altered and altered.endswith("was altered.")
    assert "rcat-99901-2026-v2.pdf" in missing and missing.endswith("is missing.")


def test_an_attachment_swapped_along_with_its_row(filing):
    other = store("other.pdf", b"six layers")
    alter(StoredFile.objects.filter(name="tower.pdf"), sha256=other.sha256)
    assert verify_site().problems == [
        f"Version {number} of {name(filing)}: its attachment tower.pdf is missing or was replaced."
        for number in (1, 2)
    ]


def test_a_swapped_packet(filing):
    Packet.objects.update(file=store("forged.pdf", b"forged"))
    [problem] = verify_site().problems
    assert problem == f"Packet {Packet.objects.get().pk} of {name(filing)} differs from the record."


def test_missing_triggers(db):
    with triggers_off():
        problems = verify_site().problems
    assert "The triggers that keep core_event from being changed are missing." in problems
    assert len(problems) == 3


def test_a_change_made_while_verifying_is_no_alteration(filing, people, monkeypatch):
    read, calls = verification._problems, []

    def amend_then_read(stale):
        if not calls:
            lifecycle.amend(filing, people.signer, version=2, comment="New treaty.")
        calls.append(stale)
        return read(stale)

    monkeypatch.setattr(verification, "_problems", amend_then_read)
    assert verify_site().problems == []
    assert len(calls) == 2

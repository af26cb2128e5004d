import errno
import os
from pathlib import Path

import pytest
from django.core.files.storage import default_storage

from core.files import StoredFile, download, safe_name, store, verify_files

pytestmark = pytest.mark.django_db


@pytest.mark.parametrize(
    ("name", "kept"),
    [
        ("../../etc/passwd", "passwd"),
        ("C:\\Files\\Société.pdf", "Société.pdf"),
        ('a"\r\nb\u202e.pdf', "a_b.pdf"),
        ("..", "file"),
        ("é" * 200 + ".xlsx", "é" * 72 + ".xlsx"),
    ],
)
def test_names_are_made_safe(name, kept):
    assert safe_name(name) == kept


def test_a_file_is_kept_under_its_hash():
    stored = store("a.txt", b"abc")

    assert stored.sha256.startswith("ba7816bf8f01cfea")
    with stored.local_path() as path:
        assert (path.name, path.read_bytes()) == ("a.txt", b"abc")


@pytest.mark.parametrize("name", ["a.html", "a.svg", "a.js"])
def test_a_download_is_never_run_by_the_browser(name):
    response = download(b"<script>", name)

    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")


def test_damage_is_found_and_storing_again_mends_it():
    altered, missing = store("a", b"to alter"), store("b", b"to lose")
    Path(default_storage.path(altered.key)).write_bytes(b"altered!")
    default_storage.delete(missing.key)

    assert [problem.split(") ")[1] for problem in verify_files()] == ["was altered.", "is missing."]
    store("a", b"to alter")
    assert len(verify_files()) == 1


def test_a_full_disk_leaves_no_row_and_no_part_of_a_file(monkeypatch):
    def no_room(descriptor):
        raise OSError(errno.ENOSPC, "No space")

    monkeypatch.setattr(os, "fsync", no_room)
    with pytest.raises(OSError, match="No space"):
        store("a", b"never kept")

    assert not StoredFile.objects.exists()
    assert not list(Path(default_storage.location).rglob(".partial-*"))

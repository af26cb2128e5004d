"""Uploaded and generated files, kept under the hash of their content and never changed."""

import hashlib
import io
import re
import shutil
import tempfile
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any, NamedTuple

from django.core.files import File
from django.core.files.storage import default_storage
from django.db import models
from django.http import FileResponse

BINARY = "application/octet-stream"
LONGEST_NAME = 150
LONGEST_SUFFIX = 20


class Measure(NamedTuple):
    sha256: str
    size: int


class StoredFile(models.Model):
    name = models.CharField(max_length=LONGEST_NAME)
    sha256 = models.CharField(max_length=64, db_index=True)
    size = models.PositiveBigIntegerField()
    content_type = models.CharField(max_length=150)
    created = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return self.name

    @property
    def key(self) -> str:
        """Its name in the file store."""
        return f"{self.sha256[:2]}/{self.sha256}"

    def open(self) -> File:
        return default_storage.open(self.key, "rb")

    def read(self) -> bytes:
        with self.open() as content:
            return content.read()

    def is_intact(self) -> bool:
        try:
            with self.open() as content:
                return measure(content).sha256 == self.sha256
        except FileNotFoundError:
            return False

    @contextmanager
    def local_path(self) -> Iterator[Path]:
        """A path to read from, ending in the file's own name, whichever store holds it."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, self.name)
            try:
                path.symlink_to(default_storage.path(self.key))
            except NotImplementedError:
                with self.open() as content, path.open("wb") as copy:
                    shutil.copyfileobj(content, copy)
            yield path


def safe_name(name: str) -> str:
    """A file name with no folders, control or direction characters, and of modest length."""
    last_part = re.split(r"[/\\]", name)[-1]
    visible = "".join(c for c in last_part if not unicodedata.category(c).startswith("C"))
    cleaned = re.sub(r'[<>:"|?*]', "_", visible).strip(". ") or "file"
    if len(cleaned.encode()) <= LONGEST_NAME:
        return cleaned
    suffix = Path(cleaned).suffix.encode()[:LONGEST_SUFFIX]
    return (cleaned.encode()[: LONGEST_NAME - len(suffix)] + suffix).decode(errors="ignore")


def store(name: str, content: bytes | IO[bytes] | File, content_type: str = BINARY) -> StoredFile:
    """Keep bytes or a seekable binary file. The content is durable before the row exists."""
    source = File(io.BytesIO(content) if isinstance(content, bytes) else content)
    sha256, size = measure(source)
    if not re.fullmatch(r"[\w.+-]{1,70}/[\w.+-]{1,79}", content_type or "", re.ASCII):
        content_type = BINARY
    stored = StoredFile(name=safe_name(name), sha256=sha256, size=size, content_type=content_type)
    # Written even if the key exists, so that a damaged copy is never taken on trust.
    source.seek(0)
    default_storage.save(stored.key, source)
    stored.save()
    return stored


def measure(content: File) -> Measure:
    digest, size = hashlib.sha256(), 0
    for chunk in content.chunks(1 << 20):
        digest.update(chunk)
        size += len(chunk)
    return Measure(digest.hexdigest(), size)


def download(content: StoredFile | bytes, name: str | None = None) -> FileResponse:
    """A response that browsers save and never display. The name's suffix sets the type."""
    body: Any
    if isinstance(content, StoredFile):
        body, name = content.open(), name or content.name
    else:
        body = io.BytesIO(content)
    response = FileResponse(body, as_attachment=True, filename=safe_name(name or ""))
    # A page could otherwise load an uploaded script or stylesheet from this origin.
    if re.search(r"script|html|css|svg|/xml", response["Content-Type"]):
        response["Content-Type"] = BINARY
    response["X-Content-Type-Options"] = "nosniff"
    response["Cache-Control"] = "no-store"
    return response


def verify_files() -> list[str]:
    """Name every stored file that is missing or no longer matches its hash."""
    problems = []
    found: dict[str, Measure | None] = {}
    for stored in StoredFile.objects.order_by("pk").iterator():
        if stored.key not in found:
            try:
                with stored.open() as content:
                    found[stored.key] = measure(content)
            except FileNotFoundError:
                found[stored.key] = None
        if found[stored.key] != (stored.sha256, stored.size):
            fault = "is missing" if found[stored.key] is None else "was altered"
            problems.append(f"Stored file {stored.pk} ({stored.name}, {stored.key}) {fault}.")
    return problems

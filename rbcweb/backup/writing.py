"""Making a backup of a site that is in use."""

import hashlib
import os
import tempfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any
from zipfile import ZIP_DEFLATED, ZipFile

from django.conf import settings
from django.core.files.storage import default_storage
from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from core.files import StoredFile
from core.storage import sync_folder
from rbcweb.backup import tables
from rbcweb.backup.archive import MANIFEST, Manifest, Table, file_member, table_member
from rbcweb.schema import refuse_later_release, schema_lock

# Open sign-ins are credentials. The task queue is refilled from the jobs and the outbox.
LEFT_EMPTY = ("django_session", "django_tasks_database_dbtaskresult")


def write_backup(path: Path) -> Manifest:
    with _whole_or_absent(path) as output, ZipFile(output, "w", ZIP_DEFLATED) as archive:
        with schema_lock(), _one_moment():
            manifest = _write_tables(archive)
            hashes = StoredFile.objects.order_by("sha256").values_list("sha256", flat=True)
            wanted = list(hashes.distinct())
        # A file is stored before its row and never changed, so it can be copied afterwards.
        for sha256 in wanted:
            _write_file(archive, manifest, StoredFile(sha256=sha256))
        archive.writestr(MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


@contextmanager
def _whole_or_absent(path: Path) -> Iterator[IO[bytes]]:
    descriptor, draft = tempfile.mkstemp(dir=path.parent, prefix=".partial-")
    try:
        with os.fdopen(descriptor, "wb") as output:
            yield output
            output.flush()
            os.fsync(output.fileno())
        Path(draft).replace(path)
        sync_folder(path.parent)
    finally:
        Path(draft).unlink(missing_ok=True)


@contextmanager
def _one_moment() -> Iterator[None]:
    """Every read inside sees the database as the first one did, and holds up no writer."""
    if connection.vendor == "postgresql":
        with transaction.atomic(), connection.cursor() as cursor:
            cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY")
            yield
    else:
        # Not atomic(), which on this site begins by taking the write lock.
        with connection.cursor() as cursor:
            cursor.execute("BEGIN DEFERRED")
            try:
                yield
            finally:
                cursor.execute("ROLLBACK")


def _write_tables(archive: ZipFile) -> Manifest:
    loader = MigrationLoader(connection)
    refuse_later_release(loader)
    applied = sorted(loader.applied_migrations)
    made = timezone.now()
    written = {
        name: _write_table(archive, name, model)
        for name, model in tables.models_after(loader, applied).items()
    }
    return Manifest(
        release=version("rbcweb"), made=made, demo=settings.DEMO, migrations=applied, tables=written
    )


def _write_table(archive: ZipFile, name: str, model: Any) -> Table:
    lines = () if name in LEFT_EMPTY else tables.read_rows(model)
    rows, sha256 = _write_member(archive, table_member(name), lines)
    columns = list(tables.fields_of(model))
    return Table(columns=columns, rows=rows, sha256=sha256, last_id=tables.last_id(model))


def _write_file(archive: ZipFile, manifest: Manifest, stored: StoredFile) -> None:
    """One lost file must not keep the rest of a site from being backed up."""
    try:
        content = default_storage.open(stored.key, "rb")
    except FileNotFoundError:
        manifest.problems.append(f"Stored file {stored.key} was missing from the site.")
        return
    with content:
        _, sha256 = _write_member(archive, file_member(stored.key), content.chunks(1 << 20))
    manifest.files[stored.key] = sha256
    if sha256 != stored.sha256:
        manifest.problems.append(f"Stored file {stored.key} had been altered on the site.")


def _write_member(archive: ZipFile, member: str, pieces: Iterable[bytes]) -> tuple[int, str]:
    """How many pieces there were, and the hash of them all."""
    count, digest = 0, hashlib.sha256()
    with archive.open(member, "w", force_zip64=True) as output:
        for piece in pieces:
            output.write(piece)
            digest.update(piece)
            count += 1
    return count, digest.hexdigest()

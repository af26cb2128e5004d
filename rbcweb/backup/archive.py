"""The archive: a zip of `manifest.json`, `tables/NAME.jsonl` and `files/KEY`.

Every later release must read this layout. A change to it needs a new FORMAT beside this one.
"""

import hashlib
import json
import lzma
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from pathlib import Path
from typing import Annotated
from zipfile import BadZipFile, ZipFile

from pydantic import BaseModel, StringConstraints, ValidationError

from rbccalc.errors import InputError

FORMAT = 1
MANIFEST = "manifest.json"
LATER_RELEASE = (
    "was made by a later release of rbcweb. Restore it with that release or a newer one."
)
# The last two are how zipfile reports a header that claims encryption or an unknown method.
_UNREADABLE = (
    BadZipFile,
    EOFError,
    KeyError,
    ValueError,
    lzma.LZMAError,
    zlib.error,
    OSError,
    NotImplementedError,
    RuntimeError,
)

FileKey = Annotated[str, StringConstraints(pattern=r"^[0-9a-f]{2}/[0-9a-f]{64}$")]


class Table(BaseModel):
    columns: list[str]
    rows: int
    sha256: str
    # The highest id ever given out, so that a deleted row's id is not given out again.
    last_id: int | None


class Manifest(BaseModel):
    format: int = FORMAT
    release: str
    made: datetime
    demo: bool
    migrations: list[tuple[str, str]]
    tables: dict[str, Table]
    # The hash of each file as it was copied.
    files: dict[FileKey, str] = {}
    # Files that were already missing or altered on the site.
    problems: list[str] = []

    def summary(self) -> str:
        rows = sum(table.rows for table in self.tables.values())
        return f"rows {rows:,}, stored files {len(self.files):,}"


def table_member(table: str) -> str:
    return f"tables/{table}.jsonl"


def file_member(key: str) -> str:
    return f"files/{key}"


@contextmanager
def open_checked(path: Path) -> Iterator[tuple[ZipFile, Manifest]]:
    """Open a backup, having read all of it and found it whole."""
    with path.open("rb") as content:
        try:
            archive = ZipFile(content)
        except _UNREADABLE:
            raise InputError(
                f"{path.name} is not a backup made by `rbcweb backup`, or it was cut short."
            ) from None
        manifest = _read_manifest(archive, path.name)
        hashes = {table_member(name): table.sha256 for name, table in manifest.tables.items()}
        hashes |= {file_member(key): sha256 for key, sha256 in manifest.files.items()}
        for member, sha256 in hashes.items():
            if _hash_of(archive, member) != sha256:
                raise _damaged(path.name, member)
        yield archive, manifest


def _read_manifest(archive: ZipFile, name: str) -> Manifest:
    if MANIFEST not in archive.namelist():
        raise InputError(f"{name} is not a backup made by `rbcweb backup`: it has no {MANIFEST}.")
    try:
        fields = json.loads(archive.read(MANIFEST))
        if fields["format"] <= FORMAT:
            return Manifest.model_validate(fields)
    except (*_UNREADABLE, TypeError, ValidationError):
        raise _damaged(name, MANIFEST) from None
    raise InputError(f"{name} {LATER_RELEASE}")


def _hash_of(archive: ZipFile, member: str) -> str | None:
    digest = hashlib.sha256()
    try:
        with archive.open(member) as content:
            while chunk := content.read(1 << 20):
                digest.update(chunk)
    except _UNREADABLE:
        return None
    return digest.hexdigest()


def _damaged(name: str, member: str) -> InputError:
    return InputError(f"{name} is damaged: {member} is missing or altered. Nothing was restored.")

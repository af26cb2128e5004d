"""Supporting files, as attachments and as evidence: taken in, listed and given back."""

from collections.abc import Iterable
from typing import Any

from django.core.files import File
from django.http import FileResponse, Http404

from core.files import StoredFile, download, safe_name, store
from rbccalc.errors import InputError

MOST_MEGABYTES = 25
MOST_BYTES = MOST_MEGABYTES * 2**20

Listed = dict[str, Any]


def store_upload(upload: File) -> StoredFile:
    name = safe_name(upload.name or "")
    if not upload.size:
        raise InputError(f"{name} is empty. Choose the file again.")
    if upload.size > MOST_BYTES:
        raise InputError(f"{name} is over the limit of {MOST_MEGABYTES} MB. Compress or split it.")
    return store(name, upload, getattr(upload, "content_type", ""))


def listed(file: StoredFile) -> Listed:
    return {"name": file.name, "size": file.size, "sha256": file.sha256, "file": file.pk}


def download_from(files: Iterable[Listed], file_id: int) -> FileResponse:
    """`files` are those that the person may see. Any other id answers 404."""
    if all(each["file"] != file_id for each in files):
        raise Http404
    return download(StoredFile.objects.get(pk=file_id))

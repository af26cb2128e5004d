"""Attaching files to a draft's answers, and taking them off."""

from django.core.files import File

from attestations.models import Attachment
from attestations.uploads import Listed, listed, store_upload
from companies.models import User
from core.events import Event
from core.files import StoredFile
from filings.editing import editing, log_change
from filings.models import Filing
from filings.rights import require_staff
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Cell, Page, Questions

PART = "attachments"
ATTACHED = "attachment_added"
DETACHED = "attachment_removed"
# The packet embeds them all, so their number bounds its size.
MOST_ON_A_QUESTION = 10


def cells_taking_files(page: Page) -> list[Cell]:
    return [
        question.cell
        for section in page.sections
        if isinstance(section, Questions)
        for question in section.questions
        if question.takes_attachments and question.cell
    ]


def attachments_of(filing: Filing) -> list[Listed]:
    rows = Attachment.objects.filter(filing=filing).select_related("file")
    return [{"address": row.address, **listed(row.file)} for row in rows]


def attach(filing: Filing, actor: User, address: str, upload: File) -> None:
    require_staff(actor, filing)
    pages = blank_for(filing.year).pages.values()
    if all(cell.address != address for page in pages for cell in cells_taking_files(page)):
        raise InputError("That question takes no attachments.")
    # Stored first, so that nobody's save waits on a slow disk.
    file = store_upload(upload)
    with editing(filing, actor):
        if not add_file(filing, actor, address, file):
            raise InputError(f"{file.name} is already attached to that question.")


def detach(filing: Filing, actor: User, address: str, file_id: int) -> None:
    """Does nothing if the file is gone already, as after a double click."""
    with editing(filing, actor):
        for row in Attachment.objects.filter(filing=filing, address=address, file_id=file_id):
            remove_file(filing, actor, row)


def add_file(
    filing: Filing, actor: User, address: str, file: StoredFile, *, from_group: bool = False
) -> bool:
    """Within `editing`. False if the question has a file with this content already."""
    hashes = Attachment.objects.filter(filing=filing, address=address).values_list(
        "file__sha256", flat=True
    )
    if file.sha256 in hashes:
        return False
    if len(hashes) >= MOST_ON_A_QUESTION:
        raise InputError(
            f"A question takes at most {MOST_ON_A_QUESTION} attachments. Remove or combine some."
        )
    Attachment.objects.create(filing=filing, address=address, file=file, from_group=from_group)
    log_change(filing, actor, ATTACHED, address=address, **listed(file))
    return True


def remove_file(filing: Filing, actor: User, row: Attachment) -> None:
    """Within `editing`."""
    row.delete()
    log_change(filing, actor, DETACHED, address=row.address, **listed(row.file))


def sentence(event: Event) -> str:
    page, line = event.data["address"].split(".")
    wording = "Attached {} to {}" if event.kind == ATTACHED else "Removed {} from {}"
    return wording.format(event.data["name"], f"{page} line {line}")

"""A draft or a frozen version as a file."""

from filings.viewing import Viewing
from rbccalc.documents import WRITERS, FilingDocument
from rbccalc.documents.workbook.writing import to_workbook


def export(viewing: Viewing, suffix: str) -> tuple[bytes, str]:
    """The file's content and name."""
    snapshot, version = viewing.snapshot, viewing.version
    # A result also holds the marks that the rules imply, which the draft itself does not.
    cells = snapshot.result.entered if version else viewing.filing.cells
    company = snapshot.company
    document = FilingDocument(snapshot.year, company.code, company.name, cells)
    if version and suffix == "xlsx":
        content = to_workbook(document, as_filed=snapshot.result)
    else:
        content = WRITERS[suffix](document)
    stage = f"version-{version.number}" if version else "draft"
    return content, f"rcat-{company.code}-{snapshot.year}-{stage}.{suffix}"

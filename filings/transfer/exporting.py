"""A draft or a frozen version as a file."""

from filings.viewing import Viewing
from rbccalc.documents import WRITERS, FilingDocument


def export(viewing: Viewing, suffix: str) -> tuple[bytes, str]:
    """The file's content and name."""
    snapshot, version = viewing.snapshot, viewing.version
    # A result also holds the marks that the rules imply, which the draft itself does not.
    cells = snapshot.result.entered if version else viewing.filing.cells
    company = snapshot.company
    content = WRITERS[suffix](FilingDocument(snapshot.year, company.code, company.name, cells))
    stage = f"version-{version.number}" if version else "draft"
    return content, f"rcat-{company.code}-{snapshot.year}-{stage}.{suffix}"

"""A filing as a file: JSON, CSV, or a workbook laid out like the blank."""

from rbccalc.documents.document import FilingDocument
from rbccalc.documents.reading import read_document
from rbccalc.documents.writing import WRITERS

__all__ = ["WRITERS", "FilingDocument", "read_document"]

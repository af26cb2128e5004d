"""Reading PDFs back with pypdf, which shares no code with what wrote them."""

import io

import pytest
from pypdf import PdfReader

from core.pdf import INSTALL_ADVICE, pdf_available

needs_pango = pytest.mark.skipif(not pdf_available(), reason=INSTALL_ADVICE)


def read_pdf(content):
    return PdfReader(io.BytesIO(content))


def page_texts(content):
    return [" ".join(page.extract_text().split()) for page in read_pdf(content).pages]


def pdf_text(content):
    return " ".join(page_texts(content))

import ctypes
import gc
import logging
import socket

import pytest

from core import pdf
from core.pdf import EmbeddedFile, render_pdf
from rbccalc.errors import InputError
from tests.support.pdfs import needs_pango, pdf_text, read_pdf


@needs_pango
def test_no_file_or_url_is_read(tmp_path):
    sheet = tmp_path / "sheet.css"
    sheet.write_text("p::after { content: 'from disk' }")
    with socket.create_server(("127.0.0.1", 0)) as server:
        server.setblocking(False)
        made = render_pdf(
            f'<link rel="stylesheet" href="{sheet.as_uri()}">'
            f'<link rel="attachment" href="{sheet.as_uri()}">'
            f'<p>Only this</p><img src="http://127.0.0.1:{server.getsockname()[1]}/a.png">'
        )
        with pytest.raises(BlockingIOError):
            server.accept()
    assert pdf_text(made) == "Only this"
    assert not read_pdf(made).attachments


@needs_pango
def test_an_archival_pdf_carries_its_files_and_reports_its_pages():
    pages = []
    made = render_pdf(
        '<p>One</p><p style="break-before: page">Two</p>',
        archival=True,
        embedded=[EmbeddedFile("b.json", b"{}"), EmbeddedFile("a.bin", b"\x00\xff")],
        on_page=pages.append,
    )
    reader = read_pdf(made)
    assert list(reader.attachments.items()) == [("a.bin", [b"\x00\xff"]), ("b.json", [b"{}"])]
    assert b'pdfaid:part="3"' in reader.root_object["/Metadata"].get_data()
    assert pages == [1, 2]
    assert gc.isenabled()


@needs_pango
def test_a_character_without_a_font_prints_as_its_code_and_is_not_logged(caplog):
    with caplog.at_level(logging.DEBUG):
        made = render_pdf("<p>Núñez Жук \U0010fffd</p>")
    assert pdf_text(made) == "Núñez Жук [U+10FFFD]"
    assert not [record for record in caplog.records if record.name.startswith("weasyprint")]


@needs_pango
def test_a_direction_override_cannot_reverse_a_figure():
    assert pdf_text(render_pdf("<p>Net \u202e123</p>")) == "Net 123"


def test_without_pango_it_says_what_to_install(monkeypatch):
    def missing(name):
        raise OSError(f"cannot load library {name}")

    monkeypatch.setattr(ctypes, "CDLL", missing)
    monkeypatch.setattr(pdf, "import_module", missing)
    assert not pdf.pdf_available.__wrapped__()
    with pytest.raises(InputError, match="apt-get install libpango"):
        render_pdf("<p>x</p>")

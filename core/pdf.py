"""HTML to PDF. WeasyPrint is imported on first use, and may read no URL and no local file."""

import ctypes
import gc
import io
import logging
import re
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache
from importlib import import_module
from importlib.resources import files
from pathlib import Path
from types import ModuleType
from typing import Any

from django.template import Context, Engine

from rbccalc.errors import InputError

INSTALL_ADVICE = (
    "PDFs need the Pango text library, which is not installed on this machine. On Debian or Ubuntu"
    " run: apt-get install libpango-1.0-0 libpangoft2-1.0-0 libharfbuzz-subset0 fonts-dejavu-core."
    " On macOS run: brew install pango. Then start rbcweb again."
)
_PANGO_NAMES = ("libpangoft2-1.0.so.0", "libpangoft2-1.0.dylib", "libpangoft2-1.0-0.dll")
# With the two direction overrides, after which 123 could print as 321.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\u202d\u202e\ud800-\udfff]")
_MISSING_GLYPH = re.compile(r"\.notdef glyph .*U\+([0-9A-F]+)", re.DOTALL)
# Pango's font map, the loggers and the collector's switch are shared by the whole process.
_ONE_AT_A_TIME = threading.Lock()


class PdfUnavailableError(InputError):
    def __init__(self, problems: str = INSTALL_ADVICE) -> None:
        super().__init__(problems)


@dataclass(frozen=True)
class EmbeddedFile:
    """`relationship` is PDF/A-3's: Source, Data, Supplement or Unspecified."""

    name: str
    content: bytes
    description: str = ""
    relationship: str = "Supplement"


@cache
def pdf_available() -> bool:
    """Whether PDFs can be made here. Where Pango is in its usual place, this imports nothing."""
    for name in _PANGO_NAMES:
        try:
            ctypes.CDLL(name)
        except OSError:
            continue
        return True
    try:
        _weasyprint()
    except PdfUnavailableError:
        return False
    return True


def render_print_template(name: str, context: Mapping[str, Any]) -> str:
    """Fills a template for print. Needs no settings, so only Django's built-in tags are there."""
    return _engine().get_template(name).render(Context(dict(context), use_l10n=False, use_tz=False))


def render_pdf(
    html: str,
    *,
    archival: bool = False,
    embedded: Sequence[EmbeddedFile] = (),
    on_page: Callable[[int], None] | None = None,
) -> bytes:
    """`archival` makes PDF/A-3b. `on_page` is told each page's number as it is laid out.

    A character that no installed font has is printed as its code, [U+6771], not as an empty box.
    """
    html = _UNPRINTABLE.sub(" ", html)
    with _ONE_AT_A_TIME, _collector_paused():
        weasyprint = _weasyprint()
        with _listening(on_page) as listener:
            pdf = _write(weasyprint, html, archival, embedded)
            if listener.missing:
                codes = {code: f"[U+{code:04X}]" for code in listener.missing}
                pdf = _write(weasyprint, html.translate(codes), archival, embedded)
    return pdf


def _weasyprint() -> ModuleType:
    try:
        # Without Pango it prints its own advice before it raises.
        with redirect_stdout(io.StringIO()):
            return import_module("weasyprint")
    except OSError as error:
        raise PdfUnavailableError from error


def _write(
    weasyprint: ModuleType, html: str, archival: bool, embedded: Sequence[EmbeddedFile]
) -> bytes:
    fetcher = weasyprint.URLFetcher(allowed_protocols={"data"})
    now = datetime.now(UTC)
    attachments = [
        weasyprint.Attachment(
            file_obj=io.BytesIO(file.content),
            name=file.name,
            description=file.description,
            relationship=file.relationship,
            created=now,
            modified=now,
            url_fetcher=fetcher,
        )
        # A PDF's table of names has to be in order, and WeasyPrint keeps the order given.
        for file in sorted(embedded, key=lambda file: file.name.encode(errors="ignore"))
    ]
    return bytes(
        weasyprint.HTML(string=html, url_fetcher=fetcher).write_pdf(
            attachments=attachments, pdf_variant="pdf/a-3b" if archival else None
        )
    )


@cache
def _engine() -> Engine:
    packaged = Path(str(files("rbcweb"))) / "templates"
    folder = packaged if packaged.is_dir() else Path(__file__).parent.parent / "templates"
    return Engine(dirs=[str(folder)])


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Layout makes a great many objects that live to the end, so scanning them frees nothing."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


class _Listener(logging.Handler):
    """Reads progress and missing characters from WeasyPrint's log, its only report of either."""

    def __init__(self, on_page: Callable[[int], None] | None) -> None:
        super().__init__()
        self.on_page = on_page
        self.pages = 0
        self.missing: set[int] = set()

    def emit(self, record: logging.LogRecord) -> None:
        message = record.getMessage()
        if glyph := _MISSING_GLYPH.match(message):
            self.missing.add(int(glyph[1], 16))
        elif self.on_page and message.endswith(f"Creating layout - Page {self.pages + 1}"):
            self.pages += 1
            self.on_page(self.pages)


@contextmanager
def _listening(on_page: Callable[[int], None] | None) -> Iterator[_Listener]:
    """Also keeps WeasyPrint's messages, which quote the document, out of the site's log."""
    logger = logging.getLogger("weasyprint")
    listener = _Listener(on_page)
    level, propagate = logger.level, logger.propagate
    logger.setLevel(logging.INFO)
    logger.propagate = False
    logger.addHandler(listener)
    try:
        yield listener
    finally:
        logger.removeHandler(listener)
        logger.setLevel(level)
        logger.propagate = propagate

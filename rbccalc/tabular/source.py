"""A file's bytes and text: size limits, gzip, and the encodings that people save in."""

import codecs
import gzip
import io
import re
import zlib
from pathlib import Path
from typing import IO

from rbccalc.errors import InputError

Source = bytes | Path

MEGABYTE = 1024 * 1024
SMALL_FILE_BYTES = 5 * MEGABYTE
LARGE_FILE_BYTES = 1024 * MEGABYTE

_BEST_PACKING = 1032  # the most that deflate can shrink anything

# UTF-32's little-endian mark begins with UTF-16's, so it is tried first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Western text has its accents one or two at a time. Other code pages give long runs.
_FOREIGN_RUN = re.compile(r"[\xc0-\xff][\xa1-\xff]{3}|(?:[ƒ‚„†‡ˆ‰].){3}")
_SAVE_AS_UTF8 = "Save the file as UTF-8 and try again."


def load_bytes(source: Source, name: str, max_bytes: int, *, head: int | None = None) -> bytes:
    """The file's content, unpacked if it is gzip. With `head`, only that many bytes of it."""
    wanted = head or max_bytes + 1
    size = len(source) if isinstance(source, bytes) else source.stat().st_size
    if size > max_bytes:
        raise too_large(name, max_bytes)
    with io.BytesIO(source) if isinstance(source, bytes) else source.open("rb") as file:
        stream = file if file.seekable() else io.BytesIO(file.read(max_bytes + 1))
        packed = stream.read(2) == b"\x1f\x8b"
        if packed and max_bytes < _declared_size(stream) <= size * _BEST_PACKING:
            raise InputError(
                f"{too_large(name, max_bytes, unpacked=True)} Or else it is cut short."
            )
        if size and not packed:
            wanted = min(wanted, size + 1)  # Asking for the whole limit makes the read slower.
        stream.seek(0)
        try:
            data = (gzip.GzipFile(fileobj=stream) if packed else stream).read(wanted)
        except (gzip.BadGzipFile, EOFError, zlib.error):
            raise InputError(f"{name} is a damaged or incomplete gzip file.") from None
    if len(data) > max_bytes:
        raise too_large(name, max_bytes, unpacked=packed)
    if not data:
        raise InputError(f"{name} is empty.")
    return data


def _declared_size(packed: IO[bytes]) -> int:
    """A gzip file ends with its unpacked size, which can refuse it without unpacking it."""
    packed.seek(max(packed.seek(0, io.SEEK_END) - 4, 0))
    return int.from_bytes(packed.read(), "little")


def too_large(name: str, max_bytes: int, *, unpacked: bool = False) -> InputError:
    verb = "unpacks to" if unpacked else "is"
    return InputError(f"{name} {verb} more than {max_bytes / MEGABYTE:g} MB, which is the limit.")


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, by the byte-order mark or else by where the zero bytes fall."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    for start, encoding in ((1, "utf-16-le"), (0, "utf-16-be")):
        if head[start::2].count(0) > len(head) / 4 and 0 not in head[1 - start :: 2]:
            return encoding
    return None


def decode(data: bytes, name: str, *, partial: bool = False) -> str:
    """The text, with every kind of line end as a newline. `partial` data may stop mid-letter."""
    encoding = wide_encoding(data) or "utf-8"
    try:
        text = codecs.getincrementaldecoder(encoding)().decode(data, final=not partial)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise InputError(f"{name} is damaged {encoding.upper()}. {_SAVE_AS_UTF8}") from None
        text = _decode_windows(data, name, error.start)
    text = plain_newlines(text.lstrip("\ufeff").rstrip("\x1a\x00"))
    if "\x00" in text:
        line = text.count("\n", 0, text.index("\x00")) + 1
        raise InputError(f"{name}, line {line}: There is a NUL character. {_SAVE_AS_UTF8}")
    return text


def plain_newlines(text: str) -> str:
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def _decode_windows(data: bytes, name: str, first_bad_byte: int) -> str:
    if data.startswith(b"%PDF") or b"\x00" in data[:1000]:
        raise InputError(f"{name} is not a text file or a workbook. Save it as CSV or .xlsx.")
    as_utf8 = data.decode("utf-8", "replace")
    invalid = as_utf8.count("\ufffd")
    valid = len(as_utf8) - len(as_utf8.encode("ascii", "ignore")) - invalid
    text = data.decode("cp1252", "replace")
    mixed = valid >= invalid or data.startswith(codecs.BOM_UTF8)
    if mixed or "\ufffd" in text or _FOREIGN_RUN.search(text):
        line = data.count(b"\n", 0, first_bad_byte) + 1
        raise InputError(
            f"{name}, line {line}: The file's encoding is neither UTF-8 nor Windows-1252 "
            f"throughout. {_SAVE_AS_UTF8}"
        )
    return text

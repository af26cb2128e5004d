"""Log lines that say what failed and where, without anything that anyone entered."""

import logging
import re
import traceback
from typing import Any

# Invitation and password-reset addresses are credentials.
SECRET_PATH = re.compile(r"(/invitation/|/password/reset/key/)\S+")


class DiscreetFormatter(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        record.exc_text = None  # another handler may have cached the full text
        return SECRET_PATH.sub(r"\1…", super().format(record))

    def formatException(self, ei: Any) -> str:  # noqa: N802
        """Stack and type only: an exception's message often quotes the value that caused it."""
        parts: list[str] = []
        seen: set[int] = set()
        error = ei[1]
        while error is not None and id(error) not in seen:
            seen.add(id(error))
            stack = "".join(traceback.format_tb(error.__traceback__))
            parts.append(f"{stack}{type(error).__module__}.{type(error).__name__}{_code(error)}")
            error = error.__cause__ or error.__context__
        return "\nwhich led to\n".join(reversed(parts))


def _code(error: BaseException) -> str:
    for attribute in ("sqlstate", "sqlite_errorname", "smtp_code", "strerror"):
        if code := getattr(error, attribute, None):
            return f" ({code})"
    return ""

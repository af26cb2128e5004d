"""A chart with the table of its figures, as `print/figure.html` shows it."""

from collections.abc import Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString


@dataclass(frozen=True)
class Figure:
    """Each row is a heading followed by figures already formatted as text."""

    title: str
    svg: SafeString
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    note: str = ""

"""Naming several cells of one page in a message."""

from collections.abc import Iterable

from rbccalc.formula.result import Result
from rbccalc.formula.wording import join


def name_cells(result: Result, addresses: Iterable[str]) -> str:
    """For example "line 1 (columns 2 and 3) and line 6a"."""
    parts_by_line: dict[str, list[str]] = {}
    for address in addresses:
        _, line, *rest = address.split(".")
        parts = parts_by_line.setdefault(line, [])
        if rest:
            parts.append(
                rest[0] if rest[0].isdigit() else result.blank.cells[address].label.lower()
            )
    return join(_name_line(line, parts) for line, parts in parts_by_line.items())


def _name_line(line: str, parts: list[str]) -> str:
    if not parts:
        return f"line {line}"
    if not parts[0].isdigit():
        return f"line {line} ({join(parts)})"
    return f"line {line} (column{'s' if len(parts) > 1 else ''} {join(parts)})"

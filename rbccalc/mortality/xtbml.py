"""Reads XTbML, the Society of Actuaries' format for rate tables."""

import math
from dataclasses import dataclass
from xml.etree import ElementTree

from rbccalc.errors import InputError

LARGEST_FILE = 5_000_000


@dataclass(frozen=True)
class Part:
    """One <Table> element. `axes` holds "age", "duration", or an axis's own name."""

    axes: tuple[str, ...]
    rates: dict[tuple[int, ...], float]


@dataclass(frozen=True)
class TableFile:
    title: str
    content: str
    parts: tuple[Part, ...]

    def parts_by(self, *axes: str) -> list[Part]:
        return [part for part in self.parts if part.axes == axes and part.rates]


class _PlainTreeBuilder(ElementTree.TreeBuilder):
    def doctype(self, name: str, pubid: str | None, system: str | None) -> None:
        # No table needs one, and its entities could expand without limit.
        raise InputError("it has a document type declaration. Remove that line.")


def read_xtbml(content: bytes, name: str) -> TableFile:
    try:
        root = _parse(content)
        parts = tuple(_part(table) for table in root.iterfind("{*}Table"))
    except InputError as error:
        raise InputError(f"{name} cannot be read as an XTbML table: {error}") from None
    title = " ".join(root.findtext(".//{*}TableName", "").split())
    return TableFile(title[:200] or name, root.findtext(".//{*}ContentType", "").strip(), parts)


def _parse(content: bytes) -> ElementTree.Element:
    if len(content) > LARGEST_FILE:
        raise InputError(f"it is larger than {LARGEST_FILE // 10**6} MB.")
    parser = ElementTree.XMLParser(target=_PlainTreeBuilder())
    try:
        root = ElementTree.fromstring(content.lstrip(), parser)
    except InputError:
        raise
    except (ElementTree.ParseError, LookupError, ValueError) as error:
        raise InputError(f"it is not well-formed XML ({error}).") from None
    if root.tag.rpartition("}")[2] != "XTbML":
        raise InputError("its first element is not <XTbML>.")
    return root


def _part(table: ElementTree.Element) -> Part:
    if _number(table.findtext(".//{*}ScalingFactor", "").strip() or "0") != 0:
        raise InputError("its ScalingFactor is not 0. Give the rates unscaled.")
    axes = tuple(_axis_name(axis) for axis in table.iterfind(".//{*}AxisDef"))
    rates: dict[tuple[int, ...], float] = {}
    if len(axes) > 2:
        return Part(axes, rates)
    for row in table.iterfind("{*}Values/{*}Axis"):
        outer = (_position(row),) if len(axes) == 2 else ()
        for cell in row.iterfind(".//{*}Y"):
            if cell.text and cell.text.strip():
                key = (*outer, _position(cell))
                if key in rates:
                    raise InputError(f"it has two rates at {', '.join(map(str, key))}.")
                rates[key] = _number(cell.text)
    return Part(axes, rates)


def _axis_name(axis: ElementTree.Element) -> str:
    name = (axis.findtext("{*}AxisName") or axis.get("id", "")).strip().lower()
    return next((known for known in ("duration", "age") if known in name), name)


def _position(element: ElementTree.Element) -> int:
    position = _number(element.get("t", ""))
    if position != int(position) or not 0 <= position <= 9999:
        raise InputError(f"{position:g} is not an age or a duration.")
    return int(position)


def _number(text: str) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise InputError(f"'{text.strip()[:40]}' is not a number.")
    return number

"""Pages of a report as text for a terminal."""

import textwrap
from collections.abc import Iterable, Iterator

from studies.report import Block, Bullets, Chart, Notice, Page, Table, Text, Tiles

PARAGRAPH_WIDTH = 100
WIDEST_CELL = 62


def pages_as_text(pages: Iterable[Page]) -> str:
    parts = []
    for section in (section for page in pages for section in page.contents()):
        parts.append(f"{section.title}\n{'=' * len(section.title)}")
        parts += [part for block in section.blocks for part in _parts(block) if part]
    return "\n\n".join(parts)


def _parts(block: Block) -> Iterator[str]:
    match block:
        case Text() | Notice():
            yield textwrap.fill(block.text, PARAGRAPH_WIDTH)
        case Bullets():
            yield "\n".join(
                textwrap.fill(item, PARAGRAPH_WIDTH, initial_indent="- ", subsequent_indent="  ")
                for item in block.items
            )
        case Tiles():
            rows = [[tile.label, tile.cell.text, tile.note] for tile in block.tiles]
            yield _aligned(rows, [False, True, False])
        case Table():
            yield from _table(block, block.title, block.note)
        case Chart(table=Table() as table):
            yield from _table(table, block.title, block.note)


def _table(table: Table, title: str, note: str) -> Iterator[str]:
    rows = [[column.heading for column in table.columns]]
    rows += [[cell.text for cell in row] for row in table.cells().shown]
    yield f"{title}\n{_aligned(rows, [bool(each.format) for each in table.columns])}".lstrip("\n")
    yield textwrap.fill(note, PARAGRAPH_WIDTH)


def _aligned(rows: list[list[str]], to_right: list[bool]) -> str:
    widths = [min(max(map(len, column)), WIDEST_CELL) for column in zip(*rows, strict=True)]
    return "\n".join(
        "  ".join(
            text.rjust(width) if right else text.ljust(width)
            for text, width, right in zip(row, widths, to_right, strict=True)
        ).rstrip()
        for row in rows
    )

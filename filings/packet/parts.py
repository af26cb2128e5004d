"""What a packet is made of: parts, each a list of blocks ready to print."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from core.charts import Figure
from filings.packet.additions import Block, Drawing, Table
from rbccalc.formula.layout import Column

_EMPTY_LINES = re.compile(r"\n\s*\n")
_WIDE_GAP = re.compile(r"([^\S\n]{40})[^\S\n]+")
# Breaking a word takes time that grows with the square of its length.
_ENDLESS_WORD = re.compile(r"\S{1000}(?=\S)")


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Note:
    text: str


@dataclass(frozen=True)
class Box:
    """One printed value. `look` is its CSS class."""

    text: str
    look: str


@dataclass(frozen=True)
class Line:
    number: str
    caption: str
    boxes: Sequence[Box]
    reference: str = ""
    emphasis: bool = False


@dataclass(frozen=True)
class FilledGrid:
    columns: Sequence[Column]
    lines: Sequence[Line]

    @property
    def is_wide(self) -> bool:
        return len(self.columns) > 5

    @property
    def has_reference_column(self) -> bool:
        """With less room, a line's reference goes under its caption."""
        return len(self.columns) == 1 and any(line.reference for line in self.lines)


@dataclass(frozen=True)
class ShortAnswers:
    lines: Sequence[Line]


@dataclass(frozen=True)
class LongAnswer:
    """Kept out of tables, so that it can flow over pages."""

    number: str
    question: str
    answer: str
    attachments: Sequence[str] = ()

    def paragraphs(self) -> list[str]:
        """Line breaks and indents are kept, but not enough white space to fill a page."""
        text = _EMPTY_LINES.sub("\n\n", _WIDE_GAP.sub(r"\1", self.answer))
        return _ENDLESS_WORD.sub("\\g<0>\n", text).splitlines()


@dataclass(frozen=True)
class Facts:
    rows: Sequence[tuple[str, str]]


AnyBlock = Block | Heading | Note | FilledGrid | ShortAnswers | LongAnswer | Facts

_TEMPLATES = {
    Heading: "heading",
    Note: "note",
    FilledGrid: "grid",
    ShortAnswers: "short_answers",
    LongAnswer: "long_answer",
    Facts: "facts",
    Table: "table",
    Drawing: "drawing",
    Figure: "figure",
}


@dataclass
class Part:
    title: str
    blocks: Sequence[AnyBlock]
    # The page's name in the blank, such as PR027A.
    code: str = ""
    remark: str = ""
    starts_sheet: bool = True
    # What the header of each of its sheets says, if not its own code or title.
    header: str = ""

    @property
    def is_wide(self) -> bool:
        return any(isinstance(block, FilledGrid) and block.is_wide for block in self.blocks)

    def templated(self) -> Iterator[tuple[str, AnyBlock]]:
        for block in self.blocks:
            name = "paragraph" if isinstance(block, str) else _TEMPLATES[type(block)]
            yield f"filings/packet/print/{name}.html", block

"""The blank's pages, filled in. Drawn from their layout alone, so a new page needs nothing here."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from filings.packet.parts import (
    AnyBlock,
    Box,
    FilledGrid,
    Heading,
    Line,
    LongAnswer,
    Note,
    Part,
    ShortAnswers,
)
from filings.snapshot import Snapshot
from rbccalc.formula import Result
from rbccalc.formula.layout import Cell, Grid, Kind, Page, Question, Questions

SUPPLEMENTARY = "Supplementary: not a page of the NAIC's blank"
INFORMATIONAL = "For informational purposes only"
_FIGURES = (Kind.AMOUNT, Kind.RATIO)


def filled_pages(snapshot: Snapshot) -> list[Part]:
    result = snapshot.result
    parts: list[Part] = []
    waiting: Part | None = None
    for page in (result.blank.pages[page_id] for page_id in result.applicable):
        if not (blocks := list(_sections(snapshot, page))):
            continue
        remark = SUPPLEMENTARY if page.supplementary else INFORMATIONAL * page.informational
        part = Part(page.title, [page.intro, *blocks] if page.intro else blocks, page.id, remark)
        if waiting and _fills_half_a_sheet(page):
            part.starts_sheet = False
            part.header = waiting.header = f"{waiting.code}, {part.code}"
            waiting = None
        else:
            waiting = part if _fills_half_a_sheet(page) else None
        parts.append(part)
    return parts


def pages_not_applicable(result: Result) -> list[str]:
    return [
        page.id
        for page in result.blank.pages.values()
        if page.id not in result.applicable and not page.supplementary
    ]


def _fills_half_a_sheet(page: Page) -> bool:
    return page.informational and [type(section) for section in page.sections] == [Grid]


def _sections(snapshot: Snapshot, page: Page) -> Iterator[AnyBlock]:
    for section in page.sections:
        if isinstance(section, Grid):
            body = _grid(snapshot.result, section)
        else:
            body = _questions(snapshot, section, only_answered=page.supplementary)
        if body:
            if section.title:
                yield Heading(section.title)
            yield from body
            yield from map(Note, section.notes)


def _grid(result: Result, grid: Grid) -> list[AnyBlock]:
    if grid.rare and not any(cell.address in result.values for cell in grid.cells):
        return []
    lines = [
        Line(
            row.line,
            row.caption,
            [_box(result, cell) for cell in row.cells],
            row.reference,
            row.emphasis,
        )
        for row in grid.rows_in_use(result.values)
    ]
    return [FilledGrid(grid.columns, lines)] if lines else []


def _questions(snapshot: Snapshot, section: Questions, only_answered: bool) -> list[AnyBlock]:
    result = snapshot.result
    asked = [
        question
        for question in section.questions
        if not only_answered or (question.cell and question.cell.address in result.values)
    ]
    blocks: list[AnyBlock] = []
    for is_long, run in groupby(asked, key=lambda each: _has_a_long_answer(snapshot, each)):
        if is_long:
            blocks += [_long_answer(snapshot, each, each.cell) for each in run if each.cell]
        else:
            blocks.append(ShortAnswers([_short_answer(result, each) for each in run]))
    return blocks


def _has_a_long_answer(snapshot: Snapshot, question: Question) -> bool:
    cell = question.cell
    if cell is None or cell.kind is not Kind.NARRATIVE:
        return False
    attached = (attachment["address"] for attachment in snapshot.attachments)
    return cell.address in snapshot.result.values or cell.address in attached


def _long_answer(snapshot: Snapshot, question: Question, cell: Cell) -> LongAnswer:
    attached = [
        f"{number} ({attachment['name']})"
        for number, attachment in enumerate(snapshot.attachments, start=1)
        if attachment["address"] == cell.address
    ]
    return LongAnswer(question.line, question.text, snapshot.result.shown(cell.address), attached)


def _short_answer(result: Result, question: Question) -> Line:
    boxes: Sequence[Box] = [_box(result, question.cell)] if question.cell else []
    return Line(question.line, question.text, boxes)


def _box(result: Result, cell: Cell | str | None) -> Box:
    if not isinstance(cell, Cell):
        return Box(cell or "", "num")
    text = result.shown(cell.address)
    if cell.kind is Kind.MARK:
        return Box(text, "mark")
    if cell.kind is Kind.YES_NO and text:
        text = dict(cell.choices).get(text) or ("Yes" if text == "Y" else "No")
    elif cell.kind is Kind.CHOICE:
        text = dict(cell.choices).get(text, text)
    look = "num" if cell.kind in _FIGURES else "words"
    if cell.computed:
        return Box(text, f"{look} computed")
    return Box(text, look) if text else Box("blank", f"{look} blank")

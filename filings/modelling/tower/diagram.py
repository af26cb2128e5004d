"""The tower diagram that PR027INTA asks for. The site and the packet share it."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from django.utils.safestring import SafeString

from core.charts import money
from core.charts.canvas import GRID, INK, MUTED, WHITE, WIDTH, Canvas, Look, look
from core.charts.labels import text_width
from core.charts.scales import Scale, linear_scale
from filings.modelling.pages import loss_pages
from filings.modelling.sources import POOL_SHARE, details_of
from filings.modelling.tower.storage import tower_in
from filings.packet.additions import Addition, Block, Drawing, Table
from filings.snapshot import Snapshot
from rbccalc.catloss.bands import Band, event_bands
from rbccalc.catloss.narratives import cover, terms
from rbccalc.catloss.terms import PERILS
from rbccalc.catloss.tower import Tower, Treaty
from rbccalc.formula.perils import Peril
from rbccalc.formula.wording import join
from rbccalc.tabular.values import parse_ratio

MARKED_RETURN_PERIODS = (100, 250)
HOW_TO_READ = (
    "Height is one occurrence's gross loss, and width is the part of each dollar that a treaty "
    "pays, with its limits unused and any annual deductible spent. Gray is what the company keeps. "
    "A layer that follows another treaty stands at the gross loss that reaches it. An aggregate "
    "cover stands apart, against the year's total of the losses that reach it."
)

_RETAINED = "#eef1f4"
_MARK = "#a02c3c"
_TOP, _BOTTOM, _LEFT = 14, 294, 56
_LABEL_SIZE, _LABEL_ROOM = 11, 66
_AGGREGATE_ROOM = 84


@dataclass(frozen=True)
class _Box:
    left: float
    top: float
    width: float
    height: float


def treaty_table(tower: Tower) -> Table:
    rows = [
        (
            f"{number}. {treaty.name}",
            str(treaty.inuring),
            terms(treaty),
            "All" if len(treaty.perils) == len(PERILS) else _perils(treaty),
        )
        for number, treaty in enumerate(tower.in_inuring_order(), 1)
    ]
    return Table("Treaties", ("Treaty", "Inuring order", "Terms", "Perils"), rows)


def drawings(snapshot: Snapshot, tower: Tower) -> list[Drawing]:
    """One for each peril that a treaty covers and the company is exposed to."""
    perils = [
        facts.peril
        for facts in snapshot.result.perils.values()
        if tower.for_peril(facts.peril.key).treaties and not facts.no_exposure
    ]
    return [_drawing(snapshot, tower, peril) for peril in perils]


def packet_section(snapshot: Snapshot) -> Iterator[Addition]:
    tower = tower_in(snapshot)
    if tower.treaties:
        blocks: list[Block] = [treaty_table(tower), HOW_TO_READ, *drawings(snapshot, tower)]
        yield Addition("Reinsurance tower", blocks, after="PR027INTA")


def _perils(treaty: Treaty) -> str:
    return join(PERILS[peril] for peril in treaty.perils).capitalize()


def _drawing(snapshot: Snapshot, tower: Tower, peril: Peril) -> Drawing:
    page, result = loss_pages(snapshot.year)[peril.page], snapshot.result
    # The treaties apply to the whole pool, and the page holds only the company's share.
    share = details_of(snapshot.origins, page.charged.gross).get(POOL_SHARE)
    marks = {
        f"1-in-{line.return_period}": gross / float(parse_ratio(share or 1))
        for line in page.lines
        if line.return_period in MARKED_RETURN_PERIODS
        and (gross := result.amount(line.gross) or 0) > 0
    }
    note = f"The 1-in-100 and 1-in-250 losses are marked once {page.id} has them."
    if marks:
        basis = {"Y": ", largest event (OEP)", "N": ", annual total (AEP)"}
        note = (
            f"Gross losses on {page.id}{basis.get(str(result.values.get(page.basis_cell)), '')}: "
            f"{join(f'{name} ${loss:,.0f}' for name, loss in marks.items())}."
        )
        note += f" These are the whole pool's; the company's share is {share}." if share else ""
    if _widest(event_bands(tower.for_peril(peril.key))) > 1 + 1e-9:
        note += " Some treaties together pay more than 100% of a slice: check the inuring order."
    title = f"{peril.title} tower"
    return Drawing(title, draw(title, tower, peril.key, marks), note)


def draw(title: str, tower: Tower, peril: str, marks: Mapping[str, float]) -> SafeString:
    covering = tower.for_peril(peril)
    bands = [band for band in event_bands(covering) if band.width > 0]
    aggregates = [treaty for treaty in covering.in_inuring_order() if treaty.kind == "aggregate"]
    heights = [edge for band in bands for edge in (band.low, band.high) if edge < float("inf")]
    heights += [treaty.attachment + treaty.limit for treaty in aggregates]
    highest = max([*heights, *marks.values(), 0]) or 1e8
    scale = linear_scale([highest * 1.03], steps=7).between(_BOTTOM, _TOP)
    right = WIDTH - (_LABEL_ROOM if marks else 4) - (_AGGREGATE_ROOM if aggregates else 0)

    canvas = Canvas(title, _BOTTOM + 26)
    for tick in scale.ticks:
        canvas.line([(_LEFT - 4, scale(tick)), (_LEFT, scale(tick))], MUTED)
        canvas.text(_LEFT - 7, scale(tick), money(tick), anchor="end", fill=MUTED, size=_LABEL_SIZE)
    numbers = {id(treaty): number for number, treaty in enumerate(tower.in_inuring_order(), 1)}
    boxes = _column(canvas, "One occurrence", _LEFT, right, bands, scale)
    if aggregates:
        left = WIDTH - _AGGREGATE_ROOM + 4
        boxes += _column(canvas, "The year", left, WIDTH - 4, _side_by_side(aggregates), scale)
    for treaty, box in boxes:
        fill = _look(numbers[id(treaty)]).fill
        canvas.rect(box.left, box.top, box.width, box.height, fill, WHITE)
    _mark_losses(canvas, marks, scale, right)
    for treaty in covering.treaties:
        own = [box for each, box in boxes if each is treaty]
        if largest := max(own, key=lambda box: box.width * box.height, default=None):
            number = numbers[id(treaty)]
            _label(canvas, largest, number, treaty, _look(number))
    return canvas.svg()


def _look(number: int) -> Look:
    """The charts' fourth fill is a gray, which here means retained."""
    return look((0, 1, 2, 5, 4)[(number - 1) % 5])


def _column(
    canvas: Canvas, caption: str, left: float, right: float, bands: list[Band], scale: Scale
) -> list[tuple[Treaty, _Box]]:
    width = right - left
    canvas.rect(left, _TOP, width, _BOTTOM - _TOP, _RETAINED, GRID)
    canvas.text(left + width / 2, _BOTTOM + 14, caption, anchor="middle", size=_LABEL_SIZE)
    boxes, width = [], width / _widest(bands)
    for band in bands:
        top = scale(min(band.high, scale.high))
        box = _Box(left + band.left * width, top, band.width * width, scale(band.low) - top)
        boxes.append((band.treaty, box))
    return boxes


def _side_by_side(aggregates: list[Treaty]) -> list[Band]:
    """Covers that overlap in height share the column's width."""
    bands: list[Band] = []
    for treaty in aggregates:
        low, high = treaty.attachment, treaty.attachment + treaty.limit
        beside = [band.left + band.width for band in bands if band.low < high and low < band.high]
        bands.append(Band(treaty, low, high, max(beside, default=0), treaty.share))
    return bands


def _widest(bands: list[Band]) -> float:
    return max([1, *(band.left + band.width for band in bands)])


def _mark_losses(canvas: Canvas, marks: Mapping[str, float], scale: Scale, right: float) -> None:
    lowest_free = float(_BOTTOM - 8)
    for name, loss in sorted(marks.items(), key=lambda mark: mark[1]):
        across = [(_LEFT, scale(loss)), (right + 4, scale(loss))]
        canvas.line(across, WHITE, 3)
        canvas.line(across, _MARK, 1.5, "5 3")
        middle = min(max(scale(loss), _TOP + 26 * (loss < max(marks.values()))), lowest_free)
        lowest_free = middle - 26
        canvas.text(right + 7, middle - 6, name, fill=_MARK, size=_LABEL_SIZE, bold=True)
        canvas.text(right + 7, middle + 6, money(loss), fill=INK, size=_LABEL_SIZE)


def _label(canvas: Canvas, box: _Box, number: int, treaty: Treaty, style: Look) -> None:
    """As much as fits: name and cover, the name, or the number that the table explains."""
    name, room = f"{number}. {treaty.name}", box.width - 6
    lines = [name if room > 70 else str(number)]
    if box.height >= 28 and text_width(cover(treaty), _LABEL_SIZE) <= room:
        lines.append(cover(treaty))
    if box.height < 13 or box.width < 10:
        return
    middle = box.left + box.width / 2
    for index, line in enumerate(lines):
        y = box.top + box.height / 2 + 13 * (index - (len(lines) - 1) / 2)
        # A patch behind the words, since a marked loss may cross them.
        patch = min(text_width(line, _LABEL_SIZE) + 4, box.width - 2)
        canvas.rect(middle - patch / 2, y - 6.5, patch, 13, style.fill)
        canvas.text(
            middle,
            y,
            line,
            anchor="middle",
            fill=style.on_fill,
            size=_LABEL_SIZE,
            max_width=max(room, 16),
        )

"""CAPFACTORS, CAPR4 and CAPR5: what builds R4 and R5 by line of business."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from rbccalc.capital.factors import DOUBLE_COUNTING
from rbccalc.capital.lines import LINE_NAMES
from rbccalc.capital.underwriting import GROWTH_FACTORS, LOSS_RATIO_YEARS
from rbccalc.formula.capital import cells as at
from rbccalc.formula.capital.summary_page import figure
from rbccalc.formula.layout import Cell, Column, Grid, Kind, Page, Questions, Row, ask

ONE_COLUMN = (Column("1", "Amount"),)
_AMOUNTS = {"reserve": "Net loss and expense reserves", "premium": "Net written premium"}
_EXPERIENCE = {"reserve": "development", "premium": "loss ratio"}
UNCONFIRMED_OFFSETS = (
    "The Academy's report prints no investment offsets. In the sets taken from it, only those "
    "on lines 1 to 4 and 9 are confirmed by a published source."
)
COMPANY_FACTOR = "factor × (0.5 + 0.5 × C(2) ÷ C(3))"
_DISCOUNT = "× C(1) × (1 − 30% × C(4) − 15% × C(5)), at least 0"
LINE_CHARGE = {
    "reserve": f"((1 + C(6)) × investment offset − 1) {_DISCOUNT}",
    "premium": f"(C(6) × investment offset + L(20) − 1) {_DISCOUNT}",
}


def factors_page() -> Page:
    named = Questions(
        "Where the factors come from",
        (
            ask(at.SET_NAME, Kind.TEXT, "Factor set", "Which set are the factors from?"),
            ask(at.SET_SOURCE, Kind.TEXT, "Source of the factors", "What is its source?"),
        ),
    )
    factors = _by_line(
        "Factors",
        (
            "Reserve factor",
            "Reserve investment offset",
            "Premium factor",
            "Premium investment offset",
        ),
        [
            (reserve.factor, reserve.investment, premium.factor, premium.investment)
            for reserve, premium in zip(at.RESERVE.lines, at.PREMIUM.lines, strict=True)
        ],
        lambda column, address, label: Cell(
            address, Kind.RATIO, label, may_be_negative=column == 1
        ),
        (DOUBLE_COUNTING, UNCONFIRMED_OFFSETS),
    )
    when = ("three years earlier", "two years earlier", "one year earlier", "the reporting year")
    rows = [
        figure(address, f"Gross written premium, {year}")
        for address, year in zip(at.GROSS_PREMIUMS, when, strict=True)
    ]
    rule = "Mean yearly growth, each at most 40%, less 10%, at least 0"
    rows.append(figure(at.GROWTH, "Excess growth", rule, Kind.RATIO, percent=True))
    note = "A younger company leaves the earliest years blank. With none, there is no charge."
    return Page(
        id=at.FACTORS,
        title="Underwriting factors and premium growth",
        short_title="Factors and growth",
        sections=(named, factors, Grid("Premium growth", ONE_COLUMN, tuple(rows), (note,))),
        intro="These are needed only where R4 or R5 is built by line of business.",
        help=(
            "Choosing a factor set copies its figures here. They then belong to the filing, "
            "and a later change to the site's sets does not alter them.",
        ),
        supplementary=True,
        optional=True,
    )


def risk_page(cells: at.RiskCells) -> Page:
    sections = [_charges_by_line(cells), _steps(cells)]
    if cells is at.PREMIUM:
        sections.append(_loss_ratios())
    return Page(
        id=cells.page,
        title=f"{cells.risk.capitalize()} risk ({cells.name}) by line of business",
        short_title=f"{cells.name} by line",
        sections=tuple(sections),
        intro=f"This builds {cells.name} from the factors on {at.FACTORS}, in place of a typed "
        "total.",
        help=(
            "Only column 1 is needed for each line that the company writes. Leave columns 2 "
            "and 3 blank to use the factor without the company's own experience.",
            "Write a ratio or share like 1.07 or 107%.",
        ),
        supplementary=True,
        optional=True,
    )


def _by_line(
    title: str,
    captions: Sequence[str],
    addresses: Sequence[Sequence[str]],
    make_cell: Callable[[int, str, str], Cell],
    notes: tuple[str, ...] = (),
) -> Grid:
    columns = tuple(Column(str(number), caption) for number, caption in enumerate(captions, 1))
    rows = tuple(
        Row(
            row[0].split(".")[1],
            name,
            tuple(
                make_cell(number, address, f"{caption}, {name}")
                for number, (address, caption) in enumerate(zip(row, captions, strict=True), 1)
            ),
        )
        for name, row in zip(LINE_NAMES.values(), addresses, strict=True)
    )
    return Grid(title, columns, rows, notes, sparse=True)


def _charges_by_line(cells: at.RiskCells) -> Grid:
    def make_cell(column: int, address: str, label: str) -> Cell:
        return Cell(
            address,
            Kind.AMOUNT if column in (1, 7) else Kind.RATIO,
            label,
            computed=column > 5,
            may_be_negative=column in (1, 6),
            percent=column in (4, 5),
        )

    experience = _EXPERIENCE[cells.risk]
    captions = (
        _AMOUNTS[cells.risk],
        f"Company {experience}",
        f"Industry {experience}",
        "Direct loss-sensitive share",
        "Assumed loss-sensitive share",
        "Company factor",
        "Charge",
    )
    column_2 = (
        "Column 2 counts as at most 4."
        if cells is at.RESERVE
        else "Column 2 is the mean of ten years' ratios, each at most 3. Type it, or give the "
        "ten years on lines 1a to 19a."
    )
    notes = (
        column_2,
        f"Column 6 is the {COMPANY_FACTOR}.",
        f"Column 7 is {LINE_CHARGE[cells.risk]}. A negative amount counts as zero.",
    )
    addresses = [(*line.typed[:5], line.company_factor, line.charge) for line in cells.lines]
    return _by_line("Lines of business", captions, addresses, make_cell, notes)


def _steps(cells: at.RiskCells) -> Grid:
    if cells is at.RESERVE:
        extra = figure(cells.extra, "Reinsurance credit risk moved from R3, if any")
        total = "L(24) + L(25) + L(20)"
    else:
        extra = figure(cells.extra, "Underwriting expense ratio", kind=Kind.RATIO, percent=True)
        total = "L(24) + L(25)"
    growth = f"{GROWTH_FACTORS[cells.risk]} × {at.FACTORS} L(24) × L(21)"
    concentration = "0.7 + 0.3 × largest C(1) ÷ L(21)"
    rows = (
        extra,
        figure(cells.amount, f"{_AMOUNTS[cells.risk]}, all lines", "Sum of C(1)"),
        figure(cells.line_total, "Charge on all lines", "Sum of C(7)"),
        figure(cells.concentration, "Concentration factor", concentration, Kind.RATIO),
        figure(cells.after_concentration, "Charge after concentration", "L(22) × L(23)"),
        figure(cells.growth_charge, "Charge for excess growth", growth),
        figure(cells.total, f"{cells.name}, built by line", total, emphasis=True),
    )
    return Grid(f"From the lines to {cells.name}", ONE_COLUMN, rows)


def _loss_ratios() -> Grid:
    grid = _by_line(
        "Ten years of loss ratios, in place of column 2",
        [f"Year {year}" for year in range(1, LOSS_RATIO_YEARS + 1)],
        [line.loss_ratios for line in at.PREMIUM.lines],
        lambda column, address, label: Cell(address, Kind.RATIO, label),
        ("These are optional. Give all ten accident years of a line, or none.",),
    )
    return replace(grid, rare=True)

"""The report of the factor worksheet."""

from rbccalc.mortality.factor_sets import (
    CATEGORIES,
    FACTOR_SETS,
    LONGEVITY_CORRELATION,
    STABILIZATION_CREDIT,
)
from studies.mortality.reports.figures import TWO_PLACES, Data
from studies.report import MONEY, Column, Notice, Page, Report, Section, Table, Text, Tile, Tiles

BANDING = (
    "The individual total and the group total each fill the size bands in turn, and the "
    "categories share each band in proportion to their amounts. A line's charge is its amount × "
    "its factor ÷ 1,000, rounded to the dollar."
)


def worksheet_report(result: Data) -> Report:
    tiles = Tiles([Tile(each["title"], each["total"], MONEY) for each in result["sets"]])
    notices = [Notice(caveat, "info") for caveat in result["caveats"]]
    charge = Section("C-2 charge, pre-tax", [tiles, _side_by_side(result), *notices])
    bands = Section("Through the size bands", [Text(BANDING), *map(_lines, result["sets"])])
    return Report(
        [
            Page("charge", "Charge", [charge]),
            Page("bands", "By band", [bands]),
            Page("factors", "Factor sets", [_factor_sets()]),
        ]
    )


def _side_by_side(result: Data) -> Table:
    entries, sets = result["entries"], result["sets"]
    rows = [
        [label, entries[key], *(each["categories"][key] for each in sets)]
        for key, label in CATEGORIES.items()
    ]
    rows += [
        [
            f"Credit: {STABILIZATION_CREDIT:.0%} of premium stabilization reserves",
            entries["stabilization_reserves"],
            *(-each["stabilization_credit"] for each in sets),
        ],
        ["Mortality charge", "", *(each["mortality"] for each in sets)],
    ]
    note = "The credit is never more than the group charge."
    if entries["longevity"]:
        rows.append(
            ["With the longevity charge", entries["longevity"], *(e["total"] for e in sets)]
        )
        note += (
            " Mortality (M) and longevity (L) combine as √(M² + L² + 2ρML), with "
            f"ρ = {LONGEVITY_CORRELATION}."
        )
    headings = ["Amount entered", *(each["title"] for each in sets)]
    columns = [Column("Category"), *(Column(heading, MONEY) for heading in headings)]
    return Table("", columns, rows, note, total=True)


def _lines(charge: Data) -> Table:
    columns = [
        Column("Category and band"),
        Column("Net amount at risk", MONEY),
        Column("Factor", TWO_PLACES),
        Column("Charge", MONEY),
    ]
    rows = [
        [
            f"{CATEGORIES[line['category']]}: {line['band']}",
            line["nar"],
            line["factor"],
            line["charge"],
        ]
        for line in charge["lines"]
    ]
    total = ["Before the credit", "", "", charge["before_credit"]]
    return Table(charge["title"], columns, [*rows, total], total=True)


def _factor_sets() -> Section:
    tables = [
        Table(
            each.title,
            [Column("Category"), *(Column(band.label, TWO_PLACES) for band in each.bands)],
            [[label, *each.factors[key]] for key, label in CATEGORIES.items()],
            each.origin,
        )
        for each in FACTOR_SETS
    ]
    return Section("Pre-tax factors per $1,000 of net amount at risk", tables)

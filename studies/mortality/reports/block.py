"""The page that shows what a run's block holds, and how its best estimate is built up."""

from rbccalc.mortality.categories import CLASSES, PRODUCTS
from rbccalc.mortality.limits import MOST_WORKING_ROWS
from studies.mortality.reports.figures import TWO_PLACES, Data
from studies.report import COUNT, MONEY, Column, Format, Page, Section, Table, Text, Tile, Tiles

FOUR_PLACES = Format(places=4)
RATE = Format(places=4, percent=True)


def block_page(result: Data) -> Page:
    return Page("block", "The block", [_profile(result), _worked_cell(result["largest_cell"])])


def _profile(result: Data) -> Section:
    retention = result["retention"]
    tiles = [
        Tile("Policies", result["policies"], COUNT),
        Tile(
            "Cohorts",
            result["cohorts"],
            COUNT,
            f"{result['merged_cohorts']:,} once empty ones are dropped and like ones merged",
        ),
        Tile("Retention a policy", "Unlimited" if retention is None else retention, MONEY),
    ]
    if not result["standard"]:
        note = "The rest use the mortality tables"
        tiles.append(Tile("Policies with their own q", result["own_rates"], COUNT, note))
    table = Table(
        "By product, by sex and by attained age",
        [
            Column("Policies of"),
            Column("Number", COUNT),
            Column("Retained face amount", MONEY),
            Column("Net amount at risk", MONEY),
            Column("First-year deaths per 1,000", TWO_PLACES),
        ],
        [
            [row[key] for key in ("label", "policies", "retained", "nar", "rate")]
            for row in result["profile"]
        ],
        "Net amount at risk is the retained face amount less today's reserve.",
        total=True,
    )
    return Section(result["name"], [Tiles(tiles), table])


def _worked_cell(cell: Data) -> Section:
    traits = [PRODUCTS[cell["product"]].lower(), cell["sex"], f"age {cell['age']}"]
    if cell["class"]:
        traits += [CLASSES[cell["class"]].lower(), f"duration {cell['duration']}"]
    introduction = (
        "A cell is the policies that differ only in face amount. The one with the most claims is "
        f"{', '.join(traits)}. Its {cell['policies']:,} policies have a retained face amount of "
        f"${cell['retained_face']:,.0f}, and a reserve today of "
        f"{cell['years'][0]['opening_reserve']:.4%} of that. The file best-estimate.csv has these "
        f"figures for every cell, if cells × years is at most {MOST_WORKING_ROWS:,}."
    )
    columns = {
        "table_rate": Column("Table or own rate", RATE),
        "improvement": Column("Improvement", FOUR_PLACES),
        "post_level_multiple": Column("Post-level multiple", TWO_PLACES),
        "q": Column("q", RATE),
        "lapse": Column("Lapses", Format(places=2, percent=True)),
        "share_in_force": Column("In force", RATE),
        "closing_reserve": Column("Year-end reserve", RATE),
        "best_estimate_claims": Column("Claims", MONEY),
    }
    table = Table(
        "",
        [Column("Year"), *columns.values()],
        [[str(year["year"]), *(year[key] for key in columns)] for year in cell["years"]],
        "q is the product of the first three. Claims are the retained face amount × in force × q × "
        "(1 − the reserve). Next year's in force is this year's × (1 − q) × (1 − lapses). The "
        "block's best-estimate claims are the sum over its cells.",
    )
    return Section("One cell's best estimate, worked through", [Text(introduction), table])

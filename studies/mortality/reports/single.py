"""The report of one block's run."""

from core.charts import bar_chart
from rbccalc.mortality.assumptions import MIX_SECTION, SIZE_SECTION
from rbccalc.mortality.categories import RISKS
from studies.mortality.reports.basis import assumptions_page, departures, method_section
from studies.mortality.reports.block import block_page
from studies.mortality.reports.figures import (
    ATTRIBUTION_NOTE,
    TWO_PLACES,
    Data,
    attribution_table,
    distribution_chart,
    horizon_chart,
    risk_sets_table,
    two_places,
)
from studies.report import (
    CHANGE,
    FACTOR,
    MONEY,
    PERCENT,
    Block,
    Cell,
    Chart,
    Column,
    Format,
    Notice,
    Page,
    Report,
    Section,
    Table,
    Text,
    Tile,
    Tiles,
)

FINE_PERCENT = Format(places=2, percent=True)


def single_report(result: Data) -> Report:
    unused = () if result["standard"] else (SIZE_SECTION, MIX_SECTION)
    return Report(
        [
            Page("factor", "Factor", [_headline(result), _figures(result)]),
            Page(
                "explanation",
                "How it was reached",
                [
                    _steps(result),
                    _scenario(result),
                    _level_risk(result),
                    *_risk_sets(result),
                    method_section(),
                ],
            ),
            block_page(result),
            assumptions_page(result, unused),
        ]
    )


def _headline(result: Data) -> Section:
    low, high = result["interval"]
    tiles = [
        Tile(
            "Factor per $1,000, pre-tax",
            result["factor"],
            FACTOR,
            f"95% sampling interval {low:.3f} to {high:.3f}",
        ),
        Tile("Rounded to 0.05", result["rounded"], TWO_PLACES),
    ]
    if result["published"] is not None:
        tiles.append(Tile("Published", result["published"], TWO_PLACES, "On the Academy's basis"))
    amounts = [
        Tile("Net amount at risk", result["nar"], MONEY, f"{result['policies']:,} policies"),
        Tile("Capital need", result["capital"], MONEY, "After tax"),
    ]
    if result["equivalent_increase"] is not None:
        note = "Alone, in every year, it gives the same factor"
        amounts.append(
            Tile("Equivalent mortality rise", result["equivalent_increase"], PERCENT, note)
        )
    blocks = [*departures(result), Tiles(tiles), Tiles(amounts)]
    if result["outside_tables"]:
        blocks.append(
            Notice(
                f"{result['outside_tables']:,} policies are younger or older than their mortality "
                "table, and use its nearest age. Give them a q, or bring a table that covers them."
            )
        )
    return Section(f"{result['name']}, {result['years']}-year projection", blocks)


def _figures(result: Data) -> Section:
    blocks: list[Block] = [
        distribution_chart(result["distribution"]),
        horizon_chart(result["horizons"]),
    ]
    if risks := result["attribution"]:
        title = "Attribution by risk"
        parts = {RISKS[risk["risk"]]: risk["contribution"] for risk in risks}
        svg = bar_chart(title, parts, value_format=two_places)
        table = attribution_table("", result["factor"], risks)
        blocks.append(Chart(title, svg, table, ATTRIBUTION_NOTE))
    return Section("What lies behind it", blocks)


def _steps(result: Data) -> Section:
    given, scenario = result["assumptions"], result["scenario"]
    low, high = scenario["interval_ranks"]
    introduction = (
        f"The {given['scenarios']} scenarios are ranked by the capital that each needs. The "
        f"{given['percentile']} safety level is rank {scenario['rank']:,}, which is scenario "
        f"{scenario['number']:,} of seed {given['seed']}. Its figures are below. Ranks "
        f"{low:,} and {high:,} give the sampling interval: 95 times in 100 they enclose the "
        "factor that endless scenarios would give. The "
        f"{given['load']} load alone covers the claims of {result['load_percentile']:.0%} of the "
        "scenarios over the whole projection."
    )
    rows: list[list[str | Cell]] = [
        ["(1) Greatest running total in that scenario, at least 0", Cell(result["capital"], MONEY)],
        ["(2) Net amount at risk today", Cell(result["nar"], MONEY)],
        ["(3) After-tax factor: 1,000 × (1) ÷ (2)", Cell(result["factor_after_tax"], FACTOR)],
        [f"(4) Pre-tax factor: (3) ÷ (1 − {given['tax']})", Cell(result["factor"], FACTOR)],
    ]
    table = Table("", [Column("Step"), Column("Amount", MONEY)], rows, total=True)
    return Section("From the scenarios to the factor", [Text(introduction), table])


def _scenario(result: Data) -> Section:
    scenario, given = result["scenario"], result["assumptions"]

    def by_year(title: str, columns: dict[str, Column], note: str) -> Table:
        rows = [[str(year["year"]), *(year[key] for key in columns)] for year in scenario["years"]]
        return Table(title, [Column("Year"), *columns.values()], rows, note)

    losses = by_year(
        "Its losses",
        {
            "expected_claims": Column("Best-estimate claims", MONEY),
            "covered_claims": Column(f"With the {given['load']} load", MONEY),
            "claims": Column("Its claims", MONEY),
            "loss": Column("Loss", MONEY),
            "loss_after_tax": Column("After tax", MONEY),
            "discount_factor": Column("Discount factor", Format(places=4)),
            "accumulated": Column("Running total", MONEY),
        },
        "Claims are net of the reserves that they release. A loss is its claims less the loaded "
        "claims, and a negative one is a gain. Each year adds its after-tax loss × its discount "
        f"factor to the running total. The discount rate is {given['discount']} × "
        f"(1 − {given['tax']}).",
    )
    events = by_year(
        "What happened in it",
        {
            "level": Column("Level error", CHANGE),
            "trend": Column("Trend's effect", CHANGE),
            "sustained": Column("Sustained rise", CHANGE),
            "pandemic": Column("Pandemic deaths per 1,000", TWO_PLACES),
            "terrorism": Column("Terrorism deaths per 1,000", TWO_PLACES),
        },
        "Trend's effect on mortality is averaged over the block. The rest of the gap from the "
        "best estimate is chance in who dies. Scenarios of nearly the same rank can have quite "
        "different causes: the attribution says which risks matter overall.",
    )
    return Section("The scenario at the safety level", [losses, events])


def _level_risk(result: Data) -> Section:
    level, given = result["level_risk"], result["assumptions"]
    study = given["study_years"]
    rows: list[list[str | float | Cell]] = [
        ["q, the first year's mortality rate", Cell(level["mean_rate"], Format(4, percent=True))],
        [f"Sampling: √(q(1 − q) ÷ ({result['policies']:,} × {study})) ÷ q", level["sampling"]],
        [f"Natural volatility: {given['natural_volatility']} ÷ √{study}", level["natural"]],
        ["Together: the root of their summed squares", level["combined"]],
    ]
    note = "" if "level" in result["risks"] else "Level risk is switched off in this run."
    table = Table("", [Column("Part"), Column("Value", FINE_PERCENT)], rows, note, total=True)
    return Section("The level error's standard deviation", [table])


def _risk_sets(result: Data) -> list[Section]:
    if not result["risk_sets"]:
        return []
    return [Section("Behind the attribution", [risk_sets_table({"Factor": result["risk_sets"]})])]

"""The report of the exhibits: ours beside the Academy's."""

from collections.abc import Callable, Sequence

from core.charts import column_chart
from rbccalc.mortality.categories import BLOCKS, RISKS, SIZES
from rbccalc.mortality.published import CATEGORY_NAMES, FACTORS
from studies.mortality.reports.basis import assumptions_page, departures, method_section
from studies.mortality.reports.figures import (
    ATTRIBUTION_NOTE,
    PER_THOUSAND,
    TWO_PLACES,
    WHOLE_PERCENT,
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
    Link,
    Page,
    Report,
    Section,
    Table,
    Text,
    Tile,
    Tiles,
)

WHOLE_CHANGE = Format(percent=True, signed=True)
IN_SAMPLE = (
    "The report does not print its in-force mix. The durations, and how product depends on age "
    "and face amount, were chosen while looking at the published table, so this fit is in-sample. "
    "No multiplier is applied to match it."
)


# The address at which one block, size and horizon can be run by itself.
RunUrl = Callable[[str, str, int], str]


def exhibits_report(result: Data, run_url: RunUrl | None = None) -> Report:
    charts = [distribution_chart(result["distribution"]), horizon_chart(result["horizons"])]
    pages = [
        Page("factors", "Factors", [_factors(result, run_url)]),
        Page("against-2020", "Against 2020", [_against_2020(result)]),
        Page("increase", "Mortality increase", [_increases(result)]),
        Page(
            "losses",
            "Losses and horizon",
            [Section("The large individual block (losses over five years)", charts)],
        ),
    ]
    if result["attribution"]:
        pages.append(Page("attribution", "Attribution", _attribution(result["attribution"])))
    if result["sensitivities"]:
        pages.append(Page("sensitivities", "Sensitivities", [_sensitivities(result)]))
    pages += [Page("method", "Method", [method_section()]), assumptions_page(result, ["years"])]
    return Report(pages)


def _factors(result: Data, run_url: RunUrl | None) -> Section:
    def heading(row: Data) -> str | Link:
        label = f"{_category(row)}, {row['size']}"
        return Link(label, run_url(row["block"], row["size"], row["years"])) if run_url else label

    tiles = [
        Tile("Average miss", result["mean_miss"], PERCENT, "Unrounded, against the published"),
        Tile("Largest miss", result["worst_miss"], PERCENT),
    ]
    columns = [
        Column("Category and size"),
        Column("Rounded", TWO_PLACES),
        Column("Published", TWO_PLACES),
        Column("Unrounded", FACTOR),
        Column("Low", FACTOR),
        Column("High", FACTOR),
        Column("Miss", CHANGE),
        Column("Net amount at risk", MONEY),
    ]
    tables = [
        Table(
            BLOCKS[block],
            columns,
            [
                [
                    heading(row),
                    *(row[key] for key in ("rounded", "published", "factor")),
                    *row["interval"],
                    row["miss"],
                    row["nar"],
                ]
                for row in sorted(result["factors"], key=lambda row: row["years"])
                if row["block"] == block
            ],
        )
        for block in FACTORS
    ]
    reading = (
        "The small block gives the factor for the first $500M of net amount at risk, the medium "
        "block the next $24.5B, and the large block the rest. Low and high bound the 95% sampling "
        "interval. A miss is the unrounded factor ÷ the published − 1, and the average ignores "
        "signs. To see one factor worked out, run the model on that block and horizon with the "
        "same assumptions: it gives the same figure."
    )
    blocks: list[Block] = [
        *departures(result),
        Tiles(tiles),
        *tables,
        Text(reading),
        Text(IN_SAMPLE),
    ]
    return Section("Pre-tax factors per $1,000 of net amount at risk (Table 1)", blocks)


def _category(row: Data) -> str:
    return f"{CATEGORY_NAMES[row['block'], row['years']]} ({row['years']} years)"


def _against_2020(result: Data) -> Section:
    columns = {
        "band": Column("Band"),
        "factor_2020": Column("At 2020", TWO_PLACES),
        "rounded": Column("This run", TWO_PLACES),
        "change": Column("Change", WHOLE_CHANGE),
        "published": Column("Published", TWO_PLACES),
        "published_change": Column("Published change", WHOLE_CHANGE),
    }
    grouped: dict[str, list[list[float | str]]] = {}
    for row in result["against_2020"]:
        grouped.setdefault(_category(row), []).append([row[key] for key in columns])
    tables = [Table(title, list(columns.values()), cells) for title, cells in grouped.items()]
    return Section(
        "Rounded factors against those in force at 2020 (Tables 2 and 3)",
        [*departures(result), *tables],
    )


def _increases(result: Data) -> Section:
    table = Table(
        "",
        [Column("Block"), Column("This run", PERCENT), Column("Published", WHOLE_PERCENT)],
        [
            [f"{BLOCKS[row['block']]}, {row['size']}", row["increase"], row["published"]]
            for row in result["mortality_increases"]
        ],
        "The rise in every mortality rate, in every year, that gives the five-year factor with no "
        "randomness. It includes the rise that the reserve load absorbs. The report states "
        "neither its horizon nor its method for this table.",
    )
    return Section(
        "The mortality increase equivalent to each factor (Table 4)", [*departures(result), table]
    )


def _attribution(blocks: Sequence[Data]) -> list[Section]:
    sections = []
    for kind in FACTORS:
        sizes = {SIZES[row["size"]]: row for row in blocks if row["block"] == kind}
        parts: dict[str, dict[str, float]] = {}
        for size, row in sizes.items():
            for risk in row["risks"]:
                parts.setdefault(RISKS[risk["risk"]], {})[size] = risk["contribution"]
        title = f"{BLOCKS[kind]}: each risk's part of the factor"
        svg = column_chart(title, parts, stacked=True, y_label=PER_THOUSAND, y_format=two_places)
        rows: list[list[str | float]] = [[risk, *each.values()] for risk, each in parts.items()]
        summary = Table(
            "",
            [Column("Risk"), *(Column(size, FACTOR) for size in sizes)],
            [*rows, ["All", *(row["factor"] for row in sizes.values())]],
            total=True,
        )
        details = [
            attribution_table(f"{size} {kind} block", row["factor"], row["risks"])
            for size, row in sizes.items()
        ]
        details.append(risk_sets_table({size: row["risk_sets"] for size, row in sizes.items()}))
        chart = Chart(title, svg, summary, ATTRIBUTION_NOTE)
        sections.append(Section(f"{BLOCKS[kind]}, five years", [chart, *details]))
    return sections


def _sensitivities(result: Data) -> Section:
    introduction = Text(
        "Each is the large individual block over five years unless it says otherwise. A row for "
        "one age, product, sex, class or face amount fills the whole block from that slice of the "
        "mix. The report rounds each figure by itself, so its differences do not always match "
        "its factors. For the seeds it prints only a fluctuation, which has no sign."
    )
    tables = [_sensitivity(table) for table in result["sensitivities"]]
    return Section("Sensitivities 1 to 14", [*departures(result), introduction, *tables])


def _sensitivity(table: Data) -> Table:
    places = 3 if any(_has_three_places(row["published"]) for row in table["rows"]) else 2
    columns = {
        "label": Column("Case"),
        "factor": Column("Factor", FACTOR),
        "published": Column("Published", Format(places)),
        "difference": Column("Difference", Format(3, signed=True)),
        "published_difference": Column("Published difference", Format(places)),
    }
    if heading := table["further_heading"]:
        columns["further"] = Column(heading, PERCENT)
        columns["published_further"] = Column("As published", WHOLE_PERCENT)
    rows = [[row[key] for key in columns] for row in table["rows"]]
    for cells, row in zip(rows, table["rows"], strict=True):
        if _has_three_places(row["published_further"]):
            cells[-1] = Cell(cells[-1], PERCENT)
    return Table(f"{table['number']}. {table['title']}", list(columns.values()), rows)


def _has_three_places(figure: float | None) -> bool:
    return figure is not None and figure != round(figure, 2)

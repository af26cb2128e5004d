"""The three charts, each with its table."""

from collections.abc import Mapping, Sequence
from typing import Any

from core.charts import histogram, line_chart
from rbccalc.figures import short_percent
from rbccalc.mortality.categories import RISKS
from studies.report import FACTOR, PERCENT, Chart, Column, Format, Table

Data = Mapping[str, Any]

TWO_PLACES = Format(places=2)
WHOLE_PERCENT = Format(percent=True)
PER_THOUSAND = "Pre-tax, per $1,000 at risk"
ATTRIBUTION_NOTE = (
    "A risk's part is what it adds to the factor, averaged over every order in which the risks "
    "could be added (its Shapley value), so the parts add up to the factor."
)


def two_places(number: float) -> str:
    return f"{number:.2f}"


def distribution_chart(losses: Data) -> Chart:
    title = "Loss distribution"
    svg = histogram(
        title,
        losses["edges"],
        losses["counts"],
        marks={f"{short_percent(losses['percentile'])} level": losses["factor"]},
        x_label="Greatest accumulated loss per $1,000 at risk",
        y_label="Scenarios",
    )
    rows = [[short_percent(level), factor] for level, factor in losses["percentiles"]]
    table = Table(
        "",
        [Column("Safety level"), Column("Factor", FACTOR)],
        [*rows, ["Worst scenario", losses["worst"]]],
    )
    note = (
        f"Of {losses['scenarios']:,} scenarios, {losses['no_loss']:,} never run a deficiency and "
        f"{losses['beyond']:,} lie beyond the right edge. Neither is drawn."
    )
    return Chart(title, svg, table, note)


def horizon_chart(horizons: Sequence[Data]) -> Chart:
    title = "Factor by projection years"
    ours = {row["years"]: row["factor"] for row in horizons}
    printed = {row["years"]: row["published"] for row in horizons if row["published"]}
    svg = line_chart(
        title,
        {"This run": ours} | ({"Published": printed} if printed else {}),
        x_label="Projection years",
        y_label=PER_THOUSAND,
        y_format=two_places,
    )
    columns = [Column("Years"), *(Column(name, FACTOR) for name in ("Factor", "Low", "High"))]
    rows = [
        [str(row["years"]), row["factor"], *row["interval"]]
        + ([printed.get(row["years"])] if printed else [])
        for row in horizons
    ]
    table = Table("", columns + ([Column("Published", TWO_PLACES)] if printed else []), rows)
    return Chart(title, svg, table, "Low and high bound the 95% sampling interval.")


def risk_sets_table(runs: Mapping[str, Sequence[Data]]) -> Table:
    """One column for each named run."""
    rows = [
        [
            ", ".join(alike[0]["risks"]).capitalize() or "None",
            *(each["factor"] for each in alike),
        ]
        for alike in zip(*runs.values(), strict=True)
    ]
    return Table(
        "The factor under each set of risks",
        [Column("Risks switched on"), *(Column(name, FACTOR) for name in runs)],
        rows,
        "Each keeps the whole reserve load and the same seed. The parts come from these figures.",
    )


def attribution_table(title: str, factor: float, risks: Sequence[Data]) -> Table:
    columns = [
        Column("Risk"),
        Column("Part", FACTOR),
        Column("Share", PERCENT),
        Column("Factor with it alone", FACTOR),
        Column("Factor without it", FACTOR),
    ]
    rows = [
        [RISKS[risk["risk"]], risk["contribution"], risk["share"], risk["alone"], risk["without"]]
        for risk in risks
    ]
    return Table(
        title, columns, [*rows, ["All", factor, 1 if factor else None, "", ""]], total=True
    )

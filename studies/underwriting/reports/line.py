"""One line's page: how each of its two factors came about."""

from itertools import pairwise

from core.charts import histogram
from rbccalc.capital.factors import Risk
from rbccalc.underwriting.options import FACTOR_NAMES, RISKS
from studies.models import Run
from studies.report import (
    COUNT,
    FACTOR,
    PERCENT,
    YEAR,
    Block,
    Chart,
    Column,
    Format,
    Link,
    Links,
    Notice,
    Section,
    Table,
    Text,
    Tile,
    Tiles,
)
from studies.underwriting.reports.common import (
    RATIO_NAMES,
    RISK_TITLES,
    VOLUME_NAMES,
    Result,
    percentile_name,
    points_file,
)

_POINTS: dict[Risk, str] = {
    "premium": "A point is one accident year of one company or pool: its losses at the latest "
    "evaluation, over its net earned premium.",
    "reserve": "A point is one year-end of one company or pool: how far incurred losses for that "
    "and earlier accident years have moved since, over the reserve then held.",
}
_AMOUNTS: dict[Risk, str] = {"premium": "Losses", "reserve": "Movement"}


def line_sections(run: Run, line: str) -> list[Section]:
    download = Link("Download this line's points", run.file_url(points_file(line)))
    sections = [Section("", [*_defects(run.result, line), Links([download])])]
    for risk in RISKS:
        found = run.result["lines"][line][risk]
        blocks: list[Block] = [Text(_POINTS[risk]), _removals(risk, found)]
        if found["spread"]:
            blocks = [
                _tiles(run.result, risk, found),
                *blocks,
                *_derivation(run.result, risk, found),
                _distribution(run.result, risk, found),
            ]
        else:
            blocks.insert(0, Notice("There is no factor, because no point is left."))
        sections.append(Section(RISK_TITLES[risk], blocks))
    return sections


def _defects(result: Result, line: str) -> list[Block]:
    counts = [
        f"{each['name'].lower()} ({each['by_line'][line]:,})"
        for each in result["defects"]
        if line in each["by_line"]
    ]
    return [Notice(f"Defects in this line's data: {', '.join(counts)}.")] if counts else []


def _tiles(result: Result, risk: Risk, found: Result) -> Tiles:
    spread, bootstrap = found["spread"], result["bootstrap"]
    label = f"{bootstrap['confidence']:.0%} interval"
    if spread["interval"]:
        how = f"From {bootstrap['draws']:,} resamples of whole companies"
        interval = Tile(label, "{:.3f} to {:.3f}".format(*spread["interval"]), note=how)
    else:
        interval = Tile(label, None, note=f"It needs {bootstrap['fewest']} companies or more")
    covered = "Share kept whose ratio is at or under the factor"
    return Tiles(
        [
            Tile(FACTOR_NAMES[risk], found["value"], FACTOR, percentile_name(result).capitalize()),
            interval,
            Tile("Points kept", found["points"], COUNT, f"Companies or pools: {spread['books']:,}"),
            Tile(
                f"{VOLUME_NAMES[risk].title()} covered", spread["volume_covered"], PERCENT, covered
            ),
        ]
    )


def _removals(risk: Risk, found: Result) -> Table:
    steps = [(r["name"], r["rule"], r["points"], r["volume"]) for r in found["removals"]]
    steps.append(("Kept", "", found["points"], found["volume"]))
    points, volume = sum(step[2] for step in steps), sum(step[3] for step in steps)
    steps.insert(0, ("All points", "", points, volume))
    columns = [
        Column("Filter"),
        Column("Drops a point when"),
        Column("Points", COUNT),
        Column(f"{VOLUME_NAMES[risk].title()} ($000s)", COUNT),
        Column("Share", PERCENT),
    ]
    return Table(
        "What each filter removed",
        columns,
        [(*step, step[3] / volume if volume else None) for step in steps],
        "A point is counted under the first filter that it fails. A book is one company, or one "
        f"pool, in this line. The share is of {VOLUME_NAMES[risk]}, with negatives taken as 0.",
        total=True,
    )


def _derivation(result: Result, risk: Risk, found: Result) -> list[Block]:
    spread, count = found["spread"], found["points"]
    rank, weight = spread["neighbours"][0]["rank"], spread["weight"]
    between = f"{weight * 100:.6g}% of the way from rank {rank:,} to rank {rank + 1:,}"
    note = (
        f"With the ratios in rising order, {percentile_name(result)} falls at 1 + "
        f"{result['safety_level']:g} × ({count:,} − 1) = {rank + weight:,.10g}. The factor is "
        f"{between if weight else 'the ratio at that rank'}: {found['value']:.5f}. "
        "Excel's PERCENTILE.INC gives the same from the download's Ratio used column."
    )
    columns = [
        Column("Company or pool"),
        Column("Year", YEAR),
        Column("Rank", COUNT),
        Column(f"{_AMOUNTS[risk]} ($000s)", COUNT),
        Column(f"{VOLUME_NAMES[risk].title()} ($000s)", COUNT),
        Column("Ratio used", Format(places=5)),
    ]
    rows = [
        (
            f"{point['name']} ({point['code']})" if point["name"] else point["code"],
            *(point[key] for key in ("year", "rank", "amount", "size", "used")),
        )
        for point in spread["neighbours"][: 2 if weight else 1]
    ]
    return [Table("The points that set the factor", columns, rows, note)]


def _distribution(result: Result, risk: Risk, found: Result) -> Chart:
    edges, counts = found["spread"]["edges"], found["spread"]["counts"]
    title = f"Distribution of the {RATIO_NAMES[risk]}s kept"
    svg = histogram(
        title,
        edges,
        counts,
        marks={percentile_name(result).capitalize(): found["value"]},
        x_label=RATIO_NAMES[risk].capitalize(),
        y_label="Points",
        x_format=lambda ratio: f"{round(ratio, 3) + 0:g}",
    )
    bands = [f"{low:.2f} to under {high:.2f}" for low, high in pairwise(edges)]
    if len(bands) > 1:
        bands[0], bands[-1] = f"Under {edges[1]:.2f}", f"{edges[-2]:.2f} or more"
    columns = [Column(RATIO_NAMES[risk].capitalize()), Column("Points", COUNT)]
    table = Table("", columns, list(zip(bands, counts, strict=True)))
    return Chart(title, svg, table, "The two end bars include everything beyond them.")

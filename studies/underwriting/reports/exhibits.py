"""The Academy's exhibits, from the run's own data."""

from collections.abc import Mapping
from functools import partial

from rbccalc.capital.factors import Risk
from rbccalc.underwriting.options import FACTOR_NAMES, ONE_THRESHOLD_LINES, RISKS
from studies.models import Run
from studies.report import COUNT, FACTOR, PERCENT, Cell, Column, Format, Page, Section, Table, Text
from studies.underwriting.reports.common import (
    RATIO_NAMES,
    RISK_TITLES,
    VOLUME_NAMES,
    Result,
    line_link,
    percentile_name,
)
from studies.underwriting.reports.maturity import maturity_sections

_LINES_A_TABLE = 10
_VOLUMES = {risk: name.capitalize() for risk, name in VOLUME_NAMES.items()}
_RATIOS = {risk: f"{name.capitalize()}," for risk, name in RATIO_NAMES.items()}
_WEIGHTED = "All lines is the average under the summary's weights, of the lines with a figure."


def exhibit_pages(run: Run) -> list[Page]:
    pages = [
        ("filters", "Effect of each filter", _filters, True),
        ("thresholds", "Size thresholds", _thresholds, run.result["thresholds"]),
        ("age", "Age bands", _age_bands, run.result["age_bands"]),
        ("maturity", "Maturity", maturity_sections, True),
        ("averages", "Industry average ratios", _averages, True),
    ]
    return [
        Page(slug, title, partial(sections, run), "Exhibits")
        for slug, title, sections, applies in pages
        if applies
    ]


def _table(
    run: Run,
    exhibit: Result,
    shown_as: Format,
    note: str = "",
    names: Mapping[Risk, str] = FACTOR_NAMES,
) -> Table:
    """A row for each line, and then one for each of the exhibit's figures over all lines."""
    columns = [
        (f"{name} {label}".strip(), figures)
        for risk, name in names.items()
        for label, figures in exhibit[risk]
    ]
    lines = run.result["lines"]
    overall = [key for key in columns[0][1] if key not in lines]
    rows = [
        [
            line_link(run, key) if key in lines else key,
            *(
                Cell(figures.get(key), PERCENT if key in overall[1:] else shown_as)
                for _, figures in columns
            ),
        ]
        for key in (*lines, *overall)
    ]
    headings = [Column("Line"), *(Column(label, shown_as) for label, _ in columns)]
    return Table("", headings, rows, note, total=len(overall) == 1)


def _filters(run: Run) -> list[Section]:
    result = run.result
    intro = (
        "Each column of factors is a whole calibration with one setting changed and the others as "
        f"in this run, so size thresholds are worked out again. {_WEIGHTED} The table numbers are "
        "those of the Academy's report."
    )
    kept = "The share of all premium or reserves that is in the points kept."
    numbered = [(4, "Volume used", _table(run, result["volume_used"], PERCENT, kept, _VOLUMES))]
    if result["minor_line_volume"]:
        dropped = (
            "The share of all premium or reserves in points whose line is under 5%, or "
            "2.5%, of the company's premium. Here other and products liability are taken apart."
        )
        table = _table(run, result["minor_line_volume"], PERCENT, dropped, _VOLUMES)
        numbered.append((7, "Volume in minor lines", table))
    numbered += [
        (each["table"], each["title"], _table(run, each["exhibit"], FACTOR))
        for each in result["comparisons"]
    ]
    numbered.sort(key=lambda entry: (entry[0] is None, entry[0]))
    return [
        Section("", [Text(intro)]),
        *(Section(f"{title} (Table {n})" if n else title, [table]) for n, title, table in numbered),
    ]


def _thresholds(run: Run) -> list[Section]:
    intro = (
        "As in Appendix 1 of the Academy's report. A point smaller than its line's threshold for "
        "the year is dropped. The raw threshold is the chosen percentile of size among the points "
        "that pass the filters before it. Smoothing holds it between 0.9 times its lower and 1.1 "
        "times its higher raw neighbor. The first and last years take the nearest three, "
        "averaged, as their second neighbor. "
        f"{', '.join(ONE_THRESHOLD_LINES)} have one threshold for all years."
    )
    sections = [Section("", [Text(intro)])]
    for risk in RISKS:
        found = {(row["line"], row["year"]): row for row in run.result["thresholds"][risk]}
        years = sorted({year for _, year in found})
        lines = list(dict.fromkeys(line for line, _ in found))
        tables = [
            Table(
                f"{title} ($000s)",
                [Column("Year"), *(Column(line, COUNT) for line in some)],
                [
                    [str(year), *(found.get((line, year), {}).get(key) for line in some)]
                    for year in years
                ],
            )
            for key, title in (("threshold", "Thresholds used"), ("raw", "Before smoothing"))
            for start in range(0, len(lines), _LINES_A_TABLE)
            for some in [lines[start : start + _LINES_A_TABLE]]
        ]
        nothing = [Text("No point reaches the size filter.")]
        sections.append(Section(VOLUME_NAMES[risk].title(), tables or nothing))
    return sections


def _age_bands(run: Run) -> list[Section]:
    intro = (
        f"As in Appendix 3 of the Academy's report: {percentile_name(run.result)} of the ratios, "
        "by the number of accident years in which the company had premium in the line. Every "
        f"filter but age applies, with this run's size thresholds. {_WEIGHTED}"
    )
    bands = run.result["age_bands"]
    return [
        Section("", [Text(intro)]),
        *(
            Section(RISK_TITLES[risk], [_table(run, bands, FACTOR, names={risk: ""})])
            for risk in RISKS
        ),
    ]


def _averages(run: Run) -> list[Section]:
    intro = (
        "The RBC formula adjusts a factor for how a company's own ratio compares with the "
        "industry's. The Academy suggests taking the industry's from the same filtered points."
    )
    note = (
        "The mean counts each point kept once. The weighted mean counts it by its premium or "
        f"reserve. {_WEIGHTED}"
    )
    table = _table(run, run.result["industry_averages"], FACTOR, note, _RATIOS)
    return [Section("", [Text(intro), table])]

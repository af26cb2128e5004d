"""A calibration's report: the data's defects, then the factors, each line, and the exhibits."""

from functools import partial

from django.urls import reverse

from rbccalc.capital.factors import Risk, bundled_set
from rbccalc.capital.lines import LINE_NAMES
from rbccalc.underwriting.options import LIMITED_VOLUME, RISKS
from studies.models import Run
from studies.report import (
    COUNT,
    FACTOR,
    Block,
    Bullets,
    Column,
    Link,
    Links,
    Notice,
    Page,
    Report,
    Section,
    Table,
    Text,
    Value,
)
from studies.underwriting.reports.common import (
    DEFECTS_FILE,
    RATIO_NAMES,
    RISK_TITLES,
    VOLUME_NAMES,
    line_label,
    line_slug,
    percentile_name,
    points_file,
)
from studies.underwriting.reports.exhibits import exhibit_pages
from studies.underwriting.reports.line import line_sections

_WHY_THEY_DIFFER = (
    "The Academy's indicated factors come from the NAIC's database of all filers, which is not "
    "public. They are shown for comparison, and other data will not reproduce them."
)


def calibration_report(run: Run) -> Report:
    lines = [
        Page(line_slug(line), LINE_NAMES[line], partial(line_sections, run, line), "By line")
        for line in run.result["lines"]
    ]
    return Report(
        [
            Page("summary", "Summary", partial(_summary, run)),
            Page("defects", "Defects in the data", partial(_defects, run)),
            *lines,
            *exhibit_pages(run),
        ]
    )


def _summary(run: Run) -> list[Section]:
    capping = f"{reverse('studies:start', args=['capping'])}?indicated={run.pk}"
    settings = Table("", [Column("Setting"), Column("Value")], run.result["settings"])
    next_steps = [
        Link("Cap these factors and save them as a set", capping),
        Link("Download every point", run.file_url(points_file())),
    ]
    return [
        Section("First, the data", _data_warnings(run)),
        *(Section(RISK_TITLES[risk], _factors(run, risk)) for risk in RISKS),
        Section("", [Text(_WHY_THEY_DIFFER), Links(next_steps)]),
        Section("Settings", [settings]),
    ]


def _data_warnings(run: Run) -> list[Block]:
    result = run.result
    read = (
        f"{result['rows_used']:,} of {result['rows']:,} rows fall within the method and statement "
        f"year. Companies: {result['companies']:,}. {result['credit']}"
    )
    blocks: list[Block] = [Text(read.strip())]
    if defects := result["defects"]:
        gravest = defects[0]
        line, code, _, year, detail = gravest["cases"][0]
        found = (
            f"Defects found: {sum(each['count'] for each in defects):,}. None was repaired. "
            f"The gravest is in {line} {year}{f', company {code}' if code else ''}: "
            f"{gravest['name'].lower()} ({detail.lower()})."
        )
        blocks += [Notice(found), Links([Link("See the defects", run.page_url("defects"))])]
    else:
        blocks.append(Notice("No defects were found in these rows.", "info"))
    if result["limitations"]:
        blocks.append(Bullets(result["limitations"]))
    return blocks


def _factors(run: Run, risk: Risk) -> list[Block]:
    result = run.result
    published = [bundled_set(key).lines for key in ("indicated", "in-force-2016")]
    rows: list[list[Value]] = []
    empty, limited = [], []
    for line, risks in result["lines"].items():
        found = risks[risk]
        interval = (found["spread"] or {}).get("interval") or (None, None)
        rows.append(
            [
                Link(line_label(line), run.page_url(line_slug(line))),
                *(found["value"], *interval, found["points"], result["weights"][risk].get(line)),
                *(lines[line].factor(risk) for lines in published),
            ]
        )
        if found["value"] is None:
            empty.append(line)
        elif found["limited"]:
            limited.append(line)
    rows.append(["Weighted average", result["average"][risk], *[None] * 6])
    confidence = f"{result['bootstrap']['confidence']:.0%}"
    columns = [
        Column("Line"),
        Column("Factor", FACTOR),
        Column(f"{confidence} low", FACTOR),
        Column(f"{confidence} high", FACTOR),
        Column("Points kept", COUNT),
        Column("Weight ($000s)", COUNT),
        Column("Academy indicated", FACTOR),
        Column("In force 2016", FACTOR),
    ]
    note = (
        f"Each factor is {percentile_name(result)} of the {RATIO_NAMES[risk]}s kept. Low and high "
        f"are its bootstrap interval. The weight is the line's {VOLUME_NAMES[risk]} in its latest "
        "year with a point, before any filter."
    )
    blocks: list[Block] = [Table("", columns, rows, note, total=True)]
    if empty:
        cause = "Each line's page shows which filters removed them."
        blocks.append(Notice(f"No points are left for {', '.join(empty)}. {cause}"))
    if limited:
        volume = f"under ${LIMITED_VOLUME // 1000} million of {VOLUME_NAMES[risk]} was kept"
        blocks.append(Notice(f"Limited data for {', '.join(limited)}: {volume}."))
    return blocks


def _defects(run: Run) -> list[Section]:
    defects = run.result["defects"]
    if not defects:
        looked_for = "breaks in premium, gaps, negative amounts, or paid above incurred"
        return [Section("", [Text(f"The rows used have no {looked_for}.")])]
    counts = Table(
        "",
        [Column("Defect"), Column("Cases", COUNT), Column("What it means for the factors")],
        [(each["name"], each["count"], each["effect"]) for each in defects],
        "A case is one accident year of one company's line. The figures were used as given.",
    )
    download = Links([Link("Download every defect", run.file_url(DEFECTS_FILE))])
    headings = ("Line", "Company", "Name", "Accident year", "Detail ($000s)")
    sections = [Section("", [counts, download])]
    for each in defects:
        listed = f"These are the {len(each['cases'])} largest of {each['count']:,} cases."
        note = f"{listed} All are in {DEFECTS_FILE}." if each["count"] > len(each["cases"]) else ""
        columns = [Column(heading) for heading in headings]
        table = Table("", columns, each["cases"], note)
        sections.append(Section(each["name"], [table]))
    return sections

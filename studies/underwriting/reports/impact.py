"""An impact run's report: Tables 13 to 16, and each company behind them."""

from collections.abc import Sequence
from decimal import Decimal
from functools import partial

from core.charts import bar_chart, plain
from rbccalc.capital.display import ratio_text
from rbccalc.capital.factors import DOUBLE_COUNTING, FactorSet
from rbccalc.capital.levels import LEVEL_NAMES
from rbccalc.capital.lines import LINE_CODES
from rbccalc.underwriting.impact import BANDS, CHARGES, COMPANY_TYPES, change
from rbccalc.underwriting.options import FACTOR_NAMES, RISKS
from studies.models import Run
from studies.report import (
    CHANGE,
    COUNT,
    FACTOR,
    MONEY,
    PERCENT,
    Block,
    Bullets,
    Chart,
    Column,
    Notice,
    Page,
    Report,
    Section,
    Table,
    Text,
    Value,
)
from studies.underwriting.reports.common import Result, line_label, number

_TYPES = (
    "As in the Academy's Table 14. A company's type is the one with most of its premium plus "
    "reserves. " + " ".join(f"{name}: {', '.join(lines)}." for name, lines in COMPANY_TYPES.items())
)
_SIZES = (
    "As in the Academy's Table 15. Size is net written premium plus reserves. Companies are put "
    "in tenths by the middle of their rank, so a short list leaves some tenths out."
)


def impact_report(run: Run) -> Report:
    result = run.result
    return Report(
        [
            Page("summary", "Summary", partial(_summary, result)),
            Page("type", "By company type", partial(_groups, result, "by_type", _TYPES)),
            Page("size", "By company size", partial(_groups, result, "by_size", _SIZES)),
            Page("distribution", "Distribution", partial(_distribution, result)),
            Page("companies", "Each company", partial(_companies, result)),
            Page("factors", "Factor sets", partial(_factor_sets, result)),
        ]
    )


def _names(result: Result) -> list[str]:
    """The sets' names, the base first."""
    return [each["name"] for each in result["sets"]]


def _label(company: Result) -> str:
    return f"{company['name']} ({company['code']})" if company["name"] else company["code"]


def _ratio(outcome: Result) -> str | None:
    return outcome["ratio"] and ratio_text(Decimal(outcome["ratio"]))


def _level(outcome: Result) -> str:
    if outcome["level"]:
        return LEVEL_NAMES[outcome["level"]]
    return "Depends on the combined ratio" if outcome["ratio"] else "Not known"


def _summary(result: Result) -> list[Section]:
    base, *others = _names(result)
    total, left_out = result["total"], result["left_out"]
    intro: list[Block] = [
        Text(
            f"Companies measured: {total['companies']:,}, from {result['source']}. Each one's R4, "
            f"R5 and authorized control level RBC (ACL) is worked out under {base}, and under "
            "each other set, with the rest of its worksheet unchanged."
        )
    ]
    if left_out:
        intro.append(Notice(f"Companies left out: {len(left_out):,}. They are listed below."))
    if typed := [_label(company) for company in result["companies"] if company["partly_typed"]]:
        cause = "One of R4 and R5 is a typed total, which no factor set can move, for"
        intro.append(Notice(f"{cause}: {', '.join(typed)}."))
    changes = Table(
        "",
        [Column("Charge"), Column(f"Total, {base}", MONEY), *(Column(n, CHANGE) for n in others)],
        [
            [key.upper(), number(total["totals"][key][0]), *map(number, total["changes"][key])]
            for key in CHARGES
        ],
        "Each change is in the total over all the companies, as in the Academy's Table 13.",
    )
    sections = [
        Section("", intro),
        Section("Action levels that would change", _level_changes(result)),
        Section("Change in the charges", [changes]),
    ]
    if left_out:
        table = Table("", [Column("Code"), Column("Company"), Column("Reason")], left_out)
        sections.append(Section("Companies left out", [table]))
    return sections


def _level_changes(result: Result) -> list[Block]:
    base, *others = _names(result)
    rows = [
        [_label(company), name, _ratio(before), _level(before), _ratio(after), _level(after)]
        for company in result["companies"]
        for before, *afters in [company["outcomes"]]
        for name, after in zip(others, afters, strict=True)
        if after["level"] != before["level"]
    ]
    columns = [
        *(Column("Company"), Column("Factor set")),
        *(Column("Ratio before", PERCENT), Column("Level before")),
        *(Column("Ratio after", PERCENT), Column("Level after")),
    ]
    note = f"Before is under {base}. A ratio is total adjusted capital over ACL, rounded down."
    # Every company is named, on paper too.
    table = Table("", columns, rows, note, screen_rows=len(rows), print_rows=len(rows))
    unknown = sum(company["outcomes"][0]["ratio"] is None for company in result["companies"])
    blocks: list[Block] = [table] if rows else [Text("No known action level would change.")]
    if unknown:
        blocks.append(Notice(f"Companies with no adjusted capital, and so no level: {unknown:,}."))
    return blocks


def _groups(result: Result, grouping: str, about: str) -> list[Section]:
    base, *others = _names(result)
    groups = [*result[grouping], result["total"]]
    ranges = ("smallest", "largest") if grouping == "by_size" else ()
    columns = [
        Column("Group"),
        Column("Companies", COUNT),
        *(Column(end.title(), MONEY) for end in ranges),
        Column(f"Total, {base}", MONEY),
        *(Column(name, CHANGE) for name in others),
    ]

    def table(charge: str) -> Table:
        rows = [
            [
                *(group["label"], group["companies"], *(number(group[end]) for end in ranges)),
                *map(number, (group["totals"][charge][0], *group["changes"][charge])),
            ]
            for group in groups
        ]
        return Table("", columns, rows, total=True)

    return [
        Section("", [Text(about)]),
        *(Section(f"Change in {key.upper()}", [table(key)]) for key in ("acl", "r4", "r5")),
    ]


def _distribution(result: Result) -> list[Section]:
    base, *others = _names(result)
    about = f"Companies by the change in their ACL from {base}, as in the Academy's Table 16."
    blocks: list[Block] = [Text(f"{about} A band includes its lower end.")]
    for name, counts in zip(others, result["distribution"], strict=True):
        by_band = dict(zip(BANDS, counts, strict=True))
        columns = [Column("Change in ACL"), Column("Companies", COUNT)]
        table = Table("", columns, [*by_band.items(), ("Total", sum(counts))], total=True)
        blocks.append(Chart(name, bar_chart(name, by_band, value_format=plain), table))
    return [Section("", blocks)]


def _companies(result: Result) -> list[Section]:
    columns = [
        Column("Company"),
        *(Column(charge.upper(), MONEY) for charge in CHARGES),
        *(Column("Change in ACL", CHANGE), Column("RBC ratio", PERCENT), Column("Action level")),
    ]

    def row(company: Result, index: int) -> Sequence[Value]:
        base, outcome = company["outcomes"][0], company["outcomes"][index]
        return [
            *(_label(company), *(number(outcome[key]) for key in CHARGES)),
            change(Decimal(base["acl"]), Decimal(outcome["acl"])) if index else None,
            *(_ratio(outcome), _level(outcome)),
        ]

    sections = [
        Section(name, [Table("", columns, [row(each, index) for each in result["companies"]])])
        for index, name in enumerate(_names(result))
    ]
    sizes = [(_label(each), each["type"], number(each["size"])) for each in result["companies"]]
    headings = [Column("Company"), Column("Type"), Column("Premium plus reserves", MONEY)]
    sections.append(Section("Type and size", [Table("", headings, sizes)]))
    if result["versions"]:
        headings = [Column("Code"), Column("Company"), Column("Worksheet read")]
        sections.append(Section("Worksheets", [Table("", headings, result["versions"])]))
    return sections


def _factor_sets(result: Result) -> list[Section]:
    sets = [FactorSet.from_data(data) for data in result["sets"]]
    columns = [
        Column("Line"),
        *(Column(FACTOR_NAMES[risk], FACTOR) for risk in RISKS),
        *(Column(f"{risk.title()} offset", FACTOR) for risk in RISKS),
    ]
    sections = []
    if any(each.includes_catastrophes for each in sets):
        sections.append(Section("", [Notice(DOUBLE_COUNTING, "info")]))
    for each in sets:
        rows: list[list[Value]] = [
            [line_label(code), *map(line.factor, RISKS), *map(line.investment, RISKS)]
            for code in LINE_CODES
            if (line := each.lines.get(code))
        ]
        about = Bullets([text for text in (f"Source: {each.source}", each.notes) if text])
        sections.append(Section(each.name, [about, Table("", columns, rows)]))
    return sections

"""Appendix 4 from the run's own data: what each line's factor becomes once it is mature."""

from rbccalc.capital.factors import Risk
from rbccalc.underwriting.options import FACTOR_NAMES, MATURITY_FILTERS, RISKS, STATEMENT_YEARS
from studies.models import Run
from studies.report import COUNT, FACTOR, Bullets, Column, Section, Table, Text
from studies.underwriting.reports.common import (
    RISK_TITLES,
    Result,
    line_label,
    line_link,
    percentile_name,
)

# A reserve has no runoff until a year has passed.
_FIRST_MATURITY: dict[Risk, int] = {"premium": 1, "reserve": 2}


def maturity_sections(run: Run) -> list[Section]:
    result = run.result
    intro = (
        "As in Appendix 4 of the Academy's report, on the points that pass every filter but "
        "maturity. A year has maturity 1 at its own year-end."
    )
    steps = [
        f"Each triangle holds {percentile_name(result)} of one year's ratios at each maturity.",
        "An incremental factor is the mean of one column's ratios to the next, leaving out the "
        "highest and lowest where there are three or more. Cumulative factors multiply those to "
        f"maturity {STATEMENT_YEARS}. For reserves, it is 1 plus the runoff ratio that develops.",
        "Each point is multiplied by the cumulative factor for its maturity. The developed factor "
        "is the percentile of the results.",
        "The nearest filter is the one that, with no development, comes closest to it.",
    ]
    sections = [Section("", [Text(intro), Bullets(steps)])]
    sections += [Section(RISK_TITLES[risk], [_comparison(run, risk)]) for risk in RISKS]
    for line in result["lines"]:
        found = {risk: result["maturity"][risk].get(line) for risk in RISKS}
        if tables := [_triangle(risk, each) for risk, each in found.items() if each]:
            sections.append(Section(line_label(line), tables))
    return sections


def _comparison(run: Run, risk: Risk) -> Table:
    columns = [
        Column("Line"),
        Column("Least maturity", COUNT),
        Column("Developed", FACTOR),
        *(
            Column(f"{least}+ years" if least else "No filter", FACTOR)
            for least in MATURITY_FILTERS
        ),
        Column("Nearest filter", COUNT),
        Column("This run's filter", COUNT),
    ]
    used = run.result["maturity_filter"].get(risk, {})
    rows = [
        [
            line_link(run, line),
            found["least_maturity"],
            found["developed"],
            *map(dict(found["filtered"]).get, MATURITY_FILTERS),
            found["closest"],
            used.get(line, 0),
        ]
        for line in run.result["lines"]
        if (found := run.result["maturity"][risk].get(line))
    ]
    note = "A filter at or under the least maturity among a line's points changes nothing."
    return Table("", columns, rows, note)


def _triangle(risk: Risk, found: Result) -> Table:
    first = _FIRST_MATURITY[risk]
    rows = [
        *((str(year), ratios) for year, ratios in found["triangle"]),
        ("Incremental", [*found["incremental"], None]),
        ("Cumulative", [*found["cumulative"], None]),
    ]
    maturities = (Column(str(maturity), FACTOR) for maturity in range(first, STATEMENT_YEARS + 1))
    return Table(
        f"{FACTOR_NAMES[risk]} by year and maturity",
        [Column("Year"), *maturities],
        [[label, *figures[first - 1 :]] for label, figures in rows],
        total=True,
    )

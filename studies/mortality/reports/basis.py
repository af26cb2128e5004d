"""The pages that say what a run assumed and how the model works."""

from collections.abc import Collection

from rbccalc.mortality.assumptions import PARAMETERS, Assumptions
from rbccalc.mortality.categories import RISKS
from rbccalc.mortality.published import REPORT
from rbccalc.mortality.table_uses import FAMILIES, USES
from studies.mortality.reports.figures import Data
from studies.report import Block, Bullets, Column, Notice, Page, Section, Table, Text

FEW_SCENARIOS = 1000
ORIGINS = (
    f"The report is: {REPORT}. A stand-in replaces data that the report uses but does not print. "
    "An in-sample choice was made while looking at the published factors, so agreement with them "
    "is not independent evidence for it."
)
METHOD = (
    "A cohort's best-estimate rate is its table rate, times any post-level-term multiple, times "
    "improvement since the experience study.",
    "In a scenario that rate becomes: rate × (1 + level error) × exp(−trend) × (1 + sustained "
    "rise) + pandemic + terrorism, kept within 0 and 1.",
    "The level error is one normal draw a scenario. Trend is six correlated running sums of "
    "yearly normal draws, by sex and end-of-year age band, begun at the experience study.",
    "Deaths are binomial, and lapses follow them. A claim is the face amount, up to the "
    "retention, less its end-of-year reserve.",
    "A year's loss is its claims less the best-estimate claims with the reserve load.",
    "Losses are taxed, and discounted from year end at the after-tax rate. A scenario needs its "
    "greatest running total, at least 0, so a later gain never offsets an earlier loss.",
    "The capital need is that amount at the safety level. The factor is the capital need per "
    "$1,000 of today's net amount at risk, divided by (1 − the tax rate).",
)
POSSIBLY_IN_SAMPLE = (
    "Where the report leaves the method open, this is the reading that came nearest to its "
    "results, so the method too is partly in-sample. Treat these further choices as possibly "
    "in-sample: a standard block is rounded to whole policies along a running total; lapse rates "
    "are those by policies; the group table is improved for the years since the study on top of "
    "its own years; the level error's q is averaged over policies; a table's last rate carries "
    "on; the percentile is one ranked scenario, not interpolated; and the order in which a "
    "seed's random numbers are used."
)
LIMITATION = (
    "The Academy's own model is not public, and this one is rebuilt from its report. Products are "
    "modeled simply. Universal life with secondary guarantees is not modeled by itself: its "
    "factor is the whole mix projected for 20 years. The report warns that its model may not suit "
    "uses other than setting RBC factors."
)


def departures(result: Data) -> list[Block]:
    """Notices of everything that sets a run apart from the report's basis."""
    changes = [
        f"{PARAMETERS[name].label} = {result['assumptions'][name]}"
        for name in result["changed"]
        if name != "years"
    ]
    changes += [f"{USES[use]} = {title}" for use, title in result["own_tables"].items()]
    changes += [f"No {risk} risk" for risk in RISKS if risk not in result["risks"]]
    if result.get("retention_changed"):
        changes.append(f"Retention = ${result['retention']:,.0f}")
    notices: list[Block] = []
    if changes:
        notices.append(Notice(f"Changed from the standard basis: {'. '.join(changes)}.", "info"))
    if result["distribution"]["scenarios"] < FEW_SCENARIOS:
        notices.append(
            Notice(
                f"With fewer than {FEW_SCENARIOS:,} scenarios, the factor and its interval are "
                "only a rough guide."
            )
        )
    return notices


def method_section() -> Section:
    return Section("The model", [Bullets(METHOD), Text(POSSIBLY_IN_SAMPLE), Text(LIMITATION)])


def assumptions_page(result: Data, unused: Collection[str] = ()) -> Page:
    """`unused` names the sections and assumptions that this kind of run does not read."""
    standard = Assumptions().as_text()
    rows: dict[str, list[list[str]]] = {}
    for name, value in result["assumptions"].items():
        parameter = PARAMETERS[name]
        if name in unused or parameter.section in unused:
            continue
        origin, note = str(parameter.origin), parameter.note
        if name in result["changed"]:
            origin, note = "Changed", f"The standard is {standard[name]}. {note}".strip()
        rows.setdefault(parameter.section, []).append([parameter.label, value, origin, note])
    columns = [Column(name) for name in ("Assumption", "Value", "Origin", "Note")]
    tables = [Table(section, columns, section_rows) for section, section_rows in rows.items()]
    sections = [Section("Values", [Text(ORIGINS), *tables]), Section("Tables", [_tables(result)])]
    return Page("assumptions", "Assumptions", sections)


def _tables(result: Data) -> Table:
    rows = [[USES[use], title, "Your own", ""] for use, title in result["own_tables"].items()]
    for name, family in FAMILIES.items():
        if name not in result["own_tables"]:
            ids = ", ".join(map(str, family.soa_ids.values()))
            note = f"Society of Actuaries tables {ids}. {family.note}".strip()
            rows.append([family.label, family.title, str(family.origin), note])
    return Table(
        "Rate tables",
        [Column(name) for name in ("Use", "Table", "Origin", "Note")],
        rows,
        note="A table of your own replaces the published one only for the use shown."
        if result["own_tables"]
        else "",
    )

"""A capping run's report: Table 12 for the chosen cap, and Table 1 for the usual ones."""

from decimal import Decimal

from django.urls import reverse

from rbccalc.capital.factors import DOUBLE_COUNTING, Risk
from rbccalc.underwriting.options import RISKS
from studies.models import Run
from studies.report import (
    CHANGE,
    FACTOR,
    PERCENT,
    Column,
    Format,
    Link,
    Links,
    Notice,
    Page,
    Report,
    Section,
    Table,
    Text,
)
from studies.underwriting.reports.common import RISK_TITLES, Result, line_label, number

_FIGURES = {
    "current": Column("Current", FACTOR),
    "indicated": Column("Indicated", FACTOR),
    "investment": Column("Offset", FACTOR),
    "current_charge": Column("Current charge", Format(places=2, percent=True)),
    "indicated_change": Column("Indicated change", CHANGE),
    "cap": Column("Cap", PERCENT),
    "capped_change": Column("Capped change", CHANGE),
    "capped": Column("Capped factor", FACTOR),
}


def capping_report(run: Run) -> Report:
    result = run.result
    limit = f"capped at {result['cap']}" if result["cap"] else "with no cap"
    intro = (
        f"Each line's risk charge moves from {result['current']} toward {result['indicated']}, "
        f"{limit}. The cap is on the charge, not the factor. It is halved for medical professional "
        "liability and where data is limited. Under a cap, warranty copies fidelity / surety."
    )
    formulas: dict[Risk, str] = {
        "premium": f"factor × investment offset + {result['expense_ratio']} (expense ratio) − 1",
        "reserve": "(1 + factor) × investment offset − 1",
    }
    save = Link("Save as a factor set", reverse("studies:save_set", args=[run.pk]))
    cautions = [result["caution"], DOUBLE_COUNTING * result["set"]["includes_catastrophes"]]
    capped = [
        Section("", [Text(intro), *map(Notice, result["warnings"]), Links([save])]),
        *(Section(RISK_TITLES[risk], [_capped(result, risk, formulas[risk])]) for risk in RISKS),
        Section("Before you rely on these", [Notice(text, "info") for text in cautions if text]),
    ]
    about = "The same factors under each of the Academy's scenarios, as in its Table 1."
    scenarios = [
        Section("", [Text(about)]),
        *(Section(RISK_TITLES[risk], [_scenarios(result, risk)]) for risk in RISKS),
    ]
    return Report(
        [
            Page("capped", "Capped factors", [section for section in capped if section.blocks]),
            Page("scenarios", "Other caps", scenarios),
        ]
    )


def _capped(result: Result, risk: Risk, formula: str) -> Table:
    return Table(
        "",
        [Column("Line"), *_FIGURES.values(), Column("Basis")],
        [
            [
                line_label(line),
                *(number(found[risk][key]) for key in _FIGURES),
                found[risk]["basis"],
            ]
            for line, found in result["lines"].items()
        ],
        f"Charge = {formula}. A change is the new charge over the current one, less 1. A capped "
        "factor is the current one, plus or minus cap × current charge ÷ offset.",
    )


def _scenarios(result: Result, risk: Risk) -> Table:
    scenarios = result["scenarios"]
    return Table(
        "",
        [Column("Line"), *(Column(label, FACTOR) for label in ("Current", *scenarios))],
        [
            [
                line_label(line),
                Decimal(found[risk]["current"]),
                *(Decimal(lines[line][risk]) for lines in scenarios.values()),
            ]
            for line, found in result["lines"].items()
        ],
    )

"""Example runs for the demo."""

from companies.models import User
from rbccalc.tabular.writers import write_csv
from studies.forms import default_form
from studies.models import Run
from studies.runs import InputFile, start_run
from studies.study import all_studies
from studies.underwriting.catalog import CAS_RUN
from studies.underwriting.fields import UPLOAD

_MIXES = (
    ("Mutual", ("PPA", "HF", "APD")),
    ("Casualty", ("CA", "WC", "OL")),
    ("Physicians", ("MPL_CM", "MPL_OCC")),
    ("Reinsurance", ("REINS_LIAB", "REINS_PROP")),
    ("Surety", ("FS", "SL")),
)
_COMPANIES = 30


def make_demo_runs(user: User) -> list[Run]:
    """For someone with one role: the CAS calibration, a 20% capping, and an impact study.

    The calibration is left out without the `studies` extra. A worker finishes it and the impact.
    """
    studies = all_studies()
    capping = default_form(studies["capping"], user, name="The Academy's factors, capped at 20%")
    runs = [capping.start("capping"), make_demo_impact(user)]
    if studies["calibration"].available:
        runs.append(default_form(studies["calibration"], user, **CAS_RUN).start("calibration"))
    return runs


def make_demo_impact(user: User) -> Run:
    others = ["scenario-1", "scenario-2", "scenario-3", "indicated"]
    form = default_form(all_studies()["impact"], user, others=others)
    form.full_clean()
    return start_run(
        user,
        form.cleaned_data["owner"],
        "impact",
        name="The Academy's scenarios on invented companies",
        settings=form.run_settings() | {"source": UPLOAD},
        inputs=[InputFile("uploads", "companies.csv", _company_list())],
    )


def _company_list() -> bytes:
    """Invented companies of five types, from small to large, some with thin capital."""
    headings = ["company", "name", "line", "reserves", "premium", "year", "r0", "r1", "r2", "r3"]
    headings += ["rcat", "expense ratio", "total adjusted capital", "combined ratio"]
    rows = []
    for number in range(1, _COMPANIES + 1):
        kind, lines = _MIXES[number % len(_MIXES)]
        unit = 10_000 * number**2
        charges = (0, 2 * unit, 8 * unit, 2 * unit, number % 3 * 3 * unit)
        own = (2025, *charges, "27%", (75 + 25 * (number % 7)) * unit, "101%")
        rows += [
            (99100 + number, f"Demo {kind} {number}", line, 150 * unit // n, 90 * unit // n, *own)
            for n, line in enumerate(lines, 1)
        ]
    return write_csv(headings, rows)

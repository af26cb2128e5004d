"""The three studies of premium and reserve risk factors."""

from typing import Any

from studies.models import Run
from studies.study import Progress, Study
from studies.underwriting import capping, impact
from studies.underwriting.calibration_form import CalibrationForm
from studies.underwriting.reports.calibration import calibration_report
from studies.underwriting.reports.capping import capping_report
from studies.underwriting.reports.impact import impact_report

TOPIC = "Premium and reserve risk factors"
# The Academy's own data ends with the 2014 statements.
CAS_RUN = {"name": "CAS data, proposed method, 2014", "statement_year": "2014"}


def _calibrate(run: Run, progress: Progress) -> dict[str, Any]:
    from studies.underwriting.calibration_job import compute  # loads polars

    return compute(run, progress)


STUDIES = [
    Study(
        kind="calibration",
        title="Calibrate risk factors",
        summary="Derive each line's premium and reserve risk factors from Schedule P, by the "
        "methods in the American Academy of Actuaries' 2016 report.",
        topic=TOPIC,
        form=CalibrationForm,
        compute=_calibrate,
        report=calibration_report,
        one_click="Run on the CAS data",
        one_click_settings=CAS_RUN,
    ),
    Study(
        kind="capping",
        title="Cap a change of factors",
        summary="Limit how far each line's charge moves from current to indicated factors, and "
        "save the result as a factor set.",
        topic=TOPIC,
        form=capping.CappingForm,
        compute=capping.compute,
        report=capping_report,
        quick=True,
        needs_extra=False,
        actions_template="studies/underwriting/save_panel.html",
    ),
    Study(
        kind="impact",
        title="Measure the impact on companies",
        summary="Compare the reserve (R4) and premium (R5) charges and authorized control level "
        "RBC under different factor sets, and find any company whose action level would change.",
        topic=TOPIC,
        form=impact.ImpactForm,
        compute=impact.compute,
        report=impact_report,
        needs_extra=False,
    ),
]

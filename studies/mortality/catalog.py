"""The three Life C-2 studies."""

from collections.abc import Mapping
from typing import Any

from rbccalc.mortality import c2_worksheet
from studies.models import Run
from studies.mortality.forms import ExhibitsForm, SingleRunForm, WorksheetForm
from studies.mortality.jobs import OWN_BLOCK, exhibits_job, single_job
from studies.mortality.reports.exhibits import exhibits_report
from studies.mortality.reports.single import single_report
from studies.mortality.reports.worksheet import worksheet_report
from studies.study import Progress, Study

TOPIC = "Life C-2 mortality"
STEP = "Simulating scenarios"


def _run_model(run: Run, progress: Progress) -> Mapping[str, Any]:
    from rbccalc.mortality.inforce_file import in_force_csv

    progress(0, "Building the block")
    job = single_job(run.settings, run.inputs)
    result = job.compute(lambda share: progress(share, STEP))
    if run.settings["block"] != OWN_BLOCK:
        cohorts = in_force_csv(job.run.in_force)
        run.save_output("in-force.csv", cohorts, label="The block as an in-force file")
    return result


def _run_exhibits(run: Run, progress: Progress) -> Mapping[str, Any]:
    progress(0, "Building the blocks")
    return exhibits_job(run.settings, run.inputs).compute(lambda share: progress(share, STEP))


STUDIES = [
    Study(
        kind="mortality",
        title="Run the mortality model",
        summary="Simulate a standard block or your own in-force file, change any assumption, and "
        "see how its C-2 factor comes about.",
        topic=TOPIC,
        form=SingleRunForm,
        compute=_run_model,
        report=lambda run: single_report(run.result),
    ),
    Study(
        kind="mortality-exhibits",
        title="Rerun the Academy's exhibits",
        summary="The 15 factors, attribution by risk and 14 sensitivities, each beside the figure "
        "that the American Academy of Actuaries published in 2021.",
        topic=TOPIC,
        form=ExhibitsForm,
        compute=_run_exhibits,
        report=lambda run: exhibits_report(run.result),
    ),
    Study(
        kind="c2-worksheet",
        title="C-2 factor worksheet",
        summary="Turn net amounts at risk into the C-2 charge under the 2020, recommended and "
        "adopted factors, side by side.",
        topic=TOPIC,
        form=WorksheetForm,
        compute=lambda run, progress: c2_worksheet(run.settings),
        report=lambda run: worksheet_report(run.result),
        quick=True,
        needs_extra=False,
    ),
]

"""The three Life C-2 studies."""

from collections.abc import Mapping
from functools import partial
from typing import Any
from urllib.parse import urlencode

from django.urls import reverse

from rbccalc.mortality import c2_worksheet
from studies.models import Run
from studies.mortality.forms import ExhibitsForm, SingleRunForm, WorksheetForm
from studies.mortality.jobs import exhibits_job, single_job
from studies.mortality.reports.exhibits import exhibits_report
from studies.mortality.reports.single import single_report
from studies.mortality.reports.worksheet import worksheet_report
from studies.report import Report
from studies.runs import InputFile
from studies.study import Progress, Study

TOPIC = "Life C-2 mortality"
STEP = "Simulating scenarios"


def _files(run: Run, role: str) -> list[InputFile]:
    return [InputFile(role, file.name, file.read()) for file in run.inputs(role)]


def _run_model(run: Run, progress: Progress) -> Mapping[str, Any]:
    progress(0, "Building the block")
    job = single_job(run.settings, partial(_files, run))
    return job.compute(lambda share: progress(share, STEP), save=run.save_output)


def _run_exhibits(run: Run, progress: Progress) -> Mapping[str, Any]:
    progress(0, "Building the blocks")
    job = exhibits_job(run.settings, partial(_files, run))
    return job.compute(lambda share: progress(share, STEP))


def _same_basis_url(result: Mapping[str, Any], block: str, size: str, years: int) -> str:
    """The form for one block's run, filled in with the exhibits' assumptions."""
    changed = {name: result["assumptions"][name] for name in result["changed"]}
    fields = changed | {"block": block, "size": size, "years": years, "risks": result["risks"]}
    return f"{reverse('studies:start', args=['mortality'])}?{urlencode(fields, doseq=True)}"


def _exhibits_report(run: Run) -> Report:
    result = run.result
    # An address cannot carry uploaded tables, and without them the figure would differ.
    return exhibits_report(
        result, None if result["own_tables"] else partial(_same_basis_url, result)
    )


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
        report=_exhibits_report,
        one_click="Run on the report's basis",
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

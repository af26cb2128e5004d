"""The job that turns an import's files and answers into a preview of each page that it fills."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from core.jobs import Job
from filings.modelling.models import LossImport, Run
from filings.modelling.pages import LossPage, frequency_pages
from filings.modelling.wizard.describing import describe
from filings.modelling.wizard.reading import open_file
from rbccalc.catloss.results import model_figures
from rbccalc.catloss.rows import Figures, Method, blend
from rbccalc.catloss.terms import UNITS, Answers
from rbccalc.catloss.tower import Tower
from rbccalc.catloss.tower_file import read_tower
from rbccalc.errors import InputError
from rbccalc.formula.wording import join


@dataclass(frozen=True)
class Scenario:
    tower: Tower
    increase: float | None = None


def make_preview(
    job: Job, loss_import: LossImport, answers: dict[str, Any], tower: dict[str, Any]
) -> dict[str, Any]:
    treaties, targets = read_tower(tower), _targets(loss_import, answers)
    scenarios = [Scenario(treaties, increase) for _, increase in targets]
    outcomes, notes = scenario_figures(loss_import, answers, scenarios, job.report)
    if isinstance(outcomes[0], InputError):
        raise outcomes[0]
    pages, unsupported, reason = {}, [], ""
    for (page, increase), outcome in zip(targets, outcomes, strict=True):
        if isinstance(outcome, InputError):
            unsupported.append(page.id)
            reason = " ".join(outcome.problems[:5])
            continue
        rows = outcome.rows()[: len(page.lines)]
        if all(row.gross is None for row in rows):
            raise InputError(
                f"The losses reach none of the return periods on {page.id}, and nothing is "
                "extrapolated. Check the number of years, or the curve's return periods."
            )
        details = describe(loss_import, answers, treaties, increase, outcome.sampling_error)
        details += [("Notes on the files", "\n".join(notes))] if notes else []
        pages[page.id] = {"rows": [asdict(row) for row in rows], "details": details}
    missing = f"{join(unsupported)} cannot be worked out. {reason}" if unsupported else ""
    return {"pages": pages, "missing": missing}


def _targets(
    loss_import: LossImport, answers: dict[str, Any]
) -> list[tuple[LossPage, float | None]]:
    """Each page to fill, and the increase in frequency to apply for it."""
    page = loss_import.loss_page
    if not answers["frequency"]:
        return [(page, None)]
    stressed = frequency_pages(loss_import.filing.year, page.peril)
    base: list[tuple[LossPage, float | None]] = [(page, None)] if page.is_base else []
    return base + [(each, each.increase) for each in stressed]


def scenario_figures(
    loss_import: LossImport,
    answers: dict[str, Any],
    scenarios: Sequence[Scenario],
    report: Callable[[float, str], None],
) -> tuple[list[Figures | InputError], list[str]]:
    """Each scenario's blended figures, or why it has none, and the notes on the files."""
    runs, notes = loss_import.runs, []
    by_run = []
    for done, run in enumerate(runs):

        def report_run(fraction: float, message: str, done: int = done) -> None:
            report((done + fraction) / len(runs), message)

        outcomes, run_notes = _run_figures(loss_import, run, answers, scenarios, report_run)
        by_run.append(outcomes)
        notes += run_notes
    weights = [answers["runs"][str(run.number)]["weight"] for run in runs]
    blended: list[Figures | InputError] = []
    for across_runs in zip(*by_run, strict=True):
        errors = [each for each in across_runs if isinstance(each, InputError)]
        figures = [each for each in across_runs if isinstance(each, Figures)]
        weighted = list(zip(weights, figures, strict=False))
        blended.append(errors[0] if errors else blend(weighted, answers["pool_share"]))
    return blended, list(dict.fromkeys(notes))


def _run_figures(
    loss_import: LossImport,
    run: Run,
    answers: dict[str, Any],
    scenarios: Sequence[Scenario],
    report: Callable[[float, str], None],
) -> tuple[list[Figures | InputError], list[str]]:
    """One model at a time, so that only its files are in memory."""
    own, peril = answers["runs"][str(run.number)], loss_import.loss_page.peril.key
    report(0, f"Reading {run.gross}")
    gross, net = open_file(run.gross), None
    if own["net_from"] == "model":
        report(0.25, f"Reading {run.net or run.gross}")
        net = open_file(run.net) if run.net else gross
    about = Answers(
        years=own["years"],
        samples=own["samples"],
        units=UNITS[own["units"]],
        groups=tuple(own["groups"]),
        variant=own["variant"],
        repeats_are_separate=own["repeats"] == "separate",
        wind_only=own["wind_only"],
    )
    method = Method(answers["basis"], answers["ceded_method"], answers["seed"])
    outcomes: list[Figures | InputError] = []
    for done, scenario in enumerate(scenarios):
        report(0.5 + done / len(scenarios) / 2, f"Ranking the losses of {run.gross}")
        more_often = (peril, scenario.increase) if scenario.increase else None
        net_of = net or scenario.tower.for_peril(peril)
        try:
            outcomes.append(model_figures(gross, net_of, about, method, more_often))
        except InputError as error:
            # Without its traceback, which would keep the tables in memory.
            outcomes.append(InputError(error.problems))
    return outcomes, gross.notes + (net.notes if net else [])

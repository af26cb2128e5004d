"""The files, hashes and settings that each filled cell remembers."""

from collections.abc import Iterator, Mapping
from typing import Any

from filings.modelling import sources
from filings.modelling.models import LossImport, Run
from rbccalc.catloss.narratives import terms_for
from rbccalc.catloss.terms import BASES, CEDED_METHODS, percent
from rbccalc.catloss.tower import Tower
from rbccalc.formula.perils import HURRICANE, MODEL_NAMES
from rbccalc.formula.wording import join

Detail = tuple[str, str]


def describe(
    loss_import: LossImport,
    answers: dict[str, Any],
    tower: Tower,
    increase: float | None,
    sampling_error: Mapping[str, float],
) -> list[Detail]:
    peril, details = loss_import.loss_page.peril, []
    runs = [(run, answers["runs"][str(run.number)]) for run in loss_import.runs]
    for position, (run, own) in enumerate(runs, 1):
        suffix = f" (model {position})" if len(runs) > 1 else ""
        details += [(name + suffix, value) for name, value in _of_run(run, own)]
    if len(runs) > 1:
        weights = (f"{percent(own['weight'])} {MODEL_NAMES[own['model']]}" for _, own in runs)
        details.append((sources.BLEND, join(weights)))
    details.append((sources.BASIS, BASES[answers["basis"]]))
    if nets := [str(run.net or run.gross) for run, own in runs if own["net_from"] == "model"]:
        details.append((sources.NET_FROM_MODEL, join(nets)))
    if len(nets) < len(runs):
        details.append((sources.TREATIES, terms_for(tower, peril.key)))
    details.append((sources.CEDED_METHOD, CEDED_METHODS[answers["ceded_method"]]))
    if answers["pool_share"] != 1:
        details.append((sources.POOL_SHARE, percent(answers["pool_share"])))
    if increase:
        events = "wind losses of category 3 and above" if peril is HURRICANE else "every event"
        details.append(("Frequency", f"+{percent(increase)} for {events}"))
    if increase or any(run.gross.survey["kind"] == "events" for run, _ in runs):
        details.append(("Random seed", str(answers["seed"])))
    if sampling_error:
        errors = ", ".join(f"{column} ±{error:,.0f}" for column, error in sampling_error.items())
        details.append(("Sampling error at 1-in-100", f"{errors} (one standard error)"))
    confirmed = "No adjustment expense, tax effect or reinstatement premium is in the losses"
    return [*details, ("Confirmed by the filer", confirmed)]


def _of_run(run: Run, own: dict[str, Any]) -> Iterator[Detail]:
    if own["model"]:
        yield "Model", MODEL_NAMES[own["model"]]
    for file in run.files if own["net_from"] == "model" else [run.gross]:
        role, survey = file.role.capitalize(), file.survey
        yield f"{role} file", f"{file}: {survey['layout']}, {survey['rows']:,} rows"
        yield f"{role} file's SHA-256", file.file.sha256
        if file.mapping:
            mapped = (f"{header} as {part}" for part, header in survey["headers"].items())
            yield f"{role} file's columns", ", ".join(mapped)
        if survey["named_perspective"] not in (None, file.role) and not survey["perspectives"]:
            yield f"{role} file's name", f"Suggests {survey['named_perspective']} losses"
    survey = run.gross.survey
    if own["years"]:
        samples = f", with {own['samples']:,} samples of each" if own["samples"] else ""
        yield "Years simulated", f"{own['years']:,}{samples}"
    yield "Units", own["units"]
    if variants := dict(survey["variants"]):
        yield "Calculation", variants[own["variant"] or next(iter(variants))]
    if own["groups"]:
        yield "Rows used", f"{survey['group_header']} {join(own['groups'])}"
    if own["repeats"]:
        yield "An event listed twice in a year", own["repeats"]
    if own["wind_only"]:
        yield "Sub-perils", "The file holds wind losses only"

"""A calibration run: everything that its pages show, as plain data, and its files of points."""

from contextlib import ExitStack
from dataclasses import asdict
from typing import Any

from rbccalc.underwriting import exhibits
from rbccalc.underwriting.calibration import Calibration, calibrate
from rbccalc.underwriting.defects import DEFECTS, find_defects, limitations
from rbccalc.underwriting.distribution import CONFIDENCE, FEWEST_BOOKS, RESAMPLES
from rbccalc.underwriting.explanation import as_csv, every_point, explain
from rbccalc.underwriting.maturity import maturity_development
from rbccalc.underwriting.options import RISKS
from rbccalc.underwriting.reading import read_schedule_p
from rbccalc.underwriting.sample import CAS_CREDIT, cas_sample
from rbccalc.underwriting.schedule import ScheduleP
from rbccalc.underwriting.summary import describe
from studies.models import Run
from studies.study import Progress
from studies.underwriting.calibration_form import CAS, options_from
from studies.underwriting.reports.common import DEFECTS_FILE, points_file

_EXAMPLES_OF_A_DEFECT = 15


def compute(run: Run, progress: Progress) -> dict[str, Any]:
    progress(0, "Reading Schedule P")
    data = _data(run)
    progress(0.15, "Calibrating")
    calibration = calibrate(data, options_from(run.settings))
    result = _overview(calibration)
    result["credit"] = CAS_CREDIT if run.settings["source"] == CAS else ""
    progress(0.2, "Looking for defects in the data")
    result["defects"] = _defects(run, calibration)
    points = every_point(calibration)
    run.save_output(points_file(), as_csv(points), "Every point, with the reason it was dropped")
    for index, line in enumerate(calibration.lines):
        progress(0.3 + 0.4 * index / len(calibration.lines), f"Resampling {line}")
        result["lines"][line] = {risk: asdict(explain(calibration, risk, line)) for risk in RISKS}
        run.save_output(points_file(line), as_csv(points.filter(Line=line)))
    progress(0.7, "Running with and without each filter")
    result |= _exhibits(calibration)
    progress(0.85, "Developing the ratios by maturity")
    result["maturity"] = {
        risk: {line: asdict(development) for line, development in lines.items()}
        for risk, lines in maturity_development(calibration).items()
    }
    return result


def _data(run: Run) -> ScheduleP:
    if run.settings["source"] == CAS:
        return cas_sample()
    with ExitStack() as stack:
        return read_schedule_p(
            (file.name, stack.enter_context(file.stored.local_path())) for file in run.inputs()
        )


def _overview(calibration: Calibration) -> dict[str, Any]:
    options, rows = calibration.options, calibration.experience.rows
    return {
        "method": options.method,
        "safety_level": options.safety_level,
        "settings": describe(options, calibration.statement_year),
        "rows": len(calibration.data.rows),
        "rows_used": len(rows),
        "companies": rows["company"].n_unique(),
        "limitations": limitations(calibration),
        "bootstrap": {"confidence": CONFIDENCE, "draws": RESAMPLES, "fewest": FEWEST_BOOKS},
        "weights": calibration.weights,
        "average": {risk: calibration.average(risk, calibration.values(risk)) for risk in RISKS},
        "maturity_filter": {
            risk: options.maturity_by_line(risk)
            for risk in RISKS
            if options.method == "proposed" and options.maturity
        },
        "lines": {},
    }


def _defects(run: Run, calibration: Calibration) -> list[dict[str, Any]]:
    defects = find_defects(calibration)
    if len(defects):
        run.save_output(DEFECTS_FILE, as_csv(defects), "Every defect found in the data")
    return [
        {
            "name": name,
            "effect": DEFECTS[name],
            "count": len(cases),
            "by_line": dict(cases["Line"].value_counts().sort("Line").iter_rows()),
            "cases": cases.drop("Defect").head(_EXAMPLES_OF_A_DEFECT).rows(),
        }
        for (name,), cases in defects.group_by("Defect", maintain_order=True)
    ]


def _exhibits(calibration: Calibration) -> dict[str, Any]:
    proposed = calibration.options.method == "proposed"
    return {
        "comparisons": [asdict(each) for each in exhibits.comparisons(calibration)],
        "volume_used": exhibits.volume_used(calibration),
        "minor_line_volume": exhibits.minor_line_volume(calibration) if proposed else None,
        "age_bands": exhibits.age_bands(calibration) if proposed else None,
        "industry_averages": exhibits.industry_averages(calibration),
        "thresholds": {
            risk: screened.thresholds.to_dicts()
            for risk, screened in calibration.screened.items()
            if screened.thresholds is not None
        },
    }

"""Small Schedule P data sets, and the report's text where it is at hand."""

import polars as pl
import pytest

from rbccalc.tabular.writers import write_csv
from rbccalc.underwriting.calibration import calibrate
from rbccalc.underwriting.options import Options
from rbccalc.underwriting.schedule import ScheduleP
from tests.support.outside_data import UNDERWRITING_REPORT, absence_of

NO_FILTERS = {
    "minor_lines": False,
    "minimum_age": 0,
    "size_percentile": 0,
    "maturity": False,
    "anomalous": False,
}


def report_rows(start, end):
    """The rows of the report's table between two phrases, each as its cells."""
    if not UNDERWRITING_REPORT.exists():
        pytest.skip(absence_of(UNDERWRITING_REPORT))
    table = UNDERWRITING_REPORT.read_text().split(start, 1)[1].split(end, 1)[0]
    return [row.split("\t") for row in table.splitlines() if "\t" in row]


def cell(year, evaluation, incurred, paid=0, premium=1000, *, company="1", line="PPA", **more):
    figures = {"incurred": incurred, "paid": paid, "premium": premium}
    place = {"accident_year": year, "evaluation_year": evaluation}
    return {"company": company, "line": line, **place, **figures, **more}


def book(company="1", line="PPA", years=range(2005, 2015), premium=1000, ratio=0.7, **more):
    """A triangle to 2014. Each year first reports `ratio`, adds 1% of premium a year, and has
    paid half of its first report."""
    return [
        cell(
            year,
            evaluation,
            premium * ratio + premium * (evaluation - year) / 100,
            premium * ratio / 2,
            premium,
            company=company,
            line=line,
            **more,
        )
        for year in years
        for evaluation in range(year, min(year + 10, 2015))
    ]


def calibrated(rows, **options):
    data = ScheduleP.from_frame(pl.DataFrame(rows, infer_schema_length=None))
    return calibrate(data, Options(**options))


def points(calibration, risk, column="ratio", line="PPA"):
    """`{(company or pool, year): value}`, with no key twice."""
    frame = calibration.data.named(calibration.screened[risk].points, "book").filter(line=line)
    found = {(code, year): value for code, year, value in frame["code", "year", column].rows()}
    assert len(found) == len(frame)
    return found


def reasons(calibration, risk, company="1", line="PPA"):
    """The reasons for which a company's points were dropped; None stands for those kept."""
    found = points(calibration, risk, "reason", line)
    return {reason for (code, _), reason in found.items() if code == company}


def as_file(rows):
    headings = list(dict.fromkeys(key for row in rows for key in row))
    return write_csv(headings, ([row.get(key) for key in headings] for row in rows))

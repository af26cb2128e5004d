"""What a run shows is enough to work its factor out again."""

import csv
import io
import math

import pytest

from rbccalc.mortality import Assumptions, Run, StandardBlock, read_in_force, run_model, workings
from rbccalc.mortality.single import SingleRun
from tests.support.mortality import needs_studies, run_of

pytestmark = needs_studies

GIVEN = Assumptions(years=4, scenarios=600)


def computed(run, attribution=False):
    files = {}
    job = SingleRun(run, attribution)
    return job.compute(save=lambda name, content, label: files.update({name: content})), files


def rows_of(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


@pytest.fixture(scope="module")
def outcome():
    return computed(Run(StandardBlock("combined", "small"), GIVEN), attribution=True)


def test_the_deciding_scenario_gives_the_factor(outcome):
    result, _ = outcome
    running, greatest = 0, 0
    for year in result["scenario"]["years"]:
        loss = year["claims"] - 1.05 * year["expected_claims"]
        running += 0.79 * loss / (1 + 0.035 * 0.79) ** year["year"]
        greatest = max(greatest, running)
        assert year["accumulated"] == pytest.approx(running)
    assert result["factor"] == pytest.approx(1000 * greatest / result["nar"] / 0.79)
    assert sum(row["contribution"] for row in result["attribution"]) == pytest.approx(
        result["factor"]
    )


def test_the_events_shown_are_those_that_made_the_scenarios_claims():
    risks = ("level", "trend", "catastrophe")
    given = {"years": 1, "scenarios": 900, "group_reserve": 0, "terrorism_chance": 0.9}
    result, _ = computed(run_of("male,,group,50,,1000,1000,0.002", risks=risks, **given))
    (year,) = result["scenario"]["years"]
    rate = 0.002 * math.prod(1 + year[key] for key in ("level", "trend", "sustained"))
    assert year["claims"] == pytest.approx(
        1e6 * rate + 1000 * (year["pandemic"] + year["terrorism"])
    )


def test_the_scenario_file_gives_the_factor_and_interval(outcome):
    result, files = outcome
    rows = rows_of(files["scenarios.csv"])
    factors = sorted(float(row["factor"]) for row in rows)
    assert factors[570 - 1] == result["factor"]
    assert int(rows[570 - 1]["scenario"]) == result["scenario"]["number"]
    assert [factors[n - 1] for n in result["scenario"]["interval_ranks"]] == result["interval"]
    shown = result["distribution"]
    assert shown["no_loss"] + sum(shown["counts"]) + shown["beyond"] == len(rows) == 600


def test_the_best_estimate_file_gives_the_claims_and_the_amount_at_risk(outcome):
    result, files = outcome
    claims, nar, in_force = [0] * 4, 0, 1
    for row in rows_of(files["best-estimate.csv"]):
        year, face = int(row["year"]), float(row["retained_face"])
        if year == 1:
            in_force, nar = 1, nar + face * (1 - float(row["opening_reserve"]))
        q = math.prod(float(row[k]) for k in ("table_rate", "improvement", "post_level_multiple"))
        claims[year - 1] += face * in_force * q * (1 - float(row["closing_reserve"]))
        in_force *= (1 - q) * (1 - float(row["lapse"]))
    assert nar == pytest.approx(result["nar"])
    assert claims == pytest.approx([y["expected_claims"] for y in result["scenario"]["years"]])


def test_the_in_force_file_reruns_to_the_same_factor(outcome):
    result, files = outcome
    block = read_in_force(files["in-force.csv"], "in-force.csv")
    assert run_model(Run(block, GIVEN, retention=50_000)).factor == result["factor"]


def test_a_very_large_block_goes_without_its_best_estimate_file(monkeypatch):
    monkeypatch.setattr(workings, "MOST_WORKING_ROWS", 4)
    _, files = computed(run_of("male,,group,50,,1000,1000,", scenarios=10))
    assert list(files) == ["scenarios.csv"]

import re

import pytest

from rbccalc.mortality import Assumptions, Run, StandardBlock, run_model
from rbccalc.mortality.exhibits import Exhibits, round_factor
from rbccalc.mortality.sensitivities import sensitivities
from tests.support.mortality import needs_studies
from tests.support.outside_data import MORTALITY_REPORT, needs

pytestmark = needs_studies

TEMPLATE = Run(StandardBlock("individual", "large"))
# The report's Table 1: small, medium and large.
TABLE_1 = {
    ("individual", 20): (3.90, 1.65, 1.10),
    ("individual", 10): (2.70, 1.10, 0.75),
    ("individual", 5): (1.90, 0.75, 0.50),
    ("group", 5): (1.80, 0.70, 0.45),
    ("group", 3): (1.30, 0.45, 0.30),
}


@pytest.fixture(scope="module")
def table():
    return Exhibits(TEMPLATE).compute()


def test_the_15_factors_are_near_the_published_table(table):
    ours = {(row["block"], row["years"], row["size"]): row["factor"] for row in table["factors"]}
    misses = [
        abs(ours[block, years, size] / printed - 1)
        for (block, years), row in TABLE_1.items()
        for size, printed in zip(("small", "medium", "large"), row, strict=True)
    ]
    assert sum(misses) / 15 < 0.10
    assert max(misses) < 0.25
    assert (table["mean_miss"], table["worst_miss"]) == pytest.approx(
        (sum(misses) / 15, max(misses))
    )


def test_a_factor_in_the_table_is_the_one_that_its_own_run_gives(table):
    (row,) = (r for r in table["factors"] if (r["size"], r["years"]) == ("medium", 3))
    alone = run_model(Run(StandardBlock("group", "medium"), Assumptions(years=3)))
    assert row["factor"] == alone.factor


def test_the_published_changes_from_2020_are_those_of_tables_2_and_3(table):
    assert [round(100 * row["published_change"]) for row in table["against_2020"]] == [
        *(-15, -49, -36, -43),
        *(21, -25, -6, -14),
        *(75, 13, 41, 26),
        *(-26, -61, -48, -61),
        *(3, -40, -20, -41),
    ]


def test_the_equivalent_increases_are_within_three_points_of_table_4(table):
    increases = [row["increase"] for row in table["mortality_increases"]]
    assert increases == pytest.approx([0.22, 0.10, 0.08, 0.31, 0.14, 0.10], abs=0.03)


def test_rounding_to_the_nearest_twentieth():
    assert [round_factor(x) for x in (0.024, 0.425, 0.4749, 1.975)] == [0, 0.45, 0.45, 2]


@needs(MORTALITY_REPORT)
def test_every_figure_printed_in_a_sensitivity_is_carried():
    text = MORTALITY_REPORT.read_text()
    for ours in sensitivities(TEMPLATE):
        rows = re.search(rf"^Sensitivity {ours.number} - .*?\n\n", text, re.M | re.S)[0]
        printed = [
            float(cell[1]) / (100 if cell[2] else 1)
            for row in rows.splitlines()
            for each in row.split("\t")[1:]
            if (cell := re.fullmatch(r"(?:≈ )?(-?[\d.]+)(%|th)?", each))
        ]
        # The table of seeds has no row for the base.
        cases = ours.cases[1:] if ours.number == 1 else ours.cases
        carried = [figure for case in cases for figure in case.printed if figure is not None]
        assert sorted(carried) == pytest.approx(sorted(printed)), ours.number


def test_each_sensitivity_case_changes_its_run():
    for each in sensitivities(TEMPLATE):
        assert len({case.run for case in each.cases}) == len(each.cases), each.title

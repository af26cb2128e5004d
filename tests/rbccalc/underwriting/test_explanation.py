import numpy as np
import polars as pl
import pytest

from rbccalc.underwriting.distribution import bootstrap_interval, histogram, percentiles
from rbccalc.underwriting.explanation import every_point, explain
from tests.support.schedule_p import calibrated, cell


@pytest.fixture
def result():
    rows = [cell(2014, 2014, 10 * n * n, 0, 100 * n, company=f"C{n:02}") for n in range(1, 12)]
    return calibrated([*rows, cell(2014, 2014, 5, 0, -70, company="X")], minimum_age=0)


def test_the_account_of_a_factor(result):
    found = explain(result, "premium", "PPA")
    removed = {each.name: (each.points, each.volume) for each in found.removals if each.points}
    assert removed == {"No premium": (1, 0), "Size": (2, 300)}
    assert (found.points, found.volume, found.limited) == (9, 6300, True)
    # Nine ratios from 0.3 to 1.1: the 87.5th percentile is exactly the eighth.
    assert (found.value, found.spread.weight) == (1.0, 0)
    assert found.spread.neighbours[0]["code"] == "C10"
    assert found.spread.volume_covered == pytest.approx(5200 / 6300)
    assert sum(found.spread.counts) == 9
    assert any("is under 5%" in each.rule for each in found.removals)


def test_every_point_has_its_reason(result):
    rows = every_point(result)["Company or pool", "Status", "Reason dropped"].rows()
    assert len(rows) == 12
    assert rows[1:3] == [("C02", "dropped", "Size"), ("C03", "kept", None)]


def test_a_resampled_percentile_is_that_of_the_repeated_points():
    random = np.random.default_rng(1)
    ratios, copies = np.sort(random.normal(size=30)), random.integers(0, 4, (20, 30))
    expected = [np.quantile(np.repeat(ratios, row), 0.875) for row in copies]
    assert percentiles(ratios, copies, 0.875) == pytest.approx(expected)


def test_the_interval_matches_theory_and_resamples_whole_books():
    uniform = pl.DataFrame({"book": range(400), "used": np.linspace(0, 1, 400)})
    half_width = 1.96 * (0.875 * 0.125 / 400) ** 0.5
    interval = bootstrap_interval(uniform, 0.875)
    assert interval == pytest.approx((0.875 - half_width, 0.875 + half_width), abs=0.007)
    # Ten copies of each book's year are no new evidence.
    assert bootstrap_interval(pl.concat([uniform] * 10), 0.875) == pytest.approx(
        interval, abs=0.003
    )
    assert bootstrap_interval(uniform.head(4), 0.875) is None


def test_the_histogram_keeps_outliers_and_reaches_the_mark():
    edges, counts = histogram(pl.Series([*np.linspace(0, 1, 200), 900]), 1.4)
    assert sum(counts) == 201
    assert 1.4 <= edges[-1] < 2

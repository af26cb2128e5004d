import pytest

from rbccalc.underwriting import exhibits
from tests.support.schedule_p import NO_FILTERS, calibrated, cell


@pytest.fixture
def result():
    """An old book at 50%, a young one at 90%, and a line that is 4% of its company, at 200%."""
    old = [cell(year, 2014, 500) for year in range(2009, 2015)]
    young = [cell(year, 2014, 2700, 0, 3000, company="2") for year in (2013, 2014)]
    minor = [
        cell(year, 2014, 800, 0, 400, company="3", all_lines_premium=10_000)
        for year in range(2010, 2015)
    ]
    return calibrated([*old, *young, *minor], size_percentile=0)


def figures(exhibit, line="PPA"):
    return {label: column.get(line) for label, column in exhibit["premium"]}


def test_with_and_without_each_filter(result):
    tables = {each.table: figures(each.exhibit) for each in exhibits.comparisons(result)}
    assert tables.keys() >= {5, 6, 8, 9, 11}
    assert tables[8] == {"with": 0.5, "without": 2}
    assert tables[9] == {"without": 0.9, "5 years": 0.5, "10 years": None}


def test_volume_used_and_lost_to_minor_lines(result):
    assert figures(exhibits.volume_used(result)) == {"kept": pytest.approx(6 / 14)}
    assert figures(exhibits.minor_line_volume(result)) == pytest.approx(
        {"at 5%": 2 / 14, "at 2.5%": 0}
    )


def test_age_bands_include_the_books_that_the_age_filter_drops(result):
    bands = exhibits.age_bands(result)
    assert [figures(bands)[band] for band in ("0–4", "5+", "10+")] == [0.9, 0.5, None]
    assert figures(bands, exhibits.SHARE_OF_POINTS)["0–4"] == 0.25
    assert figures(bands, exhibits.SHARE_OF_VOLUME)["0–4"] == 0.5


def test_industry_averages_are_on_the_points_kept(result):
    assert figures(exhibits.industry_averages(result)) == {"mean": 0.5, "weighted": 0.5}
    assert figures(exhibits.industry_averages(result.varied(**NO_FILTERS))) == pytest.approx(
        {"mean": (3 + 1.8 + 10) / 13, "weighted": (3000 + 5400 + 4000) / 14_000}
    )

import pytest

from rbccalc.underwriting.thresholds import smooth
from tests.support.schedule_p import calibrated, cell


def test_smoothing_is_one_pass_over_raw_values():
    # The first year's neighbours are 100 and the mean of 100, 300 and 110.
    assert smooth([50, 100, 300, 110, 400]) == pytest.approx([90, 100, 121, 270, 187])
    assert smooth([70]) == [70]


@pytest.mark.parametrize(("line", "expected"), [("PPA", [115, 315]), ("INTL", [145, 145])])
def test_thin_lines_have_one_threshold_for_all_years(line, expected):
    rows = [
        cell(year, 2014, 10, 0, size, company=str(size), line=line)
        for year, size in [(2013, 100), (2013, 200), (2014, 300), (2014, 400)]
    ]
    thresholds = calibrated(rows, minimum_age=0, smoothing=False).screened["premium"].thresholds
    assert thresholds["threshold"].to_list() == pytest.approx(expected)

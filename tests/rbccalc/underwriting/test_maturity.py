import pytest

from rbccalc.underwriting.maturity import incremental_factors, maturity_development
from tests.support.schedule_p import NO_FILTERS, book, calibrated, cell

# Appendix 4, step 1: accident years 1988 to 2014, each from its first evaluation in 1997 or later.
TRIANGLE = """1.305
1.914 1.824
2.317 2.606 2.000
1.250 1.232 1.227 1.323
1.859 1.893 1.873 1.894 1.894
1.149 1.282 1.212 1.273 1.111 1.229
1.143 1.187 1.158 1.158 1.116 1.116 1.127
1.214 1.154 1.155 1.111 1.126 1.190 1.152 1.201
1.230 1.471 1.270 1.399 1.333 1.247 1.218 1.357 1.322
1.260 1.240 1.462 1.436 2.250 1.981 1.434 1.464 1.632 1.632
1.540 1.492 1.575 1.654 1.959 1.922 2.200 2.128 2.138 2.136
1.433 1.651 2.179 2.827 2.347 2.519 2.773 2.884 2.794 2.762
1.266 1.215 1.500 2.069 2.355 2.232 2.355 2.532 2.837 2.826
2.329 1.571 2.002 2.463 2.888 2.955 2.632 2.732 2.685 2.910
1.519 1.368 1.789 2.125 2.125 1.663 2.010 1.883 1.883 1.891
1.475 1.705 1.779 1.780 1.656 1.546 1.714 1.700 1.675 1.917
1.605 1.768 1.522 1.561 1.552 1.518 1.518 1.518 1.518 1.518
1.443 1.293 1.221 1.141 1.087 1.134 1.098 1.041 1.214 1.127
1.163 1.168 1.313 1.222 1.307 1.164 1.306 1.310 1.782
1.116 1.007 1.000 1.000 1.000 1.000 1.000 1.073
1.444 1.445 1.444 1.580 1.479 1.598 1.483
1.352 1.219 1.467 1.326 1.499 1.757
0.932 1.037 0.934 1.132 1.216
1.223 1.422 1.383 1.708
1.059 1.174 1.193
1.081 1.097
1.003"""


def test_appendix_4():
    # With one book, each cell's percentile is that book's own loss ratio.
    rows = [
        cell(year, evaluation, 1000 * float(ratio), line="REINS_LIAB")
        for year, ratios in enumerate(TRIANGLE.split("\n"), 1988)
        for evaluation, ratio in enumerate(ratios.split(), max(year, 1997))
    ]
    found = maturity_development(calibrated(rows))["premium"]["REINS_LIAB"]
    assert " ".join(f"{factor:.3f}" for factor in found.incremental) == (
        "1.011 1.096 1.069 1.048 0.989 1.015 1.007 1.037 1.011"
    )
    assert " ".join(f"{factor:.3f}" for factor in found.cumulative) == (
        "1.317 1.303 1.188 1.112 1.060 1.072 1.056 1.048 1.011"
    )


def test_points_are_developed_and_the_nearest_filter_is_named():
    rows = [cell(2012, 2012, 500), cell(2012, 2013, 600), cell(2012, 2014, 660)]
    rows += [cell(2013, 2013, 500), cell(2013, 2014, 600), cell(2014, 2014, 500)]
    found = maturity_development(calibrated(rows, **NO_FILTERS))["premium"]["PPA"]
    assert found.cumulative[:3] == pytest.approx([1.32, 1.1, 1])
    assert found.developed == pytest.approx(0.66)
    assert dict(found.filtered) == pytest.approx({0: 0.645, 2: 0.6525, 3: 0.66})
    assert found.closest == 3


def test_a_runoff_ratio_develops_as_one_plus_the_ratio():
    found = maturity_development(calibrated(book(), **NO_FILTERS))["reserve"]["PPA"]
    first_year = dict(found.triangle)[2005]
    assert first_year[0] is None
    assert first_year[1:] == pytest.approx([10 * step / 350 for step in range(1, 10)])
    assert found.incremental[-1] == pytest.approx(440 / 430)


def test_high_and_low_are_left_out_only_from_three_or_more():
    blank = [None] * 8
    two = {1: [1, 2, *blank], 2: [1, 4, *blank]}
    assert incremental_factors(two)[:2] == [3, None]
    assert incremental_factors(two | {3: [1, 9, *blank]})[0] == 4

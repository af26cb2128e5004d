import pytest

from rbccalc.underwriting.schedule import PRIOR
from tests.support.schedule_p import NO_FILTERS, book, calibrated, cell, points

# Appendix 7: each accident year from its first evaluation (2004 for Prior) to 2013.
INCURRED = """730 510 470 450 450 450 440 440 440 440
4890 3750 3700 3620 3620 3620 3620 3620 3620 3620
5010 4110 3680 3730 3660 3650 3650 3660 3660
3720 2850 2810 2670 2640 2620 2620 2620
3150 2500 2490 2480 2480 2480 2470
2900 2230 2190 2170 2170 2150
2700 1960 1970 1960 2050
3770 3580 3530 3370
270 310 300
0 0
0"""
PAID = """0 390 450 440 440 440 440 440 440 430
2100 3360 3580 3620 3620 3620 3620 3620 3620 3620
1540 2770 3350 3620 3640 3650 3650 3660 3650
1410 2180 2380 2570 2600 2600 2600 2600
1280 2120 2310 2430 2440 2440 2470
980 1630 1880 2010 2080 2100
1150 1780 1830 1890 2000
1560 2590 3200 3300
140 150 160
0 0
0"""


def appendix_7():
    years = [PRIOR, *range(2004, 2014)]
    return [
        cell(year, evaluation, int(incurred), int(paid))
        for year, part_2, part_3 in zip(years, INCURRED.split("\n"), PAID.split("\n"), strict=True)
        for evaluation, incurred, paid in zip(
            range(max(year, 2004), 2014), part_2.split(), part_3.split(), strict=True
        )
    ]


@pytest.mark.parametrize("method", ["current", "proposed"])
def test_appendix_7(method):
    result = calibrated(appendix_7(), method=method)
    movement, held = points(result, "reserve", "amount"), points(result, "reserve", "size")
    assert (movement["1", 2004], held["1", 2004]) == (-1560, 3520)
    assert f"{points(result, 'reserve')['1', 2004]:.1%}" == "-44.3%"
    assert sorted(year for _, year in held) == list(range(2004, 2013))
    # The one- and two-year development totals that the appendix prints.
    assert (movement["1", 2012], movement["1", 2011]) == (-110, -120)


def test_a_premium_point_is_at_its_latest_evaluation_up_to_the_statement_year():
    rows = [cell(2010, 2010, 500), cell(2010, 2012, 600), cell(2010, 2014, 900)]
    result = calibrated(rows, statement_year=2013)
    assert points(result, "premium") == {("1", 2010): 0.6}
    assert points(result, "premium", "maturity") == {("1", 2010): 3}


def test_part_1_losses_are_preferred_for_premium_only():
    rows = [cell(2013, 2013, 500, 100), cell(2013, 2014, 600, 300, loss_and_expense=750)]
    result = calibrated(rows)
    assert points(result, "premium") == {("1", 2013): 0.75}
    assert points(result, "reserve") == {("1", 2013): 0.25}


def test_a_reserve_year_needs_its_own_accident_year():
    rows = [cell(2010, year, 100 + year - 2010) for year in (2010, 2011, 2012)]
    assert points(calibrated(rows), "reserve") == {("1", 2010): 0.02}


def test_overlapping_statements_give_the_points_of_one_triangle():
    whole = book(years=range(2000, 2015))
    statements = [
        row | {"statement": statement}
        for statement in range(2009, 2015)
        for row in whole
        if row["evaluation_year"] <= statement < row["accident_year"] + 10
    ]
    for risk in ("premium", "reserve"):
        expected = points(calibrated(whole), risk)
        assert points(calibrated(statements), risk) == pytest.approx(expected)
    # Reserves at 2000 are 350, and that year goes on to add 10 a year for nine years.
    assert expected["1", 2000] == pytest.approx(90 / 350)


def test_a_later_prior_row_replaces_the_years_that_it_absorbs():
    earlier = [(PRIOR, 2011, 50), (PRIOR, 2012, 60), (PRIOR, 2013, 70), (2011, 2011, 100)]
    earlier += [(2011, 2012, 110), (2011, 2013, 120), (2012, 2012, 200), (2012, 2013, 210)]
    later = [(PRIOR, 2012, 170), (PRIOR, 2013, 190), (PRIOR, 2014, 200)]
    later += [(2012, 2012, 200), (2012, 2013, 210), (2012, 2014, 244)]
    rows = [cell(*row, statement=2013) for row in earlier]
    rows += [cell(*row, statement=2014) for row in later]
    assert points(calibrated(rows), "reserve") == pytest.approx(
        {("1", 2011): (20 + 20) / 150, ("1", 2012): (30 + 44) / 370}
    )


def test_a_restated_year_is_taken_from_the_later_statement():
    rows = [cell(2012, 2012, 100, statement=2013), cell(2012, 2013, 110, statement=2013)]
    rows += [cell(2012, year, 200 + 10 * (year - 2012), statement=2014) for year in (2012, 2014)]
    assert points(calibrated(rows), "premium") == {("1", 2012): 0.22}
    assert points(calibrated(rows), "reserve") == {("1", 2012): 0.1}
    assert points(calibrated(rows, statement_year=2013), "premium") == {("1", 2012): 0.11}


def pool_members():
    return [
        *(cell(2013, 2013, 100, 0, 200, pool="P"), cell(2013, 2014, 150, 0, 200, pool="P")),
        cell(2013, 2013, 300, 0, 800, company="2", pool="P"),
        cell(2013, 2014, 350, 0, 800, company="2", pool="P"),
    ]


def test_a_pool_is_one_point():
    result = calibrated(pool_members(), **NO_FILTERS)
    assert points(result, "premium") == {("P", 2013): 0.5}
    assert points(result, "reserve") == {("P", 2013): 0.25}


@pytest.mark.parametrize(
    "options", [{"pooling": False}, {"method": "current", "statement_year": 2014}]
)
def test_members_stand_alone_without_pooling(options):
    result = calibrated(pool_members(), **options)
    assert points(result, "premium") == {("1", 2013): 0.75, ("2", 2013): 0.4375}


def test_the_statement_that_gives_a_point_decides_its_pool():
    def statement(year, accident_years, pool):
        return [
            cell(accident_year, evaluation, 500, company=company, statement=year, pool=pool)
            for company in "12"
            for accident_year in accident_years
            for evaluation in range(accident_year, year + 1)
        ]

    result = calibrated([*statement(2013, [2004, 2005], "P"), *statement(2014, [2005], None)])
    assert points(result, "premium", "size") == {
        ("P", 2004): 2000,
        ("1", 2005): 1000,
        ("2", 2005): 1000,
    }
    assert set(points(result, "reserve")) == {("P", 2004), ("1", 2005), ("2", 2005)}


def test_the_current_method_reads_one_statement():
    rows = [*book(statement=2014), *book("2", years=range(2004, 2013), statement=2013)]
    rows = [row for row in rows if row["evaluation_year"] <= row["statement"]]
    assert {code for code, _ in points(calibrated(rows, method="current"), "premium")} == {"1"}
    assert {code for code, _ in points(calibrated(rows), "premium")} == {"1", "2"}

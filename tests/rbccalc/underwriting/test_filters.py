import pytest

from tests.support.schedule_p import NO_FILTERS, book, calibrated, cell, points, reasons


def only(**filters):
    return NO_FILTERS | filters


def changed(rows, year, evaluation=None, **figures):
    return [
        row | figures
        if row["accident_year"] == year and evaluation in (None, row["evaluation_year"])
        else row
        for row in rows
    ]


@pytest.mark.parametrize("risk", ["premium", "reserve"])
@pytest.mark.parametrize(
    ("line", "premium", "reason"),
    [
        ("WC", 50, None),
        ("WC", 49, "Minor line"),
        *((line, 25, None) for line in ("SL", "FS", "WARRANTY")),
        *((line, 24, "Minor line") for line in ("SL", "FS", "WARRANTY")),
        *((line, 1, None) for line in ("INTL", "FM")),
    ],
)
def test_minor_line_thresholds(risk, line, premium, reason):
    rows = [*book(premium=1000 - premium), *book(line=line, premium=premium)]
    assert reasons(calibrated(rows, **only(minor_lines=True)), risk, line=line) == {reason}


@pytest.mark.parametrize(("products", "reason"), [(20, None), (19, "Minor line")])
def test_other_and_products_liability_are_tested_together(products, reason):
    rows = [*book(premium=950), *book(line="OL", premium=30), *book(line="PL", premium=products)]
    result = calibrated(rows, **only(minor_lines=True))
    assert (
        reasons(result, "premium", line="OL") == reasons(result, "reserve", line="PL") == {reason}
    )


def test_premium_shares_are_by_year_and_reserve_shares_over_all_years():
    rows = [*book(), *changed(book(line="WC"), 2010, premium=10)]
    result = calibrated(rows, **only(minor_lines=True))
    dropped = [key for key, why in points(result, "premium", "reason", "WC").items() if why]
    assert dropped == [("1", 2010)]
    assert reasons(result, "reserve", line="WC") == {None}


def test_all_lines_premium_is_the_total_where_it_is_given():
    result = calibrated(book(all_lines_premium=25_000), **only(minor_lines=True))
    assert reasons(result, "premium") == {"Minor line"}
    assert reasons(result.varied(minor_shares={"PPA": 0.04}), "premium") == {None}


def test_a_company_with_no_premium_overall_has_no_major_line():
    rows = [*book(), *book(line="WC", premium=-1500)]
    assert reasons(calibrated(rows, **only(minor_lines=True)), "premium") == {"Minor line"}


@pytest.mark.parametrize(("first", "reason"), [(2010, None), (2011, "Age")])
def test_age(first, reason):
    result = calibrated(book(years=range(first, 2015)), **only(minimum_age=5))
    assert reasons(result, "premium") == reasons(result, "reserve") == {reason}


def test_companies_that_stopped_filing_count_unless_survivorship_is_off():
    gone = [row for row in book("2") if row["evaluation_year"] <= 2012]
    result = calibrated([*book(), *gone], **NO_FILTERS)
    assert reasons(result, "premium", "2") == {None}
    survivors = result.varied(survivorship=False)
    assert reasons(survivors, "reserve", "2") == {"No longer filing"}
    assert reasons(survivors, "reserve", "1") == {None}


def test_size_thresholds_come_from_the_survivors_of_earlier_filters():
    rows = [cell(2014, 2014, 10, 0, 100 * size, company=str(size)) for size in range(1, 12)]
    rows.append(cell(2014, 2014, -1, 0, 1, company="negative"))
    result = calibrated(rows, minimum_age=0)
    assert result.screened["premium"].thresholds["threshold"].to_list() == [pytest.approx(250)]
    dropped = {code: why for (code, _), why in points(result, "premium", "reason").items() if why}
    assert dropped == {"1": "Size", "2": "Size", "negative": "Negative ratio"}


@pytest.mark.parametrize(
    ("paid", "latest", "reason"),
    [
        (900, 1500, None),
        (900, 1501, "Extreme runoff"),
        (900, 499, "Extreme runoff"),
        (1000, 1000, "No reserve"),
        (1001, 1000, "No reserve"),
    ],
)
def test_anomalous_runoff(paid, latest, reason):
    rows = [cell(2013, 2013, 1000, paid), cell(2013, 2014, latest)]
    assert reasons(calibrated(rows, **only(anomalous=True)), "reserve") == {reason}


@pytest.mark.parametrize(
    ("rows", "risk", "reason"),
    [
        (book(premium=500), "premium", None),
        (book(premium=499), "premium", "Size"),
        (book(premium=499), "reserve", None),
        (book(years=range(2006, 2015)), "premium", "Under ten years"),
        (book(years=range(2006, 2015)), "reserve", "Under ten years"),
        (changed(book(), 2010, 2014, incurred=0), "premium", "No losses"),
        (changed(book(), 2010, premium=184), "premium", None),
        (changed(book(), 2010, premium=183), "premium", "Uneven premium"),
        (book()[:3] + book()[4:], "reserve", "Incomplete triangle"),
        (changed(book(), 2010, 2011, paid=-1), "reserve", "Negative paid"),
        (changed(book(), 2010, 2011, paid=715), "reserve", None),
        (changed(book(), 2010, 2011, paid=716), "reserve", "Negative reserve"),
        (changed(book(), 2010, 2011, paid=0, incurred=-1), "reserve", "Negative incurred"),
    ],
)
def test_the_current_method_keeps_or_drops_a_whole_book(rows, risk, reason):
    assert reasons(calibrated(rows, method="current"), risk) == {reason}


def test_only_the_current_method_limits_ratios():
    rows = changed(book(), 2005, 2014, incurred=9000)
    current = calibrated(rows, method="current")
    assert points(current, "premium", "used")["1", 2005] == 3
    assert points(current, "reserve", "used")["1", 2005] == 4
    assert points(current.varied(limit_ratios=False), "premium", "used")["1", 2005] == 9
    assert points(calibrated(rows), "premium", "used")["1", 2005] == 9

from datetime import date, datetime
from decimal import Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.parsing import parse_cell
from rbccalc.formula.wording import show
from rbccalc.tabular import values
from rbccalc.tabular.values import detect_decimal_mark, parse_amount, parse_date, parse_ratio

seeded = settings(derandomize=True, deadline=None, database=None, max_examples=200)


@pytest.mark.parametrize(
    ("parser", "expected", "spellings"),
    [
        (parse_amount, 1_234_567, ["1234567", "1,234,567", "$ 1,234,567.49", "1.234.567,49"]),
        (parse_amount, 1_234_567, ["1 234 567", "1\xa0234\u202f567", "1234566.50", 1234566.5]),
        (parse_amount, 1_200_000, ["1.2E+06", "1.2m", "1.2MM", "1200k", "0.0012bn"]),
        (parse_amount, -500, ["(500)", "-500", "−500", "($500)", "500-", "-499.5"]),
        (parse_amount, 0, ["-", "$ -", "0.49"]),
        (parse_ratio, Decimal("1.034"), ["1.034", "103.4%", "103,4 %", 1.034]),
        (values.parse_yes_no, True, ["Y", "yes", "TRUE", "x", "1", 1.0, True]),
        (values.parse_yes_no, False, ["n", "No", "false", "0", 0, False]),
        (parse_date, date(2026, 7, 1), ["07/01/2026", "7/1/26", "2026-07-01", "July 1, 2026"]),
        (parse_date, date(2026, 7, 1), ["1-Jul-26", datetime.fromisoformat("2026-07-01")]),
        (values.parse_company_code, "00901", ["901", 901, 901.0, "00901", '="00901"']),
        (values.normalise_address, "PR027A.2.1", ["pr027a.2.1", " PR027A . (2) . 1.0"]),
    ],
)
def test_each_spelling_gives_the_value(parser, expected, spellings):
    assert [parser(spelling) for spelling in spellings] == [expected] * len(spellings)


@pytest.mark.parametrize(
    ("parser", "spellings"),
    [
        (
            parse_amount,
            ["1,23,4", "1.234", "75,00", "NaN", "inf", "1e15", 10**15, True, "5%", "1-2"],
        ),
        (parse_amount, ["(5", "--5", "1_000", "5 6", "€5", "999999999999999.5", date(2026, 1, 1)]),
        (values.parse_yes_no, ["maybe", "2", "yn"]),
        (parse_date, ["13/01/2026", "2/30/2026", "2026", 46204, "1.7.2026"]),
        (values.parse_company_code, ["123456", "9A901", "-1", "1.5"]),
    ],
)
def test_what_is_wrong_or_ambiguous_is_refused(parser, spellings):
    for spelling in spellings:
        with pytest.raises(InputError):
            parser(spelling)


@seeded
@given(
    cents=st.integers(0, 10**16),
    marks=st.sampled_from([",.", ".,", " ,", " .", "\xa0,", "'."]),
    form=st.sampled_from(["{}", "${}", " $ {} ", "({})", "-{}", "-${}"]),
)
def test_an_amount_is_right_in_a_file_that_shows_its_mark(cents, marks, form):
    def written(number):
        return number.translate(str.maketrans(",.", marks))

    text = form.format(written(f"{cents // 100:,}.{cents % 100:02}"))
    mark = detect_decimal_mark([text, written("1,234,567.25")])
    sign = -1 if form[0] in "(-" else 1
    assert parse_amount(text, mark) == sign * ((cents + 50) // 100)
    assert parse_amount(written(f"{cents // 100:,}"), mark) == cents // 100


@seeded
@given(
    st.dates(date(1969, 1, 1), date(2068, 12, 31)),
    st.sampled_from(["%m/%d/%Y", "%m/%d/%y", "%Y-%m-%d", "%B %d, %Y", "%d-%b-%y", "%d %B %Y"]),
)
def test_a_date_is_right_in_every_form(day, form):
    assert parse_date(day.strftime(form)) == day


ONE_OF_EACH_KIND = {c.kind: c for c in blank_for(2026).cells.values() if not c.computed}
ANYTHING = st.one_of(
    st.text("0123456789.,-+()$%eEkm /'\xa0²٣", max_size=14),
    st.text(max_size=8),
    st.floats(),
    st.integers(),
    st.decimals(),
    st.booleans(),
    st.dates(),
    st.times(),
    st.sampled_from([Decimal("1E-999999"), Decimal("1E+999999"), "1e-999", "0e999"]),
)


@pytest.mark.parametrize("kind", ONE_OF_EACH_KIND)
@seeded
@given(raw=ANYTHING, mark=st.sampled_from([None, ".", ",", values.MIXED]))
def test_anything_is_refused_or_shown_in_a_form_that_reads_back(kind, raw, mark):
    cell = ONE_OF_EACH_KIND[kind]
    try:
        value = parse_cell(cell, raw, mark)
    except InputError:
        return
    assert parse_cell(cell, show(cell, value)) == value

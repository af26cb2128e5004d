import pytest

from studies import report as r


@pytest.mark.parametrize(
    ("value", "format", "text"),
    [
        (0.9645, r.FACTOR, "0.965"),
        (-0.0001, r.FACTOR, "0.000"),
        (-1234.5, r.MONEY, "-$1,235"),
        (0.0525, r.CHANGE, "+5.3%"),
        (2014, r.YEAR, "2014"),
        (float("inf"), r.COUNT, "–"),
        (None, r.PERCENT, "–"),
        (True, r.TEXT, "Yes"),
    ],
)
def test_figures_round_half_up_and_a_missing_one_is_never_zero(value, format, text):
    assert r.Cell(value, format).text == text


def test_a_shortened_table_keeps_its_total():
    table = r.Table("", [r.Column("Name")], [["a"], ["b"], ["c"], ["Total"]], total=True)
    rows = table.cells(2)
    assert ([row[0].text for row in rows.shown], rows.left_out) == (["a", "b", "Total"], 1)

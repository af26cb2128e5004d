from filings.charts import all_figures, climate_curves, loss_curves, rcat_parts
from rbccalc.formula.computing import compute
from rbccalc.formula.perils import EARTHQUAKE, HURRICANE

CELLS = {
    **{"PR027A.2.1": 300, "PR027A.2.2": 300, "PR027A.5.5": "N"},
    **{"PR027B.2.1": 400, "PR027B.2.2": 400, "PR027B.6.5": "N"},
    **{"PR027BI.2.1": 440, "PR027BII.2.1": 500, "PR027BIII.2.1": 999},
    "SUPPORT.climate.approach": "time",
    "SUPPORT.wildfire.no_exposure": "X",
}


def test_parts_of_rcat_for_a_three_four_five_triangle():
    figure = rcat_parts(compute(2026, CELLS))
    assert figure.rows == [
        ("Earthquake", "300", "180", "36.0%"),
        ("Hurricane", "400", "320", "64.0%"),
        ("Wildfire", "0", "0", "0.0%"),
    ]
    assert "$320" in figure.svg


def test_a_blank_loss_is_not_shown_as_zero():
    figure = loss_curves(compute(2026, CELLS), EARTHQUAKE)
    assert figure.headers == ("Year", "Gross", "Net", "Ceded")
    assert figure.rows[1] == ("1 in 100", "300", "300", "blank")


def test_only_the_chosen_climate_approach_stands_beside_the_base():
    [gross] = climate_curves(compute(2026, CELLS), HURRICANE)
    assert gross.headers == ("Year", "Base", "2040", "2050")
    assert gross.rows[1] == ("1 in 100", "400", "440", "500")
    assert "+10.0% for 2040 and +25.0% for 2050" in gross.note


def test_an_empty_filing_has_no_figures():
    assert all_figures(compute(2026, {})) == []
    assert all_figures(compute(2018, {})) == []

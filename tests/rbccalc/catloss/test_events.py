"""Event tables and more frequent events, against closed forms."""

from math import exp

import numpy as np
import pytest

from rbccalc.catloss.extract import extract
from rbccalc.catloss.frequency import with_more_events
from rbccalc.catloss.output import open_output
from rbccalc.catloss.terms import Answers
from rbccalc.errors import InputError
from tests.support.model_output import figures, layer, rows, table, tower

RMS = "EventId,Rate,PerspValue,StdDevI,StdDevC,ExpValue"
# Event n loses n thousand, so events of at least x thousand come at (1001 - x) / 10,000 a year.
EVENTS = table("EventId,Rate,Loss", *(f"{n},0.0001,{n * 1000}" for n in range(1, 1001)))


def losses(content, major_wind=False, **answers):
    return extract(open_output(content, "losses.csv"), "gross", Answers(**answers), major_wind)


def closed_form_oep(return_period, rate_factor=1):
    return 1000 * (1001 + np.log(1 - 1 / return_period) * 10_000 / rate_factor)


def test_the_simulated_oep_matches_its_closed_form_within_the_error_shown():
    result = figures(EVENTS, basis="oep", years=400_000)
    error = result.sampling_error["gross"]
    # The rank's binomial deviation is 63 of 4,000, and the curve falls 25 dollars a rank.
    assert error == pytest.approx(1590, rel=0.4)
    assert result.gross[1] == pytest.approx(closed_form_oep(100), abs=4 * error)


def test_counts_are_poisson():
    years = losses(table(RMS, "1,0.5,10,0,0,0")).simulate(100_000, np.random.default_rng(1))
    counts = np.bincount(years.year, minlength=100_001)[1:]
    assert (counts == 0).mean() == pytest.approx(exp(-0.5), abs=0.006)
    assert (counts == 2).mean() == pytest.approx(exp(-0.5) / 8, abs=0.004)


def test_severity_is_beta_with_the_two_deviations_added():
    drawn = (
        losses(table(RMS, "1,1,200,60,40,1000")).simulate(100_000, np.random.default_rng(1)).loss
    )
    assert (drawn.mean(), drawn.std()) == pytest.approx((200, 100), rel=0.01)
    assert 0 < drawn.min() < drawn.max() < 1000


def test_a_deviation_that_no_beta_can_have_gives_the_mean():
    drawn = losses(table(RMS, "1,1,200,300,200,1000")).simulate(100, np.random.default_rng(1)).loss
    assert set(drawn) == {200}


def test_the_order_of_the_rows_changes_nothing():
    header, *lines = EVENTS.decode().split()
    assert rows(EVENTS) == rows(table(header, *reversed(lines)))


def test_gross_and_net_event_tables_share_their_simulated_years():
    net = table("EventId,Rate,Loss", *(f"{n},0.0001,{n * 500}" for n in range(1, 1001)))
    assert all(row.net * 2 == row.gross for row in rows(EVENTS, net).values())


def test_rates_too_high_to_simulate_are_refused_before_any_work():
    with pytest.raises(InputError, match="check that the rates are annual"):
        rows(table("EventId,Rate,Loss", "1,5000,10"))


@pytest.mark.parametrize("increase", [0.1, 0.5])
def test_more_wildfires_in_an_event_table_is_its_rates_multiplied(increase):
    row = rows(EVENTS, basis="oep", years=1_000_000, more=("wildfire", increase))[50]
    assert row.gross == pytest.approx(closed_form_oep(50, 1 + increase), abs=5000)


def storms(header, *kinds):
    lines = (f"{n},{n},{kinds[n % len(kinds)]}" for n in range(1, 20_001))
    return table(f"year,event,{header}", *lines)


@pytest.mark.parametrize("increase", [0.1, 0.5])
def test_only_the_wind_of_category_3_and_above_comes_more_often(increase):
    content = storms("loss,wind_loss,category", "100,70,3", "90,90,2", "50,50,TS", "200,130,Cat 5")
    base = losses(content, True, years=50_000)
    stressed = with_more_events(base, base, "hurricane", increase, seed=1)
    amounts, counts = np.unique(stressed.loss, return_counts=True)
    count = dict(zip(amounts, counts, strict=True))
    assert {amount: count.pop(amount) for amount in (100, 90, 50, 200)} == dict.fromkeys(
        (100, 90, 50, 200), 5000
    )
    assert count == pytest.approx({70: 5000 * increase, 130: 5000 * increase}, rel=0.15)
    assert stressed.year.min() >= 1 and 45_000 < stressed.year.max() <= 50_000


def test_a_sub_peril_column_separates_wind_from_surge():
    content = table("year,event,loss,sub_peril,category", "1,1,70,Wind,4", "1,1,30,Surge,4")
    base = losses(content, True, years=100)
    assert (list(base.loss), list(base.major_wind)) == ([100], [70])


def test_a_higher_frequency_never_lowers_the_gross_and_the_tower_is_unchanged():
    content = table("year,event,loss", *(f"{n * 7 % 900 + 1},{n},{n * n}" for n in range(1, 300)))
    program = tower({"kind": "quota_share", "share": 0.5})
    base, ten, fifty = (
        rows(content, program, years=1000, more=more)
        for more in (None, ("wildfire", 0.1), ("wildfire", 0.5))
    )
    assert all(base[period].gross <= ten[period].gross <= fifty[period].gross for period in base)
    assert fifty[100].gross > base[100].gross
    assert fifty[100].net == pytest.approx(fifty[100].gross / 2, abs=1)


@pytest.mark.parametrize(
    ("content", "net", "missing"),
    [
        (table("year,event,loss", "1,1,5"), None, "no category column"),
        (table("year,event,loss,category", "1,1,5,4"), None, "which part of each loss is wind"),
        (table("year,event,loss,category,wind_loss", "1,1,5,2,5"), None, "No event in the file"),
        (table("year,event,loss,category,wind_loss", "1,1,5,big,5"), None, "0 to 5"),
        (table("return_period,gross", "100,5"), None, "A curve has no events"),
        (
            table("year,event,loss", "1,1,5"),
            table("year,event,loss", "1,1,4"),
            "Enter the treaties",
        ),
    ],
)
def test_what_a_file_lacks_for_the_frequency_pages_is_named(content, net, missing):
    with pytest.raises(InputError, match=missing):
        rows(content, net or tower(layer(1, 1)), years=100, more=("hurricane", 0.1))

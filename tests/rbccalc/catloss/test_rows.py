import pytest

from rbccalc.catloss.rows import blend
from rbccalc.errors import InputError
from tests.support.model_output import figures, ladder, layer, rows, table, tower

# Year 1 is the worst gross and the worst net; year 2, with one large event, recovers the most.
YEARS = table("year,event,loss", "1,1,60", "1,2,60", "1,3,60", "2,4,150")
PROGRAM = tower(layer(50, 100, zero_charge_share=0.25))


def columns(row):
    return row.gross, row.net, row.ceded, row.ceded_zero_charge


def test_the_difference_method_foots():
    # Year 1 recovers 30, of which 7.5 is free of charge: 180 less 172.5 rounds to 8.
    assert columns(rows(YEARS, PROGRAM, years=100)[100]) == (180, 150, 30, 8)


def test_the_own_curve_method_ranks_the_recoveries_themselves():
    assert columns(rows(YEARS, PROGRAM, years=100, method="own-curve")[100]) == (180, 150, 100, 25)


def test_with_no_reinsurance_net_is_gross():
    assert columns(rows(YEARS, years=100)[100]) == (180, 180, 0, 0)


def test_from_gross_and_net_files_column_4_is_unknown():
    net = table("year,event,loss", "1,1,50", "1,2,50", "1,3,50", "2,4,50")
    assert columns(rows(YEARS, net, years=100)[100]) == (180, 150, 30, None)
    assert columns(rows(YEARS, net, years=100, method="own-curve")[100]) == (180, 150, 100, None)


def test_a_tower_cannot_be_applied_to_a_curve():
    with pytest.raises(InputError, match="A curve has no events"):
        rows(table("return_period,gross", "100,500"), PROGRAM)


def test_a_blend_averages_each_models_result_and_the_pool_share_follows():
    program = tower(layer(1000, 1000))
    low, high = (figures(ladder(step), program, years=1000) for step in (100, 300))
    # At 1-in-100 the models give 1,100 and 3,300 gross, and 1,000 and 2,300 net.
    assert columns(blend([(0.75, low), (0.25, high)]).rows()[1]) == (1650, 1325, 325, 0)
    assert columns(blend([(0.75, low), (0.25, high)], 0.4).rows()[1]) == (660, 530, 130, 0)


def test_a_blend_has_no_answer_where_one_model_has_none():
    short, long = figures(ladder(), years=500), figures(ladder(), years=1000)
    assert blend([(0.5, short), (0.5, long)]).rows()[4].gross is None


def test_weights_must_make_a_whole():
    model = figures(ladder(), years=1000)
    with pytest.raises(InputError, match="add up to 90%"):
        blend([(0.5, model), (0.4, model)])

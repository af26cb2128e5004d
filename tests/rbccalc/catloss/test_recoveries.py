"""Towers against cases worked by hand, and against a literal event-by-event version."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, example, given, settings
from hypothesis import strategies as st

from rbccalc.catloss.bands import event_bands
from rbccalc.catloss.recoveries import recover
from rbccalc.catloss.rows import Method, through_tower
from rbccalc.catloss.tower import Tower, Treaty
from rbccalc.catloss.years import YearLosses
from rbccalc.errors import InputError
from tests.support.model_output import layer, rows, table, tower


def one_year(program, *losses):
    year = YearLosses(1, np.ones(len(losses), dtype=np.int64), np.array(losses, dtype=float))
    return recover(program, year)


def aggregate(attachment, limit, **terms):
    return layer(attachment, limit, **terms) | {"kind": "aggregate"}


@pytest.mark.parametrize(
    ("treaties", "losses", "recovered"),
    [
        ([layer(50, 100)], (40, 50, 120, 400), (0, 0, 70, 100)),
        ([layer(50, 100, share=0.9)], (120,), (63,)),
        ([layer(50, 100, reinstatements=0)], (120, 120, 120), (70, 30, 0)),
        ([layer(50, 100, reinstatements=1)], (400, 120, 400, 400), (100, 70, 30, 0)),
        ([layer(50, 100, reinstatements=0, aggregate_deductible=80)], (120, 120, 200), (0, 60, 40)),
        ([aggregate(150, 50, share=0.5)], (100, 70, 100), (0, 10, 15)),
        ([{"kind": "quota_share", "share": 0.2, "occurrence_limit": 300}], (100, 500), (20, 60)),
        # One inuring number sees the same loss: 40 + 100. The next sees 160 of the 200: 40 + 60.
        ([{"kind": "quota_share", "share": 0.2}, layer(100, 100)], (200,), (140,)),
        ([{"kind": "quota_share", "share": 0.2}, layer(100, 100, inuring=2)], (200,), (100,)),
    ],
)
def test_cases_worked_by_hand(treaties, losses, recovered):
    assert one_year(tower(*treaties), *losses).total == pytest.approx(recovered)


def test_a_three_step_program_worked_by_hand():
    program = tower(
        {"kind": "quota_share", "share": 0.2, "zero_charge_share": 1},
        layer(50, 100, inuring=2, share=0.95, reinstatements=1),
        aggregate(150, 50, inuring=3),
    )
    # Each 250 cedes 50 and leaves 200. The layer pays 95, 95, 0, which leaves 105, 105, 200.
    # Those add to 105, 210, 410, so the aggregate pays its 50 on the second event.
    recovered = one_year(program, 250, 250, 250)
    assert recovered.total == pytest.approx((145, 195, 50))
    assert recovered.zero_charge == pytest.approx((50, 50, 50))


@pytest.mark.parametrize(
    ("header", "late", "early"),
    [
        ("day", "300", "20"),
        ("date", "10/02/2020", "9/30/2020"),
        ("date", "2020-08-01 14:00", "2020-08-01 09:00"),
        ("month,day", "10,1", "9,30"),
    ],
)
def test_a_layer_is_exhausted_in_date_order(header, late, early):
    years = table(f"year,event,loss,{header}", f"1,1,200,{late}", f"1,2,150,{early}")
    # The 150 comes first and takes the whole limit, so the 200 is kept in full.
    program = tower(layer(50, 100, reinstatements=0))
    assert rows(years, program, years=100, basis="oep")[100].net == 200


def test_without_dates_events_run_in_file_order():
    years = table("year,event,loss", "2,9,1", "1,8,200", "2,5,1", "1,2,150")
    program = tower(layer(50, 100, reinstatements=0))
    assert rows(years, program, years=100, basis="oep")[100].net == 150


def test_each_sample_has_limits_of_its_own():
    splt = table("Period,EventId,SampleId,Loss", "1,1,1,200", "1,1,2,200")
    result = rows(splt, tower(layer(50, 100, reinstatements=0)), years=50, samples=2)
    assert (result[100].net, result[50].net) == (100, 100)


amounts = st.integers(1, 300).map(lambda n: n * 1_000_003)
shares = st.sampled_from([0.05, 0.2, 1 / 3, 0.5, 0.95, 1.0])
treaties = st.builds(
    Treaty,
    name=st.just("Treaty"),
    kind=st.sampled_from(["quota_share", "excess", "aggregate"]),
    inuring=st.integers(1, 4),
    share=shares,
    zero_charge_share=st.just(0.0) | shares,
    attachment=st.just(0) | amounts,
    limit=amounts,
    reinstatements=st.none() | st.integers(0, 2),
    aggregate_deductible=st.just(0) | amounts,
    occurrence_limit=st.none() | amounts,
)
events = st.lists(st.tuples(st.integers(1, 12), st.floats(0, 8e8)), min_size=1, max_size=40)
quick = settings(max_examples=120, deadline=None, derandomize=True)


@st.composite
def towers(draw):
    try:
        return Tower(tuple(draw(st.lists(treaties, max_size=4))))
    except InputError:
        assume(False)


def in_years(listed):
    year, loss = zip(*listed, strict=True)
    return YearLosses(300, np.array(year), np.array(loss)).in_order()


def literally(program, losses):
    """The rules as written, one event at a time, with nothing clipped to the loss."""
    running, paid = defaultdict(float), defaultdict(float)
    for year, gross in zip(losses.year, losses.loss, strict=True):
        left = gross
        for inuring in sorted({treaty.inuring for treaty in program.treaties}):
            subject = left
            for number, t in enumerate(program.treaties):
                if t.inuring != inuring:
                    continue
                key = (year, number)
                if t.kind == "quota_share":
                    so_far = paid[key] + min(subject, t.occurrence_limit or subject)
                elif t.kind == "aggregate":
                    running[key] += subject
                    so_far = min(max(running[key] - t.attachment, 0), t.limit)
                else:
                    running[key] += min(max(subject - t.attachment, 0), t.limit)
                    so_far = max(running[key] - t.aggregate_deductible, 0)
                    if t.reinstatements is not None:
                        so_far = min(so_far, (1 + t.reinstatements) * t.limit)
                left -= (so_far - paid[key]) * t.share
                paid[key] = so_far
        yield gross - left


@quick
@given(towers(), events)
def test_recoveries_agree_with_a_literal_version(program, listed):
    losses = in_years(listed)
    expected = list(literally(program, losses))
    assert recover(program, losses).total == pytest.approx(expected, abs=0.01)


@quick
@given(
    towers(), events, st.sampled_from(["aep", "oep"]), st.sampled_from(["difference", "own-curve"])
)
def test_column_4_is_within_column_3_and_net_within_gross(program, listed, basis, method):
    figures = through_tower(in_years(listed), program, Method(basis, method))
    for index, row in enumerate(figures.rows()[:3]):
        assert 0 <= row.ceded_zero_charge <= row.ceded
        assert 0 <= row.net <= row.gross
        assert method == "own-curve" or row.net + row.ceded == row.gross
        # Rounding holds the rows to these bounds, so the unrounded figures are tested too.
        gross, net = figures.gross[index], figures.net[index]
        ceded = figures.ceded[index] if figures.ceded else gross - net
        assert net <= gross + 0.01
        assert -0.01 <= figures.zero_charge[index] <= ceded + 0.01


@quick
@given(towers(), st.floats(0, 2e9))
@example(tower(layer(100, 100), layer(120, 50, share=0.5), layer(50, 45, inuring=2)), 160)
def test_the_area_of_the_diagram_below_a_loss_is_its_recovery(program, loss):
    per_event = [t for t in program.treaties if t.kind != "aggregate"]
    program = Tower(tuple(replace(t, aggregate_deductible=0) for t in per_event))
    area = sum(b.width * max(min(b.high, loss) - b.low, 0) for b in event_bands(program))
    assert area == pytest.approx(one_year(program, loss).total[0], abs=1)

"""Each layout, and each way in which it can be misread."""

import gzip
import io

import openpyxl
import polars as pl
import pytest

from rbccalc.catloss.extract import extract
from rbccalc.catloss.layouts import mapped_layout, perspective_in_name
from rbccalc.catloss.output import open_output
from rbccalc.catloss.terms import Answers
from rbccalc.errors import InputError
from tests.support.model_output import (
    PIWIND,
    figures,
    ladder,
    layer,
    needs_piwind,
    oasis_curve,
    rows,
    table,
    tower,
)

EPT = "SummaryId,EPCalc,EPType,ReturnPeriod,Loss"
SPLT = "Period,PeriodWeight,EventId,SummaryId,SampleId,Loss"
VERISK = (
    "CatalogTypeCode,EventID,ModelCode,YearID,GrossLoss,RetainedLoss,NetOfPreCATLoss,PostCATNetLoss"
)


def test_ept_tail_means_are_never_losses():
    ept = table(EPT, "1,2,1,100,10", "1,2,2,100,99", "1,2,3,100,12", "1,2,4,100,98")
    assert rows(ept, basis="oep")[100].gross == 10
    assert rows(ept, basis="aep")[100].gross == 12
    with pytest.raises(InputError, match="tail means"):
        rows(table(EPT, "1,2,2,100,99"))


def test_ept_full_uncertainty_is_the_default_where_present():
    ept = table(EPT, "1,1,3,100,11", "1,2,3,100,22", "1,3,3,100,33", "1,4,3,100,44")
    assert rows(ept)[100].gross == 22
    assert rows(ept, variant=4)[100].gross == 44
    assert rows(table(EPT, "1,1,3,100,11", "1,4,3,100,44"))[100].gross == 11


def test_the_curves_of_several_summary_groups_cannot_be_added():
    ept = table(EPT, "1,2,3,100,10", "2,2,3,100,20")
    with pytest.raises(InputError, match="curves cannot be added"):
        rows(ept)
    assert rows(ept, groups=("2",))[100].gross == 20


def test_event_losses_are_added_across_summary_groups():
    splt = table(SPLT, "1,0.01,7,1,1,30", "1,0.01,8,1,1,40", "1,0.01,7,2,1,25")
    assert rows(splt, years=100, basis="oep")[100].gross == 55
    assert rows(splt, years=100, basis="oep", groups=("1",))[100].gross == 40


def test_a_sample_id_below_one_is_a_statistic():
    splt = table(SPLT, "1,0.01,7,1,-1,900", "1,0.01,7,1,0,800", "1,0.01,7,1,1,30")
    assert rows(splt, years=100)[100].gross == 30


def test_each_sample_counts_as_further_years():
    splt = table(SPLT, "1,0.02,7,1,1,30", "1,0.02,7,1,2,50")
    result = rows(splt, years=50, samples=2)
    assert (result[100].gross, result[50].gross, result[250].gross) == (50, 30, None)
    assert rows(splt, years=50, samples=5)[250].gross == 50
    with pytest.raises(InputError, match="holds sample 2, more than the 1 given"):
        rows(splt, years=50, samples=1)


def test_equal_period_weights_are_too_rounded_to_count_the_years():
    # 1/300,000 is written 0.000003, which would make 333,333 years.
    lines = (f"{n},0.000003,{n},1,1,{1000 - n}" for n in range(1, 401))
    assert rows(table(SPLT, *lines), years=300_000)[1000].gross == 700


def test_weights_that_contradict_the_years_given_are_pointed_out():
    output = open_output(table(SPLT, "1,0.001,7,1,1,30"), "il.csv")
    extract(output, "gross", Answers(years=500, samples=1))
    assert "suggests about 1,000 years, not the 500 given" in output.notes[0]


@pytest.mark.parametrize(
    "header",
    ["Period,EventId,SummaryId,SampleType,MeanLoss", "period_no,event_id,summary_id,type,mean"],
)
def test_analytical_and_sampled_means_are_not_added(header):
    moments = table(header, "1,7,1,1,100", "1,7,1,2,110")
    assert rows(moments, years=100)[100].gross == 110
    assert rows(moments, years=100, variant=1)[100].gross == 100


@needs_piwind
def test_analytical_means_give_oasiss_mean_damage_curve():
    result = rows((PIWIND / "gul_S1_mplt.csv").read_bytes(), years=1000, variant=1)
    expected = oasis_curve("gul", "aep", calculation=1)
    assert all(abs(row.gross - expected[period]) <= 1 for period, row in result.items())


def test_a_ktools_curve_gives_its_basis_only_in_its_name():
    curve = table("summary_id,type,return_period,loss", "1,1,100,5", "1,2,100,6")
    name = "il_S1_leccalc_full_uncertainty_oep.csv"
    assert rows(curve, name=name, basis="oep")[100].gross == 6
    with pytest.raises(InputError, match="holds an OEP curve only"):
        rows(curve, name=name, basis="aep")


def test_oasis_names_ri_is_net_and_rl_is_ceded():
    names = ("gul_S1_splt.csv", "il_S1_splt.csv", "ri_S1_splt.csv", "rl_S1_splt.csv", "april.csv")
    assert list(map(perspective_in_name, names)) == ["ground-up", "gross", "net", "ceded", None]


def test_rms_net_is_rp_and_never_rl():
    periods = table(
        "PeriodId,EventId,EventDate,Weight,Loss,PerspCode",
        *(f"1,7,2020-08-01,0.01,{loss},{code}" for code, loss in (("GU", 9), ("GR", 8), ("RL", 6))),
    )
    with pytest.raises(InputError, match="no net losses: those are PerspCode RP"):
        rows(periods, periods, years=100)
    periods += b"1,7,2020-08-01,0.01,3,RP\n"
    row = rows(periods, periods, years=100)[100]
    assert (row.gross, row.net, row.ceded) == (8, 3, 5)


def test_rms_unequal_weights_set_the_return_periods():
    periods = table(
        "PeriodId,EventId,EventDate,Weight,Loss", "1,7,8/1/2020,0.004,90", "2,8,8/1/2020,0.006,70"
    )
    result = rows(periods, years=1000)
    assert (result[250].gross, result[100].gross) == (90, 70)


def test_verisk_keeps_stc_rows_and_ignores_the_policyholders_retained_loss():
    years = table(
        VERISK, "STC,1,27,1,100,7,80,60", "HIST,2,27,1,900,7,900,900", "RDS,3,27,2,5,5,5,5"
    )
    row = rows(years, years, years=100)[100]
    assert (row.gross, row.net) == (100, 60)


def test_a_verisk_event_that_spans_rows_is_added_before_the_years_largest():
    years = table(VERISK, "STC,1,27,1,60,0,0,0", "STC,2,27,1,70,0,0,0", "STC,1,27,1,30,0,0,0")
    assert rows(years, years=100, basis="oep")[100].gross == 90
    assert rows(years, tower(layer(80, 100)), years=100)[100].ceded == 10


def test_two_verisk_models_may_use_one_id_for_two_events():
    years = table(VERISK, "STC,1,27,1,60,0,0,0", "STC,1,11,1,30,0,0,0")
    assert rows(years, years=100, basis="oep")[100].gross == 60


@needs_piwind
@pytest.mark.parametrize(
    ("name", "reason"),
    [("gul_S1_qplt.csv", r"quantile table \(QPLT\)"), ("gul_S1_melt.csv", "without rates")],
)
def test_oasis_tables_that_cannot_give_a_curve_are_refused_by_name(name, reason):
    with pytest.raises(InputError, match=reason):
        open_output(PIWIND / name, name)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (table("EventId,PerspValue,StdDevI", "1,5,1"), "event table without rates"),
        (table("Period,EventId,Quantile,Loss", "1,1,0.5,3"), "QPLT"),
        (table("a,b", "1,2"), "not in a known layout; its columns are a, b"),
        (table("year,event,loss"), "no rows of losses"),
        (table("year,event,loss", "1,1,-5"), "row 2, column loss: This cannot be negative"),
        (table("year,event,loss", "1,1,5", "2,2,lots"), "row 3, column loss"),
        (table("year,event,loss", "1,1,5", "2,2,5,000"), "row 3"),
        (table("year,event,loss", "1,1,5", "", "2,2,-1"), "row 4, column loss"),
        (table("year,event,loss", "1,1,5", "2,2"), "row 3"),
        (table("year,event,loss", "1,1,5", "2,2,"), "row 3, column loss"),
        (table("year,event,loss,date", "1,1,5,soon"), "row 2, column date: This is not a date"),
        (table("year,event,loss", "1,1,5", "101,2,5"), "years 1 to 101, more than the 100 given"),
        (table("return_period,gross", "100,5", "100,6"), "given twice"),
        (table("return_period,gross", "100,9", "250,6"), "falls"),
        (table("probability,gross", "2,5"), "like 0.01 or 1%"),
    ],
)
def test_a_file_that_cannot_be_used_is_refused_with_the_cause(content, reason):
    with pytest.raises(InputError, match=reason):
        rows(content, years=100)


def test_the_years_are_always_asked_for_with_a_guess():
    with pytest.raises(InputError, match="Give --years; it may be 1000"):
        rows(table("year,event,loss", "130,1,5", "987,2,5"))


def test_years_without_a_loss_count():
    assert rows(ladder(), years=1000)[100].gross == 11_000_000
    assert rows(ladder(), years=100)[100].gross == 20_000_000


def test_more_than_fifty_million_years_are_refused():
    with pytest.raises(InputError, match="60,000,000 simulated years"):
        rows(table(SPLT, "1,0.1,1,1,6,5"), years=10_000_000)


def test_a_gzip_file_that_says_it_is_over_the_limit_is_refused_without_unpacking():
    unreadable = b"\x1f\x8b" + bytes(2_000_000) + (2**30 + 1).to_bytes(4, "little")
    with pytest.raises(InputError, match="unpacks to more than"):
        rows(unreadable, years=100)


def test_a_plain_curve_by_probability_is_interpolated_and_never_extended():
    curve = table("exceedance probability,gross,net,ceded", "2%,10,8,2", "0.005,40,20,25")
    result = rows(curve, curve, units=1000)
    assert (result[100].gross, result[100].net, result[100].ceded) == (20_000, 12_000, 8_000)
    assert result[250].gross is None
    assert rows(curve, curve, method="own-curve")[50].ceded == 2


def test_gzip_parquet_and_excel_read_as_csv_does():
    frame = pl.read_csv(ladder())
    parquet, workbook, book = io.BytesIO(), io.BytesIO(), openpyxl.Workbook()
    frame.write_parquet(parquet)
    for row in (frame.columns, *frame.rows()):
        book.active.append(row)
    book.save(workbook)
    for content in (gzip.compress(ladder()), parquet.getvalue(), workbook.getvalue()):
        assert rows(content, years=1000)[100].gross == 11_000_000


def test_other_columns_are_read_through_a_mapping():
    layout = mapped_layout("years", {"year": "Trial", "gross": "Amount"})
    output = open_output(table("Trial,Amount", "4,25"), "own.csv", layout)
    assert output.frame.select("year", "loss").row(0) == (4, 25)
    with pytest.raises(InputError, match="Choose the column for: simulated year"):
        mapped_layout("years", {"gross": "Amount"})


def test_a_mapped_file_still_counts_one_perspective_only():
    layout = mapped_layout("years", {"year": "Trial", "gross": "Amount"})
    output = open_output(table("Trial,Amount,PerspCode", "4,25,GR", "4,9,RP"), "own.csv", layout)
    assert list(extract(output, "gross", Answers(years=10)).loss) == [25]


def test_swapped_gross_and_net_are_refused():
    with pytest.raises(InputError, match="not swapped"):
        figures(ladder(500), ladder(1000), years=1000)

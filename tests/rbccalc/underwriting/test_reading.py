import pytest

from rbccalc.errors import InputError
from rbccalc.underwriting.calibration import calibrate
from rbccalc.underwriting.reading import read_schedule_p
from tests.support.schedule_p import points

HEADER = "company,line,accident year,evaluation year,incurred,paid,premium"
CAS = (
    "GRCODE,GRNAME,AccidentYear,DevelopmentYear,DevelopmentLag,"
    "IncurLoss{0},CumPaidLoss{0},EarnedPremNet{0}"
)


def read(*lines, name="data.csv"):
    return calibrate(read_schedule_p([(name, "\n".join(lines).encode())]))


@pytest.mark.parametrize(
    ("suffix", "name", "line"),
    [
        ("_B", "a.csv", "PPA"),
        ("_C", "a.csv", "CA"),
        ("_D", "a.csv", "WC"),
        ("_F2", "a.csv", "MPL_CM"),
        ("_h1", "a.csv", "OL"),
        ("_R1", "a.csv", "PL"),
        ("", "wkcomp_pos_98-07.csv", "WC"),
    ],
)
def test_the_cas_files_as_downloaded(suffix, name, line):
    result = read(CAS.format(suffix), "86,A Grp,1988,1988,1,600,100,800", name=name)
    assert points(result, "premium", line=line) == {("86", 1988): 0.75}


def test_the_cas_layout_with_a_line_column():
    header = "GRCODE,AccidentYear,DevelopmentYear,IncurredLosses,CumPaidLoss,EarnedPremNet,LOB"
    result = read(header, "86,1988,1988,600,1,800,medmal", "86,1988,1988,1,1,2,comauto")
    assert result.lines == ["CA", "MPL_CM"]


def test_prior_rows_and_premium_given_once():
    rows = ["1,PPA,Prior,2013,50,0,", "1,PPA,Prior,2014,70,10,"]
    rows += ["01,PPA,2013,2013,250,100,1000", "1.0,PPA,2013,2014,280,200,", "1,PPA,2013,2015,,,"]
    result = read(HEADER, *rows)
    assert points(result, "reserve") == {("1", 2013): 0.25}
    assert points(result, "premium") == {("1", 2013): 0.28}


def test_pools_from_group_code_and_share():
    rows = ["1,PPA,2014,2014,1,0,10,7,60%", "2,PPA,2014,2014,1,0,20,7,40%"]
    rows.append("3,PPA,2014,2014,1,0,40,7,0")
    result = read(HEADER + ",group code,pooling share", *rows)
    assert points(result, "premium", "size") == {("group 7", 2014): 30, ("3", 2014): 40}


def test_a_pool_named_on_one_row_holds_for_that_statement_only():
    rows = ["1,PPA,2013,2014,1,0,10,2014,7,60", "1,PPA,2014,2014,1,0,20,2014,7,"]
    rows.append("1,PPA,2004,2013,1,0,40,2013,7,")
    result = read(HEADER + ",statement year,group code,pooling percentage", *rows)
    assert set(points(result, "premium")) == {("group 7", 2013), ("group 7", 2014), ("1", 2004)}


def test_schedule_p_parts_of_one_line_are_added():
    result = read(HEADER, "1,H1,2014,2014,100,0,400", "1,H2,2014,2014,200,0,600")
    assert points(result, "premium", line="OL") == {("1", 2014): 0.3}


def test_several_files_and_exact_repeats():
    files = [f"{HEADER}\n1,PPA,2014,2014,1,0,2\n{code},WC,2014,2014,1,0,2" for code in "12"]
    data = read_schedule_p([("same.csv", file.encode()) for file in files])
    assert (len(data.rows), data.repeated_rows) == (3, 1)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([HEADER], "no figures"),
        (["company,line", "1,PPA"], "no column headed accident_year, incurred"),
        ([HEADER, "1,Boats,2014,2014,1,0,2"], "row 2.*not a line of business"),
        ([HEADER, "1,PPA,14,2014,1,0,2"], "row 2.*four digits"),
        ([HEADER, "1,PPA,2014,12,1,0,2"], "row 2.*four digits"),
        ([HEADER, "1,PPA,2014,2013,1,0,2"], "before the accident year"),
        ([HEADER, "1,PPA,2014,2014,,5,2"], "Enter 0 if that is meant"),
        ([HEADER, "1,PPA,2014,2014,lots,5,2"], "row 2, column incurred"),
        ([HEADER, "1,PPA,2014,2014,1,0,2", "1,PPA,2014,2014,9,0,2"], "given twice"),
        ([HEADER + ",pooling share", "1,PPA,2014,2014,1,0,2,0.5"], "no group code or pool id"),
        ([HEADER + ",statement year", "1,PPA,2014,2014,1,0,2,2013"], "after the statement year"),
        ([HEADER + ",pool", "1,PPA,2014,2014,1,0,2,A", "1,WC,2014,2014,1,0,2,B"], "than one pool"),
        ([CAS.format(""), "86,A,1988,1988,1,6,1,8"], "which line of business"),
    ],
)
def test_refusals_name_the_cause(lines, cause):
    with pytest.raises(InputError, match=cause):
        read(*lines)

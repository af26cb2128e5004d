import pytest

from rbccalc.errors import InputError
from rbccalc.mortality import Assumptions, StandardBlock, read_in_force
from rbccalc.mortality.inforce_file import in_force_csv
from rbccalc.tabular.writers import Sheet, write_sheets
from tests.support.mortality import block_of

FIELDS = ("sex", "risk_class", "product", "age", "duration", "face", "policies", "rate")
HEADINGS = ["Gender", "Risk class", "Product", "Attained age", "Duration", "Face", "Lives", "qx"]


def rows_of(block):
    columns = (getattr(block, name).tolist() for name in FIELDS)
    return [row for row in zip(*columns, strict=True) if row[6]]


@pytest.mark.parametrize(
    "content",
    [
        b"sex,class,product,age,duration,face,policies,q\nfemale,residual,whole,50,7,250000,1200,0.002",
        ";".join(HEADINGS).encode() + b"\r\nF;3,0;Whole life;50;7;250.000,00;1200;0,2%\r\n",
        ",".join(HEADINGS).encode() + b'\nf,Standard non-smoker,WL,50,7,"$250,000","1,200",2e-3\n',
        write_sheets(
            [Sheet("Block", HEADINGS, [["Female", 3, "whole", 50, 7, 250000, 1200, 0.002]])]
        ),
    ],
    ids=["plain", "European", "typed", "workbook"],
)
def test_one_cohort_however_it_is_saved(content):
    assert rows_of(read_in_force(content, "block")) == [(1, 2, 2, 50, 7, 250_000, 1200, 0.002)]


def test_group_business_needs_no_class_duration_or_rate():
    block = read_in_force(b"sex,product,age,face,policies\nM,group,40,50000,9\n", "block.csv")
    assert rows_of(block) == [(0, 0, 4, 40, 0, 50_000, 9, -1)]


def test_a_standard_block_survives_being_written_and_read():
    block = StandardBlock("combined", "small").in_force(Assumptions())
    assert rows_of(read_in_force(in_force_csv(block), "block.csv")) == rows_of(block)


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("x,1,whole,50,7,1000,1,", "sex"),
        ("male,,whole,50,7,1000,1,", "class"),
        ("male,10,whole,50,7,1000,1,", "class"),
        ("male,-1,whole,50,7,1000,1,", "class"),
        ("male,1,term30,50,7,1000,1,", "product"),
        ("male,1,whole,121,7,1000,1,", "age"),
        ("male,1,whole,50.5,7,1000,1,", "age"),
        ("male,1,whole,50,,1000,1,", "duration"),
        ("male,1,whole,50,51,1000,1,", "duration"),
        ("male,1,whole,50,7,0,1,", "face"),
        ("male,1,whole,50,7,1e13,1,", "face"),
        ("male,1,whole,50,7,,1,", "face"),
        ("male,1,whole,50,7,1000,-1,", "policies"),
        ("male,1,whole,50,7,1000,1,2", "q"),
        ("male,1,whole,50,7,1000,1,-1", "q"),
    ],
)
def test_a_bad_cell_is_named(row, column):
    with pytest.raises(InputError) as refusal:
        block_of("male,1,whole,50,7,1000,1,", row)
    (problem,) = refusal.value.problems
    place = problem.partition(":")[0]
    assert "row 3" in place
    assert column in place


def test_a_file_with_no_policies_is_refused():
    with pytest.raises(InputError, match="has no policies"):
        block_of("male,1,whole,50,7,1000,0,")

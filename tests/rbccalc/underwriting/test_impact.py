from decimal import Decimal

import pytest

from rbccalc.capital import FactorSet, LineFactors
from rbccalc.errors import InputError
from rbccalc.underwriting.company_list import company_list_template, read_company_list
from rbccalc.underwriting.impact import BANDS, measure_impact

HEADER = "company,line,reserves,premium,year,r0,r1,r2,r3,rcat,expense ratio,total adjusted capital"


def factor_set(name, **reserve_factors):
    one = Decimal(1)
    lines = {
        line: LineFactors(one, Decimal(factor), one, one)
        for line, factor in reserve_factors.items()
    }
    return FactorSet(name, "", "", lines)


BASE, NEW = factor_set("Base", WC="0.3", HF="0.3"), factor_set("New", WC="0.75", HF="0.3")


def companies(*rows):
    return read_company_list("\n".join([HEADER, *rows]).encode(), "list.csv")


def test_impact_by_hand():
    # R5 is 40% of premium. The first company's ACL is half of hypot(300, 400), then (750, 400).
    listed = companies(
        "1,WC,1000,1000,2017,0,0,0,0,0,0.4,800", "2,HF,2000,2000,2017,0,0,0,0,0,0.4,9000"
    )
    impact = measure_impact(listed, BASE, [NEW])
    before, after = impact.companies[0].outcomes
    assert (before.acl, before.level, after.acl, after.level) == (250, "none", 425, "company")
    assert impact.total.totals == {"r4": [900, 1350], "r5": [1200, 1200], "acl": [750, 925]}
    assert [(group.label, group.changes["acl"]) for group in impact.by_type] == [
        ("Commercial", [Decimal("0.7")]),
        ("Personal", [0]),
    ]
    counts = {band: n for band, n in zip(BANDS, impact.distribution[0], strict=True) if n}
    assert counts == {"-5% to +5%": 1, "+50% or more": 1}


def test_type_is_the_largest_category_and_sizes_fall_in_deciles():
    rows = [f"{n},WC,{n}00,0,2017,0,0,0,0,0,0.4," for n in range(1, 21)]
    impact = measure_impact(companies(*rows, "20,HF,1500,600,,,,,,,,"), BASE, [NEW])
    assert impact.companies[-1].type == "Personal"
    assert [group.companies for group in impact.by_size] == [2] * 10
    assert [impact.by_size[index].label for index in (0, -1)] == ["0–10%", "90–100%"]


def test_companies_that_cannot_be_measured_are_named_with_the_reason():
    listed = companies(
        "1,WC,1000,1000,2017,0,0,0,0,0,0.4,",
        "2,CA,1000,1000,2017,0,0,0,0,0,0.4,",
        "3,WC,1000,1000,2017,0,0,0,0,,0.4,",
    )
    left_out = measure_impact(listed, BASE, [NEW]).left_out
    assert [reason for _, _, reason in left_out] == [
        "Base has no factors for CA.",
        "Not known: Rcat.",
    ]
    with pytest.raises(InputError, match="No company's ACL"):
        measure_impact(listed[1:], BASE, [NEW])


@pytest.mark.parametrize("code", ["09001", "9001.0", "9 001", '"9,001"'])
def test_a_code_saved_as_a_number_is_the_same_company(code):
    (company,) = companies("9001,WC,1,1,2017,0,0,0,0,0,0.4,", f"{code},HF,1,1,,,,,,,,")
    assert (company.code, len(company.worksheet.reserves)) == ("09001", 2)


def test_the_template_reads_back():
    listed = read_company_list(company_list_template(), "template.csv")
    assert [len(company.worksheet.reserves) for company in listed] == [2, 2]


@pytest.mark.parametrize(
    ("second_row", "cause"),
    [
        ("1,HF,1,1,2017,5,0,0,0,0,0.4,", "row 3, column r0: This differs"),
        ("1,WC,1,1,,,,,,,,", "WC is listed twice"),
        ("2,WC,1,1,2017,-5,0,0,0,0,0.4,", "company 00002, r0"),
    ],
)
def test_bad_lists(second_row, cause):
    with pytest.raises(InputError, match=cause):
        companies("1,WC,1,1,2017,0,0,0,0,0,0.4,", second_row)

import json
from decimal import Decimal

import pytest

from rbccalc.capital import bundled_set, capital_position
from rbccalc.capital.document import worksheet_from_json
from rbccalc.formula import Result, check, compute
from rbccalc.formula.capital.filling import factor_cells
from rbccalc.formula.capital.reading import worksheet_of
from rbccalc.formula.capital.standing import standing
from rbccalc.formula.computing import compute_under
from rbccalc.formula.edition import reporting_years
from tests.support.capital import TYPED, TYPED_ACL, typed_worksheet
from tests.support.cells import complete_cells, grid, no_exposure_cells


@pytest.mark.parametrize("year", reporting_years())
def test_an_untouched_worksheet_leaves_no_mark(year):
    result = compute(year, complete_cells(year))
    assert not [name for name in (*result.values, *result.applicable) if name.startswith("CAP")]
    assert standing(result.values) is None
    assert worksheet_of(result) is None
    assert result.shown("CAPITAL.15.1") == ""


def test_the_textbook_company_with_its_rcat_from_the_filing():
    cells = no_exposure_cells(2018) | grid("PR027A", 130_654, 0) | {"PR027A.5.5": "N"}
    del cells["SUPPORT.earthquake.no_exposure"], cells["PR027INT.3"]
    figures = (0, 553_398, 4_303_948, 310_060, 9_273_342, 3_574_411, None, 31_024_000)
    cells |= {f"CAPITAL.{line}.1": value for line, value in enumerate(figures, 1)}
    result = compute(2018, cells)
    assert [result.values[f"CAPITAL.{line}.1"] for line in range(12, 16)] == [
        130_654,
        10_849_641,
        325_489,
        5_587_565,
    ]
    assert result.shown("CAPITAL.16.1") == "555.2%"
    assert result.traces["CAPITAL.12.1"].inputs == {"PR027.3.1": 130_654}
    assert result.applicable[-1] == "CAPITAL"


def test_the_textbook_reserves_by_line():
    cells = {}
    for line, amount, company, industry, factor, investment in (
        (1, "10m", "1.07", "0.989", "0.213", "0.938"),
        (2, "8m", "1.1", "1.022", "0.181", "0.928"),
        (4, "17m", "1.125", "0.952", "0.336", "0.83"),
        (9, "12m", "1.15", "0.966", "0.531", "0.852"),
    ):
        row = (amount, company, industry)
        cells |= {f"CAPR4.{line}.{column}": value for column, value in enumerate(row, 1)}
        cells |= {f"CAPFACTORS.{line}.1": factor, f"CAPFACTORS.{line}.2": investment}
    result = compute(2018, cells | {"CAPR4.4.4": "20%"})
    assert result.values["CAPR4.26.1"] == result.values["CAPITAL.10.1"] == 6_948_010
    assert "CAPR4.3.7" not in result.values
    by_line = result.blank.pages["CAPR4"].sections[0]
    assert [row.line for row in by_line.rows_in_use(result.values)] == ["1", "2", "4", "9"]


def premium_cells():
    ratios = {f"CAPR5.1a.{year}": "0.5" for year in range(1, 10)} | {"CAPR5.1a.10": "4.5"}
    growth = {"CAPFACTORS.22.1": 100, "CAPFACTORS.23.1": 130}
    line = {"CAPR5.1.1": "10m", "CAPR5.1.3": "0.75", "CAPR5.20.1": "25%"}
    factors = factor_cells(bundled_set("in-force-2016"))
    return typed_worksheet(line6=None) | factors | ratios | growth | line


def test_premium_by_line_with_loss_ratios_and_growth():
    # The mean is (9 × 0.5 + 3) / 10 = 0.75, so the factor stays 0.937.
    # (0.937 × 0.954 + 0.25 - 1) × 10m = 1,438,980, and growth adds 0.225 × 20% × 10m.
    result = compute(2026, premium_cells())
    assert result.values["CAPR5.1.7"] == 1_438_980
    assert result.shown("CAPFACTORS.24.1") == "20.0%"
    assert result.values["CAPITAL.11.1"] == 1_888_980
    assert result.traces["CAPR5.1.6"].source.startswith("In force 2016. American Academy")
    assert check(result) == []


def test_the_pages_and_a_json_file_give_the_same_position():
    document = {
        **{"year": 2026, "r0": 1e6, "r1": 3e6, "r2": 0, "r3": 0, "r4": 4e6, "rcat": 0},
        **{"rcat_informational": 0, "total_adjusted_capital": 12_360_000},
        **{"factor_set": "in-force-2016", "expense_ratio": 0.25, "gross_premiums": [100, 130]},
        "premiums": [
            {"line": "HF", "amount": 1e7, "industry": 0.75, "loss_ratios": [0.5] * 9 + [4.5]}
        ],
    }
    from_pages = worksheet_of(compute(2026, premium_cells()))
    assert capital_position(from_pages) == capital_position(worksheet_from_json(document, "f")[0])


def test_every_trace_reads_real_cells_and_survives_freezing():
    result = compute(2026, premium_cells())
    reads = {address for trace in result.traces.values() for address in trace.inputs}
    assert reads <= result.blank.cells.keys()
    frozen = Result.from_stored(json.loads(json.dumps(result.to_stored())))
    assert frozen.traces == result.traces
    assert worksheet_of(frozen) == worksheet_of(result)


@pytest.mark.parametrize(
    ("capital", "combined", "ratio", "trend", "level", "room"),
    [
        (4 * TYPED_ACL, None, "400.0%", "Does not apply", "No action", 2 * TYPED_ACL),
        (4 * TYPED_ACL, "121%", "400.0%", "Does not apply", "No action", TYPED_ACL),
        (2 * TYPED_ACL, "120%", "200.0%", "Passed", "No action", 0),
        (2 * TYPED_ACL, "120.1%", "200.0%", "Failed", "Company action level", TYPED_ACL // 2),
        (2 * TYPED_ACL, None, "200.0%", "unknown", "unknown", None),
        (2 * TYPED_ACL - 1, None, "199.9%", "Does not apply", "Company action level", 1_544_999),
        (-TYPED_ACL, None, "-100.0%", "Does not apply", "Mandatory control level", 0),
    ],
)
def test_levels(capital, combined, ratio, trend, level, room):
    result = compute(2026, typed_worksheet(line8=capital, line9=combined))
    assert [result.shown(f"CAPITAL.{line}.1") for line in (16, 17, 18)] == [ratio, trend, level]
    assert result.values["CAPITAL.20.1"] == room
    found = standing(result.values)
    assert (found.ratio_text, found.level_name) == (ratio, level)
    assert found.needs_action == level.endswith("level")


def test_informational_perils_lower_only_their_own_ratio():
    cells = no_exposure_cells() | grid("PR027D", 12_000_000, 0) | {"PR027D.5.5": "N"} | TYPED
    del cells["SUPPORT.storm.no_exposure"], cells["PR027INT.13"]
    result = compute(2026, cells)
    # 12.36 / ((1 + √(3² + 4² + 12²)) × 1.03 / 2) = 1.714...
    assert (result.shown("CAPITAL.16.1"), result.shown("CAPITAL.21.1")) == ("400.0%", "171.4%")


def test_under_2017_rules_there_is_no_operational_risk():
    result = compute_under(compute(2026, typed_worksheet()), 2017)
    assert result.values["CAPITAL.15.1"] == 3_000_000
    assert standing(result.values).ratio == Decimal("4.12")


def test_an_unknown_rcat_leaves_the_ratio_unknown():
    result = compute(2026, TYPED)
    assert result.shown("CAPITAL.16.1") == "unknown"
    assert result.traces["CAPITAL.13.1"].note.startswith("Unknown")


def test_no_risk_at_all_gives_no_ratio():
    result = compute(2026, typed_worksheet(line1=0, line2=0, line5=0))
    assert result.values["CAPITAL.16.1"] is None
    assert "ACL is zero" in result.traces["CAPITAL.16.1"].note

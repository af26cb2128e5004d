import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbccalc.capital import bundled_set
from rbccalc.formula import check, compute
from rbccalc.formula.blank import blank_for
from rbccalc.formula.capital.filling import factor_cells
from rbccalc.formula.layout import Kind
from tests.support.capital import typed_worksheet

BY_LINE = (
    typed_worksheet(line5=None, line6=None, line9="0.99")
    | factor_cells(bundled_set("indicated"))
    | {"CAPR4.1.1": "9m", "CAPR5.1.1": "9m", "CAPR5.20.1": "0.3"}
)
TEN_YEARS = {f"CAPR5.1a.{year}": "0.7" for year in range(1, 11)}


def test_complete_worksheets_raise_nothing():
    assert check(compute(2026, typed_worksheet())) == check(compute(2026, BY_LINE)) == []


@pytest.mark.parametrize(
    ("changes", "key", "cells"),
    [
        ({"CAPITAL.2.1": -1}, "amount-negative:CAPITAL", ["CAPITAL.2.1"]),
        ({"CAPITAL.7.1": -1}, "amount-negative:CAPITAL", ["CAPITAL.7.1"]),
        ({"CAPR5.20.1": "27.6"}, "capital-out-of-range:CAPR5", ["CAPR5.20.1"]),
        ({"CAPR4.1.4": "20"}, "capital-out-of-range:CAPR4", ["CAPR4.1.4"]),
        ({"CAPFACTORS.1.2": "93.8"}, "capital-out-of-range:CAPFACTORS", ["CAPFACTORS.1.2"]),
        ({"CAPR4.1.2": "107", "CAPR4.1.3": "1"}, "capital-out-of-range:CAPR4", ["CAPR4.1.2"]),
        (
            {"CAPR4.1.4": "60%", "CAPR4.1.5": "41%"},
            "capital-out-of-range:CAPR4",
            ["CAPR4.1.4", "CAPR4.1.5"],
        ),
        ({"CAPITAL.5.1": 5}, "capital-given-twice:CAPITAL", ["CAPITAL.5.1"]),
        (
            TEN_YEARS | {"CAPR5.1.2": "0.7", "CAPR5.1.3": "0.7"},
            "capital-given-twice:CAPR5",
            ["CAPR5.1.2"],
        ),
        ({"CAPITAL.3.1": None}, "capital-incomplete:CAPITAL", ["CAPITAL.3.1"]),
        ({"CAPR5.20.1": None}, "capital-incomplete:CAPITAL", ["CAPR5.20.1"]),
        ({"CAPFACTORS.1.1": None}, "capital-incomplete:CAPITAL", ["CAPFACTORS.1.1"]),
        ({"CAPR4.1.2": "1.1"}, "capital-incomplete:CAPITAL", ["CAPR4.1.3"]),
        ({"CAPR4.2.4": "0.1"}, "capital-incomplete:CAPITAL", ["CAPR4.2.1"]),
        (
            TEN_YEARS | {"CAPR5.1a.4": None, "CAPR5.1.3": "0.7"},
            "capital-incomplete:CAPITAL",
            ["CAPR5.1a.4"],
        ),
        (
            {"CAPFACTORS.21.1": 5, "CAPFACTORS.23.1": 9},
            "capital-incomplete:CAPITAL",
            ["CAPFACTORS.22.1"],
        ),
    ],
)
def test_each_fault_is_named_and_leaves_acl_unknown(changes, key, cells):
    result = compute(2026, BY_LINE | changes)
    assert [(finding.key, list(finding.cells)) for finding in check(result)] == [(key, cells)]
    assert result.values["CAPITAL.15.1"] is None


def test_the_combined_ratio_is_asked_for_only_where_it_decides():
    (finding,) = check(compute(2026, typed_worksheet(line8="8m")))
    assert (finding.severity, finding.cells) == ("query", ("CAPITAL.9.1",))


NUMBER_CELLS = [
    cell
    for cell in blank_for(2026).cells.values()
    if cell.page.startswith("CAP") and not cell.computed and cell.kind is not Kind.TEXT
    if cell.address.split(".")[1] in ("1", "1a", "2", "5", "6", "7", "8", "9", "20", "22", "23")
]


@settings(max_examples=150, deadline=None)
@given(st.dictionaries(st.sampled_from(NUMBER_CELLS), st.sampled_from([None, -1, 0, 1, 10**12])))
def test_an_unknown_action_level_is_always_explained(changes):
    result = compute(2026, BY_LINE | {cell.address: value for cell, value in changes.items()})
    for address in result.traces:
        assert result.shown(address)
    if result.values["CAPITAL.18.1"] is None:
        assert check(result) or result.values["CAPITAL.15.1"] == 0

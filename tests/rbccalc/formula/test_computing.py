import json
from decimal import ROUND_HALF_UP, Context, Decimal

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbccalc.errors import InputError
from rbccalc.formula import Result, compute
from rbccalc.formula.computing import compute_under
from tests.support.cells import RCAT_2025, RCAT_2026, complete_cells
from tests.support.outside_data import PUBLISHED_CASE, needs

seeded = settings(derandomize=True, max_examples=150, deadline=None)


def quake(gross=None, net=None, ceded=None, zero_charge=None, basis="N", **more):
    line = dict(zip("1234", (gross, net, ceded, zero_charge), strict=True))
    cells = {f"PR027A.2.{column}": amount for column, amount in line.items()}
    return compute(2023, cells | {"PR027A.5.5": basis, "PR027INT.5": "X"} | more)


@needs(PUBLISHED_CASE)
def test_the_published_case_under_its_own_rules_and_those_of_2021():
    result = compute(2018, json.loads(PUBLISHED_CASE.read_text())["cells"])
    printed = ["PR027A.7.7", "PR027B.7.7", "PR027A.10.7", "PR027B.10.7", "PR027.3.1"]
    assert [result.values[at] for at in printed] == [1440, 960, 76_440, 105_960, 130_654]
    later = compute_under(result, 2021)
    assert [later.values[at] for at in printed[2:]] == [75_540, 105_360, 129_642]


def test_wildfire_enters_rcat_in_2026():
    result = compute(2026, complete_cells())
    assert result.rcat == RCAT_2026
    assert compute_under(result, 2025).rcat == RCAT_2025
    # The root of 30.18² + 40.36² + 12.09² + 5² million.
    assert result.rcat_informational == 52_066_593


def test_the_hurricane_basis_is_found_though_its_line_moved_in_2024():
    earlier = compute_under(compute(2024, complete_cells(2024) | {"PR027B.6.5": "Y"}), 2023)
    assert earlier.values["PR027B.5.5"] == "Y"
    assert earlier.values["PR027B.9.7"] == earlier.values["PR027B.10.7"] == 40_360_000


@pytest.mark.parametrize(
    ("result", "rcat"),
    [
        (quake(1250, 1000, 250), 1005),  # 250 × 0.018 is 4.5, which rounds up
        (quake(1249, 1000, 249), 1004),
        (quake(3000, 1000, 2000, 2000), 1000),
        (quake(1000, 1000), 1000),
        (quake(1001, 1000), None),
        (quake(3000, None, 2000), None),
        (quake(3000, 1000, 2000, basis=None), None),
        (quake(3000, 1000, 2000, 2001), None),
        (quake(3000, -1000, 2000), None),
        (quake(), None),
        (quake(0, 0, 0, 0), None),
        (quake(**{"PR027INT.2": "X"}), 0),
        (quake(1000, 1000, **{"PR027INT.2": "X"}), 1000),
    ],
)
def test_blank_is_not_zero_and_an_exemption_removes_no_charge(result, rcat):
    assert result.rcat == rcat


def test_an_unfinished_informational_peril_leaves_rcat_known():
    result = compute(2026, complete_cells() | {"PR027D.5.5": None})
    assert (result.rcat, result.rcat_informational) == (RCAT_2026, None)


def test_an_estimate_in_lieu_of_a_model_never_enters_rcat():
    cells = {at: value for at, value in complete_cells().items() if not at.startswith("PR027C")}
    result = compute(2026, cells | {"PR027INT.10": "X", "PR027C.12a.9": "9bn"})
    assert result.rcat == RCAT_2025
    assert "PR027C" in result.applicable
    assert "PR027CIII" not in result.applicable


def test_a_trace_gives_the_formula_figures_factor_and_source():
    result = quake(105_000, 75_000, 30_000)
    assert result.traces["PR027A.7.6"].inputs == {"PR027A.2.3": 30_000, "PR027A.2.4": None}
    trace = result.traces["PR027A.7.7"]
    assert (trace.inputs, trace.factor) == ({"PR027A.7.6": 30_000}, "0.018")
    assert "2020-11-CR" in trace.source


@pytest.mark.parametrize("year", range(2017, 2027))
def test_every_computed_cell_has_a_trace_that_survives_storage(year):
    result = compute(year, complete_cells(year))
    stored = Result.from_stored(json.loads(json.dumps(result.to_stored(), sort_keys=True)))
    pages = [result.blank.pages[page] for page in result.applicable]
    computed = {cell.address for page in pages for cell in page.cells if cell.computed}
    assert computed == stored.traces.keys()
    assert stored.traces == result.traces


@pytest.mark.parametrize("year", [2016, 2100])
def test_another_year_is_refused_by_name(year):
    with pytest.raises(InputError, match=str(year)):
        compute(year, {})


def test_every_unusable_cell_is_named():
    with pytest.raises(InputError) as refusal:
        compute(2023, {"PR027C.1.1": 1, "PR027A.1.1": "lots", "PR027A.10.7": 5})
    assert len(refusal.value.problems) == 3


amounts = st.integers(1, 4 * 10**14)
perils = st.lists(
    st.tuples(amounts, amounts, amounts, st.sampled_from("YN")), min_size=3, max_size=3
)


def filing_of(lines):
    cells = {}
    for page, basis_line, (net, ceded, free, basis) in zip("ABC", "566", lines, strict=True):
        row = (net + ceded, net, ceded, min(free, ceded))
        cells |= {f"PR027{page}.2.{column}": amount for column, amount in enumerate(row, start=1)}
        cells[f"PR027{page}.{basis_line}.5"] = basis
    return compute(2026, cells)


@seeded
@given(perils)
def test_rcat_agrees_with_decimal_arithmetic_and_lies_within_its_bounds(lines):
    charges = [net + (18 * max(ceded - free, 0) + 500) // 1000 for net, ceded, free, _ in lines]
    root = Context(prec=60).sqrt(Decimal(sum(charge**2 for charge in charges)))
    result = filing_of(lines)
    assert result.rcat == root.quantize(1, ROUND_HALF_UP)
    assert max(charges) <= result.rcat <= sum(charges)
    assert abs(sum(result.parts_of_rcat().values()) - result.rcat) <= 3


@seeded
@given(perils, st.integers(0, 2), st.integers(1, 10**14))
def test_more_net_loss_never_lowers_rcat(lines, which, more):
    raised = [(net + more * (at == which), *rest) for at, (net, *rest) in enumerate(lines)]
    assert filing_of(raised).rcat >= filing_of(lines).rcat

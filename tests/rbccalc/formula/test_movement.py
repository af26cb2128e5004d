import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rbccalc.formula import compute
from rbccalc.formula.movement import movement, paired_pages
from tests.support.cells import RCAT_2025, RCAT_2026, complete_cells


def charging(year, **nets):
    """No reinsurance, so each peril's charge is the loss given."""
    cells = {}
    for page, net in nets.items():
        basis = 6 if year >= 2024 and page in "BC" else 5
        cells |= {f"PR027{page}.2.1": net, f"PR027{page}.2.2": net, f"PR027{page}.{basis}.5": "N"}
    return compute(year, cells)


def split(moved):
    return {move.name: (move.from_rules, move.from_figures, move.total) for move in moved.lines}


def test_wildfire_joining_rcat_is_rules_and_a_larger_loss_is_figures():
    # 3-4-5, then 5-12-13 under the new rules, then 3-4-12 becomes 3-24-12 (27).
    moved = movement(charging(2025, A=300, B=400, C=1200), charging(2026, A=300, B=2400, C=1200))
    assert (moved.rcat.old, moved.restated, moved.rcat.new) == (500, 1300, 2700)
    assert split(moved) == {
        "Earthquake": (0, 0, 0),
        "Hurricane": (0, 1400, 1400),
        "Wildfire": (800, 0, 800),
        "Rcat": (800, 1400, 2200),
    }
    assert moved.perils[2].note == "newly in Rcat"


def test_the_same_figures_move_only_by_the_rules():
    moved = movement(compute(2025, complete_cells(2025)), compute(2026, complete_cells(2026)))
    assert split(moved)["Rcat"] == (RCAT_2026 - RCAT_2025, 0, RCAT_2026 - RCAT_2025)


def test_the_lower_credit_factor_of_2021_is_a_change_of_rules():
    # Odomirok et al., chapter 19: 130,654 as published, and 129,642 under the 2021 factor.
    cells = {"PR027A.2.2": 75_000, "PR027A.2.3": 30_000, "PR027A.5.5": "N"}
    cells |= {"PR027B.2.2": 105_000, "PR027B.2.3": 20_000, "PR027B.5.5": "N"}
    moved = movement(compute(2020, cells), compute(2021, cells))
    # (75,540² − 76,440²) / 260,296 = −525.5, and (105,360² − 105,960²) / 260,296 = −487.1.
    assert moved.rcat.from_rules == 129_642 - 130_654
    assert [move.from_rules for move in moved.perils] == [-525, -487]


def test_perils_that_offset_each_other_still_show():
    moved = movement(charging(2023, A=300, B=400), charging(2023, A=400, B=300))
    assert [move.total for move in moved.lines] == [70, -70, 0]


def test_an_unknown_rcat_gives_no_split():
    moved = movement(charging(2023, A=300, B=400), charging(2023, A=300))
    assert set(split(moved).values()) == {(None, None, None)}


def test_figures_that_the_new_rules_cannot_complete_give_a_total_but_no_split():
    moved = movement(charging(2025, A=300, B=400), charging(2026, A=300, B=400, C=1200))
    assert moved.restated is None
    assert split(moved)["Rcat"] == split(moved)["Wildfire"] == (None, None, 800)


@settings(max_examples=40, deadline=None)
@given(st.lists(st.integers(1, 10**14), min_size=6, max_size=6))
def test_the_split_foots_both_ways(losses):
    old = charging(2025, **dict(zip("ABC", losses[:3], strict=True)))
    new = charging(2026, **dict(zip("ABC", losses[3:], strict=True)))
    moved = movement(old, new)
    assert sum(move.total for move in moved.perils) == new.rcat - old.rcat
    assert sum(move.from_rules for move in moved.perils) == moved.restated - old.rcat
    assert all(move.from_rules + move.from_figures == move.total for move in moved.lines)


@pytest.fixture
def pairs():
    old, new = charging(2023, A=300, B=400), charging(2024, A=300, B=500, C=7)
    return {pair.cell.address: pair for _, page in paired_pages(old, new) for pair in page}


def test_cells_are_matched_by_meaning_when_lines_are_renumbered(pairs):
    basis, charge = pairs["PR027B.6.5"], pairs["PR027B.11.7"]
    assert (basis.old_cell.address, basis.changed) == ("PR027B.5.5", False)
    assert (charge.old_cell.address, charge.difference, charge.growth) == ("PR027B.10.7", 100, 0.25)
    assert pairs["PR027.5.1"].old_cell.address == "PR027.3.1"


def test_a_cell_that_one_year_lacks_has_no_difference(pairs):
    wildfire = pairs["PR027C.2.2"]
    assert (wildfire.old_cell, wildfire.changed, wildfire.difference) == (None, True, None)


def test_a_page_that_only_the_old_side_has_is_kept():
    pages = paired_pages(charging(2024, C=7), charging(2023, A=1))
    assert "PR027C" in [page.id for page, _ in pages]

"""A new year's rules are one more file."""

import shutil
from decimal import Decimal
from pathlib import Path

import pytest

from rbccalc.formula import check, compute, edition
from rbccalc.formula.blank import blank_for
from tests.support.cells import complete_cells

NEW_FACTOR = '[credit_factor]\nvalue = 0.0185\nsource = "A trial"\n'


@pytest.fixture
def add_edition(tmp_path, monkeypatch):
    """Adds a 2027 file. The caches are bypassed, so that the trial ends with its test."""
    for name in ("2017", "2021", "2024", "2026"):
        shutil.copy(Path(edition.__file__).with_name("editions") / f"{name}.toml", tmp_path)

    def add(text):
        (tmp_path / "2027.toml").write_text(text)
        rules = edition.read_editions(tmp_path)
        monkeypatch.setattr(edition, "_rules_by_year", lambda: rules)
        monkeypatch.setattr("rbccalc.formula.blank.edition_for", edition.edition_for.__wrapped__)
        monkeypatch.setattr("rbccalc.formula.computing.blank_for", blank_for.__wrapped__)

    return add


def test_a_new_factor_is_one_file(add_edition):
    add_edition(f"years = [2027, 2027]\n{NEW_FACTOR}")
    result = compute(2027, complete_cells(2027))
    assert result.blank.edition.credit_factor == edition.Factor(Decimal("0.0185"), "A trial")
    # By hand: the root of 30.185² + 40.37² + 12.0925² million.
    assert result.rcat == 51_837_242
    assert check(result) == []


@pytest.mark.parametrize(
    ("text", "pages"),
    [("", []), ("climate_disclosure_until = { hurricane = 2027 }", ["PR027BI"])],
)
def test_the_climate_pages_end_with_2026_unless_extended(add_edition, text, pages):
    add_edition(f"years = [2027, 2027]\n{text}")
    assert {"PR027BI", "PR027CI"} <= compute(2026, {}).blank.pages.keys()
    assert [at for at in ("PR027BI", "PR027CI") if at in compute(2027, {}).blank.pages] == pages


def test_a_peril_keeps_its_line_of_pr027_when_another_enters_rcat(add_edition):
    add_edition(
        'years = [2027, 2027]\nin_rcat = ["storm", "earthquake", "hurricane"]\n'
        'informational = ["wildfire"]'
    )
    values = compute(2027, complete_cells(2027)).values
    charges = [values[f"PR027.{line}.1"] for line in range(1, 5)]
    assert charges == [30_180_000, 40_360_000, 12_090_000, 5_000_000]


@pytest.mark.parametrize(
    ("text", "fault"),
    [
        ("years = [2026, 2027]", "must start at 2027"),
        ("years = [2028, 2028]", "must start at 2027"),
        (NEW_FACTOR, "must start at 2027"),
        ("years = [2027, 2027]\n[credit_factors]\nvalue = 0.02", "no rule named credit_factors"),
        ("years = [2027, 2027]\n" + NEW_FACTOR.replace("value", "rate"), "credit_factor.rate"),
        ("years = [2027, 2027]\n[credit_factor]\nvalue = 0.02", "needs its source"),
        ("years = [2027, 2027]\ncredit_factor = 0.02", "needs its source"),
    ],
)
def test_a_slip_in_an_edition_is_refused(add_edition, text, fault):
    with pytest.raises(ValueError, match=f"2027.toml: .*{fault}"):
        add_edition(text)

from dataclasses import replace
from decimal import Decimal

import pytest

from rbccalc.capital import bundled_set
from rbccalc.capital.lines import parse_line
from rbccalc.errors import InputError
from rbccalc.underwriting.capping import cap_factors
from tests.support.schedule_p import report_rows

CURRENT, INDICATED = bundled_set("in-force-2016"), bundled_set("indicated")
CAPS = [Decimal("0.1"), Decimal("0.2"), Decimal("0.35")]


def capped_sets():
    return [cap_factors(CURRENT, INDICATED, cap).factor_set("", "").lines for cap in CAPS]


def test_all_114_factors_in_the_text_of_table_1():
    rows = [row for row in report_rows("Table 1 – Summary", "Average") if row[0].startswith("(")]
    printed = {parse_line(row[0]): row[2:5] + row[6:9] for row in rows}
    sets = capped_sets()
    assert sum(map(len, printed.values())) == 114
    assert printed == {
        line: [str(each[line].factor(risk)) for risk in ("premium", "reserve") for each in sets]
        for line in CURRENT.lines
    }


def test_capping_gives_the_bundled_scenarios():
    assert capped_sets() == [bundled_set(f"scenario-{number}").lines for number in (1, 2, 3)]


def test_the_charge_is_what_is_capped():
    # Commercial auto reserves: 1.230 x 0.911 - 1 = 0.12053, and 20% more is 0.144636.
    found = cap_factors(CURRENT, INDICATED, CAPS[1]).lines["CA"]["reserve"]
    assert found.current_charge == Decimal("0.12053")
    assert found.capped_charge == pytest.approx(Decimal("0.144636"))
    assert (f"{found.indicated_change:.0%}", found.basis) == ("89%", "Capped")


def test_a_charge_under_five_percent_is_reported_and_not_raised():
    assert cap_factors(CURRENT, INDICATED, CAPS[1]).warnings == []
    capping = cap_factors(CURRENT, INDICATED, CAPS[2])
    assert capping.warnings[0].startswith("FS PRF gives a charge of 4.83%")
    assert capping.lines["FS"]["premium"].capped_charge < Decimal("0.05")
    assert "no proof" in capping.caution


def test_no_cap_gives_the_indicated_factors():
    assert cap_factors(CURRENT, INDICATED, None).factor_set("", "").lines == INDICATED.lines


def test_lines_with_no_indicated_factor_keep_the_current_one():
    capping = cap_factors(CURRENT, {"PPA": {"premium": Decimal("0.97"), "reserve": None}}, CAPS[1])
    expected = {**CURRENT.lines, "PPA": replace(CURRENT.lines["PPA"], premium=Decimal("0.97"))}
    assert capping.factor_set("", "").lines == expected
    assert "No factor is indicated for HF, PPA RRF, CA" in capping.warnings[0]


def test_further_factors_can_take_the_half_cap():
    capping = cap_factors(CURRENT, INDICATED, CAPS[1], also_halved=[("CA", "reserve")])
    assert f"{capping.lines['CA']['reserve'].capped:.3f}" == "0.243"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((INDICATED, Decimal(-1)), "The cap"),
        ((INDICATED, CAPS[0], Decimal("27.6")), "expense ratio"),
        (({}, CAPS[0]), "no line in common"),
    ],
)
def test_refusals(arguments, cause):
    with pytest.raises(InputError, match=cause):
        cap_factors(CURRENT, *arguments)

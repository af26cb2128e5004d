import json
from decimal import Decimal

import pytest

from rbccalc.capital import FactorSet, LineFactors, bundled_set
from rbccalc.capital.factor_files import factor_set_csv, load_factor_set, read_factor_set
from rbccalc.capital.factors import bundled_sets
from rbccalc.capital.lines import LINE_CODES
from rbccalc.errors import InputError

HEADER = "Line,PRF,RRF,Premium offset,Reserve offset\n"


def test_bundled_sets_hold_every_line_and_label_the_unconfirmed_offsets():
    assert len(bundled_sets()) == 5
    for factors in bundled_sets().values():
        assert tuple(factors.lines) == LINE_CODES
        confirmed = [code for code, line in factors.lines.items() if line.investment_confirmed]
        assert confirmed == ["HF", "PPA", "CA", "WC", "OL"]
        assert "American Academy of Actuaries" in factors.source


def test_published_factors():
    assert bundled_set("In force 2016").lines["WC"] == LineFactors(
        Decimal("1.033"), Decimal("0.324"), Decimal("0.839"), Decimal("0.830")
    )
    assert [s.lines["PL"].reserve for s in bundled_sets().values()] == [
        Decimal(text) for text in ("0.643", "1.345", "0.688", "0.734", "0.802")
    ]


def test_a_set_survives_storage_and_its_own_download():
    factors = bundled_set("indicated")
    stored = json.loads(json.dumps(factors.to_data(), sort_keys=True))
    assert list(FactorSet.from_data(stored).lines.items()) == list(factors.lines.items())
    assert read_factor_set(factor_set_csv(factors), "set.csv").lines == factors.lines


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "(1) H/F,0.927,21.3%,.954,0.938\n",
        HEADER.replace(",", ";") + "hf;0,927;0,213;0,954;0,938\n",
    ],
)
def test_a_spreadsheet_as_people_save_it(text):
    assert read_factor_set(text.encode(), "set.csv").lines == {
        "HF": LineFactors(Decimal("0.927"), Decimal("0.213"), Decimal("0.954"), Decimal("0.938"))
    }


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("HF,92.7,0.2,0.9,0.9\n", "row 2.*outside the range"),
        ("Boats,0.9,0.2,0.9,0.9\n", "not a line of business"),
        ("HF,0.9,,0.9,0.9\n", "row 2"),
        ("HF,0.9,0.2,0.9,0.9\nHF,0.8,0.2,0.9,0.9\n", "row 3.*given twice"),
        ("", "set.csv"),
    ],
)
def test_a_bad_spreadsheet_is_refused(rows, cause):
    with pytest.raises(InputError, match=cause):
        read_factor_set((HEADER + rows).encode(), "set.csv")


def test_an_unknown_name_lists_the_bundled_sets():
    with pytest.raises(InputError, match="in-force-2016, indicated"):
        load_factor_set("official")

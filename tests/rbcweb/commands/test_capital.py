import json

import pytest

from rbcweb.cli import main

# The Fictitious Insurance Company of Odomirok et al., chapter 19.
FICTITIOUS = {
    "year": 2018,
    "r0": 0,
    "r1": 553398,
    "r2": 4303948,
    "r3": 310060,
    "r4": 9273342,
    "r5": 3574411,
    "rcat": 130654,
    "total_adjusted_capital": 31024000,
}
KEYS = ("line", "industry", "company", "factor", "investment", "amount", "direct_sensitive")
RESERVES = [
    dict(zip(KEYS, row, strict=True))
    for row in [
        ("HF", 0.989, 1.07, 0.213, 0.938, 10_000_000, 0),
        ("PPA", 1.022, 1.1, 0.181, 0.928, 8_000_000, 0),
        ("WC", 0.952, 1.125, 0.336, 0.83, 17_000_000, 0.2),
        ("OL", 0.966, 1.15, 0.531, 0.852, 12_000_000, 0),
    ]
]
HOME = {"line": "HF", "amount": 1000}


@pytest.fixture
def capital(tmp_path, capsys):
    def run(document, *options):
        path = tmp_path / "worksheet.json"
        path.write_text(json.dumps(document))
        status = main(["capital", str(path), *options])
        output = capsys.readouterr()
        if status:
            return status, output.err
        return json.loads(output.out) if "--json" in options else output.out

    return run


def test_the_published_roll_up(capital):
    result = capital(FICTITIOUS, "--json")
    assert result["after_covariance"] == 10_849_641
    assert (result["operational"], result["acl"]) == (325_489, 5_587_565)
    assert (round(result["ratio"], 2), result["action_level"]) == (5.55, "none")
    assert "555.2%" in capital(FICTITIOUS)


def test_the_published_reserve_charge_with_the_rest_unknown(capital):
    result = capital({"year": 2018, "reserves": RESERVES}, "--json")
    assert result["r4"] == 6_948_010
    unknown = ("r5", "after_covariance", "operational", "acl", "ratio", "action_level")
    assert [result[key] for key in unknown] == [None] * 6
    assert "r0, r1, r2, r3, r5, rcat" in result["notes"][0]


def test_premium_risk_from_loss_ratios_and_growth(capital):
    line = {**HOME, "factor": 1, "investment": 0.8, "industry": 0.5, "loss_ratios": [0.5] * 9 + [8]}
    document = {"premiums": [line], "expense_ratio": "25%", "gross_premiums": [100, 150]}
    # The company factor is 1.25, so 250 + 0.225 x 0.3 x 1000 = 317.5.
    assert capital(document, "--json")["r5"] == 318


def test_a_named_set_is_shown_with_its_caveats(capital):
    document = {"expense_ratio": 0.3, "premiums": [{"line": "CMP", "amount": 1_000_000}]}
    by_key = capital({**document, "factor_set": "scenario-1"}, "--json")
    assert by_key == capital(document, "--json", "--factors", "scenario-1")
    assert by_key["r5"] == 115_360  # 0.910 x 0.896 + 0.3 - 1
    assert by_key["factor_set"] == "Scenario 1 (10% cap)"
    assert "unconfirmed for CMP" in by_key["notes"][2]
    assert "twice" in by_key["notes"][3]


def test_the_trend_test_asks_for_the_combined_ratio(capital):
    result = capital({**FICTITIOUS, "total_adjusted_capital": 14_000_000}, "--json")
    assert result["action_level"] is None
    assert "combined_ratio" in result["notes"][0]


@pytest.mark.parametrize(
    ("document", "cause"),
    [
        ([], "An object"),
        ({}, "holds no figures"),
        ({"total_adjusted_captial": 1}, 'Did you mean "total_adjusted_capital"'),
        ({"year": 2016}, '"2016" is not a reporting year'),
        ({"r1": -5}, "r1: -5 is negative"),
        ({"r1": True}, "not a number"),
        ({"combined_ratio": 95}, "write 0.95 or 95%"),
        ({"r4": 1, "reserves": [HOME]}, 'either "r4" or the list'),
        ({"reserves": [HOME, HOME]}, "entry 2: HF is listed twice"),
        ({"reserves": [{"amount": 5}]}, "Name the line"),
        ({"reserves": [{**HOME, "industry": 0}]}, "industry: 0 is outside"),
        ({"reserves": [{**HOME, "direct_sensitive": 1, "assumed_sensitive": 0.1}]}, "more than 1"),
        ({"reserves": RESERVES, "factor_set": "indicated"}, 'either "factor_set"'),
        ({"premiums": [{**HOME, "expense_ratio": 0.3}]}, "the company's, not a line's"),
        ({"premiums": [{**HOME, "loss_ratios": [0.7] * 3}]}, "There are 3 loss ratios"),
        ({"premiums": [{**HOME, "loss_ratios": [1] * 10, "company": 1}]}, 'either "company"'),
    ],
)
def test_bad_input_is_refused_by_name(capital, document, cause):
    status, message = capital(document)
    assert status == 2
    assert cause in message

import json

import pytest

from rbccalc.capital import bundled_set
from rbccalc.capital.factor_files import load_factor_set
from rbcweb.cli import main


def test_the_reports_factors_as_json_and_as_a_factor_file(tmp_path, capsys):
    saved = str(tmp_path / "capped.csv")
    assert main(["cap", "--percent", "20", "--json", "--output", saved]) == 0
    output = capsys.readouterr()
    assert "Unconfirmed" in output.err
    assert json.loads(output.out)["lines"]["HF"] == {"prf": 0.964, "rrf": 0.213}
    assert load_factor_set(saved).lines == bundled_set("scenario-2").lines


def test_a_calibrations_json_can_be_capped(tmp_path, capsys):
    path = tmp_path / "indicated.json"
    path.write_text('{"lines": {"CA": {"prf": null, "rrf": 0.348, "rrf_points": 9}}}')
    assert main(["cap", "--percent", "10%", "--indicated", str(path)]) == 0
    rows = [row.split() for row in capsys.readouterr().out.splitlines()]
    assert ["CA", "0.230", "0.348", "0.243", "+10.0%", "Capped"] in rows


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--percent", "much"], "not a percentage"),
        (["--percent", "-5"], "The cap must be"),
        (["--percent", "5", "--current", "newest"], "No bundled factor set"),
    ],
)
def test_refusals(capsys, options, cause):
    assert main(["cap", *options]) == 2
    assert cause in capsys.readouterr().err

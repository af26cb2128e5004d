import json

import pytest

from rbcweb.cli import main
from tests.support.model_output import PIWIND, ladder, layer, needs_piwind, oasis_curve, table


@pytest.fixture
def curve(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "years.csv").write_bytes(ladder())

    def run(*words):
        code = main(["curve", *map(str, words)])
        return code, *capsys.readouterr()

    return run


@needs_piwind
@pytest.mark.parametrize("basis", ["aep", "oep"])
@pytest.mark.parametrize("kind", ["splt", "ept"])
def test_piwind_matches_oasis_within_a_dollar(curve, basis, kind):
    files = ("--gross", PIWIND / f"il_S1_{kind}.csv", "--net", PIWIND / f"ri_S1_{kind}.csv")
    code, out, _ = curve(*files, "--years", 1000, "--samples", 10, "--basis", basis, "--json")
    result = json.loads(out)
    assert (code, result["basis"], len(result["rows"])) == (0, basis, 5)
    for row in result["rows"]:
        assert row["gross"] == pytest.approx(oasis_curve("il", basis)[row["return_period"]], abs=1)
        assert row["net"] == pytest.approx(oasis_curve("ri", basis)[row["return_period"]], abs=1)
        assert row["ceded_zero_charge"] is None


def test_json_through_a_tower_with_null_where_there_is_no_answer(curve, tmp_path):
    treaties = [layer(10_000_000, 4_000_000, zero_charge_share=0.5)]
    (tmp_path / "tower.json").write_text(json.dumps({"treaties": treaties}))
    _, out, _ = curve("--gross", "years.csv", "--tower", "tower.json", "--years", 500, "--json")
    rows = json.loads(out)["rows"]
    assert rows[1] == {
        "return_period": 100,
        "gross": 16_000_000,
        "net": 12_000_000,
        "ceded": 4_000_000,
        "ceded_zero_charge": 2_000_000,
    }
    assert set(rows[4].values()) == {1000, None}


def test_the_table_shows_thousands_and_the_method(curve):
    code, out, _ = curve("--gross", "years.csv", "--years", 1000, "--units", "thousands")
    assert code == 0
    assert "AEP" in out and "11,000,000,000" in out


def test_an_event_table_shows_its_seed_and_sampling_error(curve, tmp_path):
    lines = (f"{n},0.001,{n * 1000}" for n in range(1, 100))
    (tmp_path / "events.csv").write_bytes(table("EventId,Rate,Loss", *lines))
    _, out, notes = curve("--gross", "events.csv", "--seed", 7)
    assert "100,000 years were simulated with seed 7. Sampling error" in notes
    assert curve("--gross", "events.csv", "--seed", 7)[1] == out


def test_the_peril_also_chooses_the_rows_that_name_it(curve, tmp_path):
    both = table("year,event,loss,peril", "1,1,70,Wildfire", "1,2,900,Hurricane")
    (tmp_path / "both.csv").write_bytes(both)
    words = ("--gross", "both.csv", "--years", 100, "--json")
    assert json.loads(curve(*words, "--peril", "wildfire")[1])["rows"][1]["gross"] == 70
    assert "added up across peril Hurricane, Wildfire" in curve(*words)[2]


def test_treaties_for_different_perils_need_the_peril(curve, tmp_path):
    treaties = table("kind,share,perils", "qs,50%,hurricane", "qs,10%,wildfire")
    (tmp_path / "list.csv").write_bytes(treaties)
    words = ("--gross", "years.csv", "--years", 1000, "--tower", "list.csv", "--json")
    assert "--peril" in curve(*words)[2]
    assert json.loads(curve(*words, "--peril", "wildfire")[1])["rows"][1]["ceded"] == 1_100_000


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("years.csv",), "Give --years"),
        (("years.csv", "--years", 10), "more than the 10 given"),
        (("years.csv", "--years", 0), "1 or more"),
        (("absent.csv", "--years", 50_000_001), "more than the 50,000,000"),
        (("absent.csv",), "No such file"),
        (("il_curve.csv",), "Give --basis"),
        (("huge.csv", "--years", 10), "which is the limit"),
    ],
)
def test_a_file_that_cannot_be_used_exits_2_with_one_line(curve, tmp_path, words, cause):
    (tmp_path / "il_curve.csv").write_bytes(table("summary_id,type,return_period,loss", "1,2,50,5"))
    with (tmp_path / "huge.csv").open("wb") as sparse:
        sparse.truncate(2**30 + 1)
    code, out, error = curve("--gross", *words)
    assert (code, out, error.count("\n")) == (2, "", 1)
    assert cause in error

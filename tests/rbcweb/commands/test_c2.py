import json

import pytest

from rbcweb.cli import main


def test_the_three_sets_side_by_side(capsys):
    assert main(["c2", "--term", "1B", "--group-short", "100,000,000", "--explain"]) == 0
    text = capsys.readouterr().out
    (total,) = (line for line in text.splitlines() if line.startswith("Mortality charge"))
    # 500M in each of the first two bands, and 100M in group's first.
    assert total.split()[2:] == ["$2,020,000", "$2,030,000", "$2,140,000"]
    assert "Next $24.5B" in text
    assert "Check them against" in " ".join(text.split())


def test_json_with_the_reports_name_for_a_category(capsys):
    assert main(["c2", "--ulsg", "100M", "--json"]) == 0
    sets = json.loads(capsys.readouterr().out)["sets"]
    assert [each["total"] for each in sets] == [223_000, 390_000, 400_000]


@pytest.mark.parametrize(
    ("words", "message"),
    [([], "at least one category"), (["--term", "lots"], "--term:"), (["--term=-5"], "negative")],
)
def test_bad_input(capsys, words, message):
    assert main(["c2", *words]) == 2
    assert message in capsys.readouterr().err

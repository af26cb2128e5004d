import json
import subprocess
import sys
from pathlib import Path

import pytest

from rbccalc.documents import WRITERS, FilingDocument
from rbcweb.cli import main
from tests.support.cells import RCAT_2025, RCAT_2026, complete_cells
from tests.support.outside_data import PUBLISHED_CASE, needs

ROOT = Path(__file__).parents[3]
EXAMPLE = ROOT / "docs/example-filing.json"


@pytest.fixture
def compute(capsys):
    def run(*words):
        status = main(["compute", *map(str, words)])
        return status, *capsys.readouterr()

    return run


@needs(PUBLISHED_CASE)
@pytest.mark.parametrize(
    ("year", "figures"), [(2018, [76_440, 105_960, 130_654]), (2021, [75_540, 105_360, 129_642])]
)
def test_the_published_example(compute, year, figures):
    status, output, _ = compute(PUBLISHED_CASE, "--under", year, "--json")
    report = json.loads(output)
    assert [report["cells"]["PR027.1.1"], report["cells"]["PR027.2.1"], report["rcat"]] == figures
    assert {each["id"] for each in report["findings"]} == {
        "model-unnamed",
        "attestation-incomplete",
    }
    assert status == 1


@pytest.mark.parametrize("suffix", WRITERS)
def test_each_format_computes_under_its_own_year_or_another(compute, tmp_path, suffix):
    path = tmp_path / "filing"
    path.write_bytes(WRITERS[suffix](FilingDocument(2026, "99901", "Example", complete_cells())))
    status, output, notes = compute(path)
    assert (status, notes) == (0, "")
    assert f"{RCAT_2026:,}" in output
    _, output, notes = compute(path, "--under", 2023, "--json")
    assert (json.loads(output)["rcat"], json.loads(output)["cells"]["PR027B.5.5"]) == (
        RCAT_2025,
        "N",
    )
    assert "no place for" in notes
    assert "PR027C.2.2" in notes


def test_its_json_reads_back_to_the_same_json(compute, tmp_path):
    first = compute(EXAMPLE, "--json")
    (tmp_path / "again.json").write_text(first[1])
    assert compute(tmp_path / "again.json", "--json") == first


def test_an_explanation_reaches_the_entered_cells(compute):
    _, output, _ = compute(EXAMPLE, "--explain", "rcat")
    assert output.startswith("PR027.5.1 = 30,180,000")
    assert "PR027A.7.7 = 180,000" in output
    assert "PR027A.2.3 = 10,000,000" in output


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ([ROOT / "no-such-file"], "No such file"),
        ([ROOT / "docs"], "directory"),
        ([ROOT / "pyproject.toml"], "no column headed"),
        ([EXAMPLE, "--under", 2031], "2031"),
        ([EXAMPLE, "--explain", "PR027A.99.1"], "no cell PR027A.99.1"),
    ],
)
def test_a_refusal_is_one_line_and_status_2(compute, words, cause):
    status, output, errors = compute(*words)
    assert (status, output, errors.count("\n")) == (2, "", 1)
    assert cause in errors


def test_it_loads_no_django_and_no_heavy_library(tmp_path):
    program = (
        f"import sys; from rbcweb.cli import main; assert main(['compute', {str(EXAMPLE)!r}]) == 0;"
        "assert not {'django', 'polars', 'numpy', 'xlsxwriter'} & sys.modules.keys()"
    )
    subprocess.run([sys.executable, "-c", program], cwd=tmp_path, check=True, capture_output=True)
    assert list(tmp_path.iterdir()) == []

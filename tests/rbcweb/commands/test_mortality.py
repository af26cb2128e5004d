import io
import json
import sys
from hashlib import sha256

import pytest
from openpyxl import load_workbook

from rbcweb.cli import main
from tests.support.mortality import HEADER, needs_studies, xtbml
from tests.support.pdfs import needs_pango, pdf_text

pytestmark = needs_studies

SMALL = ["--block", "group", "--size", "small", "--scenarios", "300"]


@pytest.fixture
def block(tmp_path):
    path = tmp_path / "block.csv"
    path.write_text(HEADER + "male,,group,50,,100000,10000,0.002\n")
    return path


def result_of(capsys, *words):
    assert main(["mortality", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_an_own_file_with_every_option(capsys, block):
    options = ["--years", 1, "--load", "10%", "--discount", 0.05, "--tax", 0.2, "--seed", 7]
    result = result_of(
        capsys, "--inforce", block, *options, "--risks", "volatility", "--retention", "40K"
    )
    assert result["nar"] == pytest.approx(10_000 * 40_000 * 0.999)
    # 28 deaths at the 95th percentile, against 20 expected and 2 more in the load.
    assert result["factor"] == pytest.approx(1000 * (28 - 22) / 10_000 / 1.04)
    assert result["interval"][0] <= result["factor"] <= result["interval"][1]
    assert result_of(capsys, "--inforce", block)["nar"] == pytest.approx(999_000_000)


def test_an_own_table_and_a_changed_assumption(capsys, tmp_path):
    table = tmp_path / "flat.xml"
    table.write_bytes(xtbml({20: 0.01, 90: 0.01}))
    result = result_of(capsys, *SMALL, "--xtbml", f"group={table}", "--set", "years_since_study=0")
    assert result["level_risk"]["mean_rate"] == pytest.approx(0.01)
    assert result["own_tables"] == {"group": "Own table"}


def test_the_table(capsys):
    rows = result_of(capsys, "--table", "--scenarios", 100)["factors"]
    assert len({(row["block"], row["size"], row["years"]) for row in rows}) == 15
    assert all(row["factor"] > 0 for row in rows)


def test_text_shows_the_factor_and_explains_on_request(capsys):
    factor = result_of(capsys, *SMALL)["factor"]
    main(["mortality", *SMALL])
    brief = capsys.readouterr().out
    main(["mortality", *SMALL, "--explain"])
    assert f"{factor:.3f}" in brief
    assert "Running total" not in brief
    assert "Running total" in capsys.readouterr().out


def test_a_terminal_gets_a_progress_bar(monkeypatch):
    terminal = io.StringIO()
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stderr", terminal)
    main(["mortality", *SMALL])
    assert "0%" in terminal.getvalue()


@needs_pango
def test_exports(capsys, tmp_path, block):
    book, pdf, folder = tmp_path / "r.xlsx", tmp_path / "r.pdf", tmp_path / "workings"
    files = ["--xlsx", book, "--pdf", pdf, "--workings", folder]
    factor = result_of(capsys, "--inforce", block, "--years", 1, *files)["factor"]
    cells = [cell for sheet in load_workbook(book) for row in sheet.values for cell in row]
    assert pytest.approx(factor) in cells
    assert f"SHA-256 {sha256(block.read_bytes()).hexdigest()}" in cells
    assert f"{factor:.3f}" in pdf_text(pdf.read_bytes())
    assert sorted(path.name for path in folder.iterdir()) == ["best-estimate.csv", "scenarios.csv"]


def test_the_list_names_assumptions_and_tables(capsys):
    assert main(["mortality", "--list"]) == 0
    text = capsys.readouterr().out
    assert "term10_durations=4; 6; 8; 9" in text
    assert "experience.female.residual-smoker" in text


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("--block group", "go together"),
        ("--table --years 3", "sets its own years"),
        ("--table --set years=3", "sets its own years"),
        ("--table --workings out", "goes with --block"),
        ("--table --seed 1 --set seed=2", "given twice"),
        ("--table --set seed", "join a name"),
        ("--table --risks lapse", "not a risk"),
        ("--table --threads 0", "from 1 to 256"),
        ("--table --scenarios 1000000", "the limit is"),
        ("--table --xlsx absent/r.xlsx", "does not exist"),
        ("--block group --size small --years 31", "1 to 30"),
        ("--block group --size small --retention 0", "more than 0"),
        ("--block group --size small --sensitivities", "goes with --table"),
        ("--inforce absent.csv", "absent.csv"),
    ],
)
def test_bad_input_is_refused_in_one_line(capsys, words, message):
    assert main(["mortality", *words.split()]) == 2
    output = capsys.readouterr()
    assert message in output.err
    assert (output.out, output.err.count("\n")) == ("", 1)


def test_without_the_extra_it_says_what_to_install(capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    assert main(["mortality", *SMALL]) == 2
    assert "pip install '.[studies]'" in capsys.readouterr().err
    assert main(["c2", "--term", "1M"]) == 0

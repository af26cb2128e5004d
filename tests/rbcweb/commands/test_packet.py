import json
import os
import subprocess
import sys

from rbcweb.cli import main
from tests.support.outside_data import PUBLISHED_CASE, needs
from tests.support.pdfs import needs_pango, pdf_text


@needs_pango
@needs(PUBLISHED_CASE)
def test_the_published_example_prints_with_no_settings_or_database(tmp_path):
    environment = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
    subprocess.run(
        [sys.executable, "-m", "rbcweb", "packet", PUBLISHED_CASE],
        env=environment | {"RBC_DATA_DIR": str(tmp_path / "data")},
        cwd=tmp_path,
        check=True,
    )
    [made] = tmp_path.iterdir()
    assert made.name == "fictitious-2018.pdf"
    text = pdf_text(made.read_bytes())
    for published in ("$130,654", "0.048 1,440", "0.048 960", "76,440", "105,960", "DRAFT"):
        assert published in text


def test_an_unreadable_file_leaves_no_pdf(tmp_path, capsys):
    source, output = tmp_path / "filing.json", tmp_path / "out.pdf"
    source.write_text(json.dumps({"format": 1, "year": 2016, "cells": {}}))
    assert main(["packet", str(source), "-o", str(output)]) == 2
    assert "2016" in capsys.readouterr().err
    assert not output.exists()


def test_the_filing_is_never_overwritten(tmp_path, capsys):
    source, content = tmp_path / "filing.json", json.dumps({"format": 1, "year": 2026, "cells": {}})
    source.write_text(content)
    assert main(["packet", str(source), "-o", str(source)]) == 2
    assert "is the filing itself" in capsys.readouterr().err
    assert source.read_text() == content

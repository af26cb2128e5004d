"""Published cases and reports that are not ours to copy. Tests skip where they are absent."""

from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[3] / "shared"
PUBLISHED_CASE = FOLDER / "cases/fictitious-2018.json"
MORTALITY_REPORT = FOLDER / "sources/life-c2-mortality-2021.txt"
UNDERWRITING_REPORT = FOLDER / "sources/pc-underwriting-factors-2016.txt"
PIWIND = FOLDER / "data/piwind"


def absence_of(path):
    return f"{path.relative_to(FOLDER.parent)} is not beside the project"


def needs(path):
    return pytest.mark.skipif(not path.exists(), reason=absence_of(path))

"""The example in docs/api.md, run by a shell against a live site."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from companies.tokens import issue_token
from core.pdf import pdf_available
from tests.support.filings import make_submitted

DOCS = Path(__file__).parents[3] / "docs"


def test_the_curl_example_prints_what_its_comments_say(
    live_server, transactional_db, people, tmp_path
):
    if not (shutil.which("curl") and shutil.which("jq") and pdf_available()):
        pytest.skip("The example needs curl and jq, and Pango for its packet.")
    _, script = re.findall(r"```sh\n(.*?)```", (DOCS / "api.md").read_text(), re.DOTALL)
    make_submitted(people.company, people.signer, 2025)
    (tmp_path / "docs").symlink_to(DOCS)
    variables = {
        "PATH": os.environ["PATH"],
        "API": f"{live_server.url}/api/v1",
        "SIGNER": issue_token(people.signer, "example"),
        "REVIEWER": issue_token(people.reviewer, "example"),
    }
    command = ["bash", "-euo", "pipefail", "-c", script]
    ran = subprocess.run(command, cwd=tmp_path, env=variables, capture_output=True, timeout=180)
    assert ran.returncode == 0, ran.stderr
    assert ran.stdout.decode().split() == re.findall(r" # (\S+)$", script, re.MULTILINE)

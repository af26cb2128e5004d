import os
import subprocess
import sys

import pytest

from filings.models import Filing
from rbcweb.cli import main
from rbcweb.commands import verify
from tests.support.filings import make_draft, submit_draft
from tests.support.packets import packet_for, skip_layout


@pytest.fixture
def filing(people, monkeypatch):
    monkeypatch.setattr(verify, "start_django", lambda demo: None)
    skip_layout(monkeypatch)
    return make_draft(people.company, people.signer)


def test_it_exits_1_and_names_what_was_altered(filing, capsys):
    assert main(["verify"]) == 0
    assert "filings 1, versions 0, stored files 0. Nothing was altered." in capsys.readouterr().out
    Filing.objects.update(status="signed_off")
    assert main(["verify"]) == 1
    assert "The status of filing" in capsys.readouterr().out


def test_only_an_unchanged_packet_of_an_intact_version_exits_0(filing, people, tmp_path, capsys):
    def verdict(content):
        (tmp_path / "packet.pdf").write_bytes(content)
        return main(["verify", str(tmp_path / "packet.pdf")]), capsys.readouterr().out

    code, said = verdict(packet_for(people.signer, filing).file.read())
    assert code == 1 and "not a submitted filing" in said
    version = submit_draft(filing, people.signer)
    pdf = packet_for(people.signer, filing).file.read()
    code, said = verdict(pdf)
    assert code == 0 and version.sha256 in said
    code, said = verdict(pdf + b"\n")
    assert code == 1 and "did not issue" in said
    Filing.objects.update(status="signed_off")
    code, said = verdict(pdf)
    assert code == 1 and "record has been altered" in said


def test_a_missing_file_is_named(filing, tmp_path, capsys):
    assert main(["verify", str(tmp_path / "gone.pdf")]) == 2
    assert "gone.pdf" in capsys.readouterr().err


def test_a_folder_with_no_site_does_not_pass(tmp_path):
    unset = ("DATABASE_URL", "DJANGO_SETTINGS_MODULE")
    environment = {name: value for name, value in os.environ.items() if name not in unset}
    run = subprocess.run(
        [sys.executable, "-m", "rbcweb", "verify"],
        env=environment | {"RBC_DATA_DIR": str(tmp_path)},
        capture_output=True,
        text=True,
    )
    assert run.returncode == 2
    assert run.stderr.startswith("rbcweb: There is no site")

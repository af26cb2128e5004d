"""The manual's links lead somewhere, and the public interface is the one that it lists."""

import re
from argparse import ArgumentParser
from importlib import import_module
from pathlib import Path

import pytest

from rbcweb.cli import COMMANDS

ROOT = Path(__file__).parents[1]
INTERFACE = (ROOT / "docs/interface.md").read_text()
LISTED = {
    subject: set(re.findall(r"`(.+?)`", names))
    for subject, names in re.findall(r"^\| `(.+?)` \|(.*)\|$", INTERFACE, re.MULTILINE)
}
MODULES = [subject for subject in LISTED if subject.startswith("rbccalc")]


@pytest.mark.parametrize("command", sorted({*COMMANDS, *LISTED} - set(MODULES)))
def test_a_command_has_the_flags_listed(command):
    parser = ArgumentParser(add_help=False)
    import_module(f"rbcweb.commands.{command}").add_arguments(parser)
    assert command in COMMANDS
    assert {flag for action in parser._actions for flag in action.option_strings} == LISTED[command]


@pytest.mark.parametrize("name", MODULES)
def test_a_module_exports_the_names_listed(name):
    module = import_module(name)
    assert set(module.__all__) == LISTED[name]
    assert all(hasattr(module, each) for each in LISTED[name])


def test_the_python_example_runs(monkeypatch, capsys):
    monkeypatch.chdir(ROOT)
    exec(re.search(r"```python\n(.*?)```", INTERFACE, re.DOTALL)[1], {})
    assert "curve-falls:PR027A error" in capsys.readouterr().out


def test_every_link_leads_to_a_file_and_every_page_is_in_the_readme():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md")]
    links = {
        page: {page.parent / path for path in re.findall(r"\]\(([\w./-]+)[#)]", page.read_text())}
        for page in pages
    }
    assert [link for found in links.values() for link in found if not link.exists()] == []
    assert set(pages[1:]) <= links[pages[0]]

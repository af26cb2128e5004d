import pytest

from companies.models import User
from companies.tokens import user_for_token
from rbcweb.cli import main
from tests.support.signin import path_in


@pytest.fixture(autouse=True)
def _django_is_already_running(monkeypatch):
    for command in ("setup", "token"):
        monkeypatch.setattr(f"rbcweb.commands.{command}.start_django", lambda demo=False: None)


def test_setup_makes_only_the_first_administrator(db, client, capsys):
    password = dict.fromkeys(("password1", "password2"), "seven purple walruses")
    assert "rbcweb setup" in client.get("/account/sign-in/").text
    assert main(["setup", "not an address"]) == 2

    assert main(["setup", "First@example.com"]) == 0
    client.post(path_in(capsys.readouterr().out), password)

    assert "1 of 7 done" in client.get("/administration/").text
    assert main(["setup", "second@example.com"]) == 2
    assert User.objects.get().email == "first@example.com"


def test_reset_prints_a_new_link(people, client, capsys):
    assert main(["setup", "--reset", "signer@example.com"]) == 0

    assert "signer@example.com" in client.get(path_in(capsys.readouterr().out)).text


def test_token_prints_only_the_token(people, capsys):
    assert main(["token", "Signer@example.com"]) == 0
    assert user_for_token(capsys.readouterr().out.removesuffix("\n")) == people.signer

    assert main(["token", "nobody@example.com"]) == 2
    assert "No active person" in capsys.readouterr().err

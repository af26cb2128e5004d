"""A running site that loses its database says so, keeps nothing half done, and recovers."""

import resource

import pytest

from tests.support.sites import browser, wait_for
from tests.support.traffic import Client, assert_nothing_lost, make_companies

pytestmark = pytest.mark.processes


def set_database_reachable(site, reachable):
    if site.database:
        site.administer(f"ALTER DATABASE {site.database} ALLOW_CONNECTIONS {reachable}")
        site.administer(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            f"WHERE datname = '{site.database}' AND NOT {reachable}"
        )
    else:
        here, away = site.data / "rbcweb.sqlite3", site.data / "away"
        away.rename(here) if reachable else here.rename(away)


def test_a_lost_database_and_a_backup_with_no_room(new_site):
    site = new_site()
    [company] = site.call(make_companies, 1)
    running = site.serve()
    client = Client([running.url], *company)
    revision = client.save(client.call("GET").json()["revision"]).json()["revision"]

    set_database_reachable(site, False)
    refused, page = client.save(revision), browser().get(running.url)
    assert (refused.status_code, page.status_code) == (503, 503)
    assert refused.json()["detail"].startswith("The database cannot be reached.")
    assert "The database cannot be reached" in page.text
    assert browser().get(f"{running.url}/health").status_code == 503
    if site.database:
        wait_for(lambda: "The default worker will try again" in running.log, "the worker's line")
        assert site.run("worker", status=2).startswith("rbcweb: The database cannot be used")

    set_database_reachable(site, True)
    client.take_a_turn()
    assert client.saves == ["Note 1", "Note 3", "Note 4", "Note 5"]
    assert client.packet().startswith(b"%PDF")
    assert "Starting it again" not in running.log
    assert_nothing_lost(site, {client.filing_id: (client.saves, client.submissions)})

    def leave_no_room():
        resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

    (folder := site.folder / "backups").mkdir()
    said = site.run("backup", folder, status=2, preexec_fn=leave_no_room)
    assert said.startswith("rbcweb: ") and "File too large" in said
    assert list(folder.iterdir()) == []


def test_a_new_database_is_not_made_in_place_of_a_lost_one(new_site):
    site = new_site()
    (site.data / "files" / "ab").mkdir(parents=True)
    (site.data / "files" / "ab" / ("ab" * 32)).touch()
    assert "The database is missing or empty" in site.run("serve", "--port", 0, status=2)

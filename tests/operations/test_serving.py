import os
import re
import signal
import socket

import pytest

from tests.support.sites import PATIENCE, POSTGRESQL, browser, is_alive, wait_for

PASSWORD = "a long first password"
either_database = pytest.mark.skipif(bool(POSTGRESQL), reason="the same on either database")


@pytest.mark.processes
def test_a_first_run_of_several_at_once_leads_to_a_signed_in_administrator(new_site):
    site = new_site(RBC_DEMO="1")
    first, second = site.serve("--no-worker"), site.serve("--no-worker")
    for running in (first, second):
        assert browser().get(f"{running.url}/health").text == "ok\n"
        assert f"RBC_SITE_URL={running.url} rbcweb setup" in running.log
    applied = site.query("SELECT app, name FROM django_migrations")
    assert len(applied) == len(set(applied))
    assert (site.data / "secret_key").stat().st_mode & 0o077 == 0

    site.environment["RBC_SITE_URL"] = first.url
    link = site.run("setup", "admin@example.com").split()[-1]
    session = browser()
    fields = re.findall(r'type="password" name="(\w+)"', session.get(link).text)
    form = dict.fromkeys(fields, PASSWORD) | {"csrfmiddlewaretoken": session.cookies["csrftoken"]}
    session.post(link, form)
    # The other server has the same key, so it accepts the sign-in.
    assert "Sign out" in session.get(f"{second.url}/administration/").text

    visitor = browser()
    assert "admin@example.com" not in visitor.get(first.url).text
    form = {"email": "admin@example.com", "csrfmiddlewaretoken": visitor.cookies["csrftoken"]}
    assert visitor.post(f"{first.url}/account/sign-in/demo/", form).status_code == 404
    assert not (site.data / "demo").exists()


@either_database
def test_dead_children_are_restarted_and_none_outlives_its_parent(new_site):
    site = new_site(RBC_SITE_URL="https://rbc.example.gov")
    running = site.serve()
    running.wait_until_ready()
    victims = {role: running.child(role) for role in ("web", "jobs default", "jobs long")}
    for pid in victims.values():
        os.kill(pid, signal.SIGKILL)
    # The socket stays open, so the probe waits. It needs neither HTTPS nor the site's host name.
    wait_for(lambda: running.log.count("ended with signal 9") == 3, "three restarts")
    assert browser().get(f"{running.url}/health", timeout=PATIENCE).text == "ok\n"
    assert all(running.child(role) not in (None, pid) for role, pid in victims.items())

    for number, status in ((signal.SIGINT, 0), (signal.SIGTERM, 0), (signal.SIGKILL, -9)):
        if running.process.poll() is not None:
            running = site.serve()
            running.wait_until_ready()
        family = running.descendants()
        assert len(family) == 4
        assert running.stop(number) == status
        wait_for(lambda pids=family: not any(map(is_alive, pids)), "the children to end", 20)
        assert "Traceback" not in running.log


@either_database
def test_a_port_in_use_is_named_before_anything_is_made(new_site):
    site = new_site()
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        said = site.run("demo", "--port", port, status=2)
    assert said.startswith(f"rbcweb: Port {port} is already in use.")
    assert not site.data.exists()
    assert "from 0 to 65535" in site.run("serve", "--port", 70000, status=2)

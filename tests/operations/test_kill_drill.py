"""SIGKILL for the site's own processes, at random moments, under saves and submissions.

docs/running.md gives the command for the full drill.
"""

import os
import random
import signal
import time
from collections import Counter
from contextlib import suppress
from urllib.parse import urlsplit

import pytest
import requests

from core.jobs import INTERRUPTED
from tests.support.sites import children_of, wait_for
from tests.support.traffic import Traffic, assert_nothing_lost, make_companies

pytestmark = pytest.mark.processes

VICTIMS = ("web process", "job worker", "web server", "rbcweb worker", "rbcweb serve")
KILLS = int(os.environ.get("DRILL_KILLS", len(VICTIMS)))
SEED = int(os.environ.get("DRILL_SEED", 1))


class Drill:
    def __init__(self, site):
        self.site, self.draw = site, random.Random(SEED)
        self.web = site.serve("--no-worker", "--processes", 2)
        self.worker = self._start_worker()
        self.url, self.asked_for = self.web.url, set()

    def _start_worker(self):
        return self.site.start("worker", "--queue", "default")

    def jobs(self, *statuses):
        rows = self.site.query("SELECT status, error, attempt FROM core_job")
        return [row for row in rows if row[0] in statuses]

    def keep_a_job_running(self, client):
        def is_running():
            if not self.jobs("queued", "running"):
                version = client.submissions[-1][0]
                with suppress(requests.RequestException):
                    client.call("GET", f"/packet?version={version}")
                    self.asked_for.add(version)
            return self.jobs("running")

        wait_for(is_running, "a job to interrupt")

    def strike(self, victim):
        time.sleep(self.draw.uniform(0, 0.5))
        if victim == "rbcweb serve":
            self.web.kill()
            port = urlsplit(self.url).port
            self.web = self.site.serve("--no-worker", "--processes", 2, "--port", port)
            self.web.wait_until_ready()
        elif victim == "rbcweb worker":
            self.worker.kill()
            self.worker = self._start_worker()
        else:
            os.kill(wait_for(lambda: self._pid_of(victim), f"a {victim}"), signal.SIGKILL)

    def _pid_of(self, victim):
        if victim == "job worker":
            return self.worker.child("jobs default")
        server = self.web.child("web")
        if victim == "web server" or not server:
            return server
        return (found := sorted(children_of(server))) and self.draw.choice(found)


def test_killing_processes_loses_nothing(new_site):
    site = new_site(RBC_JOB_SILENCE_SECONDS="3")
    companies = site.call(make_companies, 4)
    drill = Drill(site)
    victims = [VICTIMS[number % len(VICTIMS)] for number in range(KILLS)]
    drill.draw.shuffle(victims)

    with Traffic([drill.url], companies) as traffic:
        traffic.wait_for_submissions()
        for victim in victims:
            traffic.wait_for_saves(4)
            if victim.endswith("worker"):
                drill.keep_a_job_running(traffic.clients[0])
            drill.strike(victim)
        traffic.wait_for_saves(4)

    wait_for(lambda: not drill.jobs("queued", "running"), "the interrupted jobs to end")
    failed = drill.jobs("failed")
    rerun = [attempt for _, _, attempt in drill.jobs("done") if attempt > 1]
    assert {error for _, error, _ in failed} <= {INTERRUPTED}
    for version in drill.asked_for:
        assert traffic.clients[0].packet(version).startswith(b"%PDF")
    assert not drill.jobs("queued", "running", "failed")

    assert traffic.cut_off, "No kill landed on a request"
    assert failed or rerun, "No kill landed on a job"
    assert set(traffic.statuses) <= {200, 202, 409}
    assert_nothing_lost(site, traffic.acknowledged())
    submissions = sum(len(client.submissions) for client in traffic.clients)
    print(
        f"\nKills: {dict(Counter(victims))}. Acknowledged and kept: {traffic.saves} saves, "
        f"{submissions} submissions. Calls cut off or refused: {len(traffic.cut_off)}. "
        f"Jobs rerun by themselves: {len(rerun)}; failed, then retried: {len(failed)}."
    )

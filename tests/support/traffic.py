"""Companies saving and submitting over HTTP at once, with a note of all that was acknowledged."""

import itertools
import random
import threading
import time
from collections import Counter

import requests

from companies.models import Company, State
from companies.tokens import issue_token
from tests.support.filings import make_draft
from tests.support.people import make_person
from tests.support.sites import PATIENCE, browser, wait_for

# Each save writes one note to both cells, so half a save would show.
PAIR = ("PR002.2", "PR002.4")
SAVES_A_SUBMISSION = 3


def make_companies(count):
    """Run inside a site: a draft for each company, and tokens for its signer and a reviewer."""
    state, made = State.objects.get(code="CT"), []
    for number in range(count):
        company = Company.objects.create(name=f"Drill {number}", code=f"9980{number}", state=state)
        signer = make_person(f"signer-{number}", company=company, role="signer")
        reviewer = make_person(f"reviewer-{number}", state=state)
        tokens = [issue_token(person, "Drill") for person in (signer, reviewer)]
        made.append([make_draft(company, signer).pk, *tokens])
    return made


class Client:
    """One company. `urls` are the site's web servers, of which each call picks one."""

    def __init__(self, urls, filing_id, signer_token, reviewer_token):
        self.urls, self.filing_id = urls, filing_id
        self.signer, self.reviewer = signer_token, reviewer_token
        self.choose = random.Random(filing_id).choice
        self.numbers = itertools.count(1)
        self.saves, self.submissions, self.statuses = [], [], Counter()

    def call(self, method, path="", token=None, **body):
        url = f"{self.choose(self.urls)}/api/v1/filings/{self.filing_id}{path}"
        with browser(token or self.signer) as session:
            answer = session.request(method, url, json=body or None, timeout=PATIENCE)
        self.statuses[answer.status_code] += 1
        return answer

    def save(self, revision):
        note = f"Note {next(self.numbers)}"
        answer = self.call("PATCH", "/cells", revision=revision, cells=dict.fromkeys(PAIR, note))
        if answer.ok:
            answer.json()  # an answer that was cut short acknowledges nothing
            self.saves.append(note)
        return answer

    def take_a_turn(self):
        filing = self.call("GET")
        filing.raise_for_status()
        if filing.json()["status"] == "submitted":
            version = filing.json()["version"]
            self.call("POST", "/return", self.reviewer, version=version, comment="Again.")
            return
        if self.saves:
            shown = filing.json()["cells"][PAIR[0]]
            assert _number(shown) >= _number(self.saves[-1]), f"{self.saves[-1]} was lost"
        for _ in range(SAVES_A_SUBMISSION):
            filing = self.save(filing.json()["revision"])
            filing.raise_for_status()
        answer = self.call("POST", "/submit", revision=filing.json()["revision"], certify=True)
        answer.raise_for_status()
        self.submissions.append((answer.json()["version"], answer.json()["sha256"]))

    def packet(self, version=None):
        """The PDF, once a worker has made it."""
        path = f"/packet?version={version}" if version else "/packet"

        def made():
            answer = self.call("GET", path)
            assert answer.status_code in (200, 202, 409), answer.text
            time.sleep(0 if answer.status_code == 200 else 0.3)
            return answer.status_code == 200 and answer.content

        return wait_for(made, "a packet")


class Traffic:
    """A thread for each client, for as long as the `with` block lasts."""

    def __init__(self, urls, companies):
        self.clients = [Client(urls, *company) for company in companies]
        self.ended, self.faults, self.cut_off = threading.Event(), [], []
        self.threads = [threading.Thread(target=self._work, args=[c]) for c in self.clients]

    def __enter__(self):
        for thread in self.threads:
            thread.start()
        return self

    def __exit__(self, *error):
        self.ended.set()
        for thread in self.threads:
            thread.join()
        assert not self.faults

    def _work(self, client):
        while not self.ended.wait(0.05):
            try:
                client.take_a_turn()
            except requests.HTTPError:
                pass  # counted in `statuses`
            except requests.RequestException as error:
                self.cut_off.append(error)
            except Exception as error:
                self.faults.append(error)
                return

    def acknowledged(self):
        """{filing id: (saves, submissions)} so far."""
        return {c.filing_id: (list(c.saves), list(c.submissions)) for c in self.clients}

    @property
    def saves(self):
        return sum(len(client.saves) for client in self.clients)

    @property
    def statuses(self):
        return sum((client.statuses for client in self.clients), Counter())

    def wait_for_saves(self, more):
        wanted = self.saves + more
        wait_for(lambda: self.saves >= wanted or self.faults, "more saves")

    def wait_for_submissions(self):
        wait_for(lambda: all(c.submissions for c in self.clients) or self.faults, "submissions")


def assert_nothing_lost(site, acknowledged):
    for filing_id, (saves, submissions) in acknowledged.items():
        assert saves and submissions
        chain = f"FROM core_event WHERE chain = 'filing:{filing_id}' AND kind ="
        changes = site.documents(f"SELECT data {chain} 'cells_changed' ORDER BY number")[1:]
        logged = [{address: new for address, _, new in each["changes"]} for each in changes]
        assert all(each == dict.fromkeys(PAIR, each[PAIR[0]]) for each in logged)
        assert set(saves) <= {each[PAIR[0]] for each in logged}
        [draft] = site.documents(f"SELECT cells FROM filings_filing WHERE id = {filing_id}")
        assert {address: draft[address] for address in PAIR} == logged[-1]

        versions = site.query(
            f"SELECT number, sha256 FROM filings_version WHERE filing_id = {filing_id} ORDER BY 1"
        )
        assert set(submissions) <= set(versions)
        assert [number for number, _ in versions] == list(range(1, len(versions) + 1))
        assert site.query(f"SELECT COUNT(*) {chain} 'submitted'") == [(len(versions),)]
    assert "Nothing was altered." in site.run("verify")


def _number(note):
    return int(note.removeprefix("Note "))

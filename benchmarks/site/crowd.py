"""Fifty people saving without pause, two to a filing, against `rbcweb serve` on loopback."""

import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass, field
from urllib.parse import urlencode
from urllib.request import ProxyHandler, Request, build_opener

from django.test import Client
from django.urls import reverse

from benchmarks.site.market import open_draft
from benchmarks.site.saving import editor_form
from companies.models import User
from filings.editing import CELLS_CHANGED
from filings.models import Filing

FILINGS = 25
ADDRESSES = ("PR027B.2.2", "PR027B.2.4")
CSRF_TOKEN = "a" * 32


@dataclass
class Typist:
    filing: Filing
    person: User
    address: str
    seconds: list[float] = field(default_factory=list)
    errors: int = 0

    def __post_init__(self) -> None:
        client = Client()
        client.force_login(self.person)
        self.cookie = f"sessionid={client.cookies['sessionid'].value}; csrftoken={CSRF_TOKEN}"
        self.value = self.filing.cells[self.address]

    def save_until(self, site: str, end: float) -> None:
        url = site + reverse("filings:page", args=[self.filing.pk, "PR027B"])
        headers = {"Cookie": self.cookie, "X-CSRFToken": CSRF_TOKEN, "HX-Request": "true"}
        opener = build_opener(ProxyHandler({}))
        while (start := time.perf_counter()) < end:
            form = urlencode(editor_form(self.address, self.value, self.value + 1, 0)).encode()
            try:
                with opener.open(Request(url, form, headers), timeout=60) as answer:
                    answer.read()
            except OSError:
                self.errors += 1
            else:
                self.value += 1
                self.seconds.append(time.perf_counter() - start)

    def lost_writes(self) -> int:
        self.filing.refresh_from_db()
        edits = self.filing.events().filter(kind=CELLS_CHANGED, actor=self.person)
        missing = self.value - self.filing.cells[self.address]
        return max(abs(missing), abs(len(self.seconds) - edits.count()))


def measure(seconds: int) -> None:
    drafts = [open_draft(91_000 + n, people=len(ADDRESSES) + 1) for n in range(FILINGS)]
    typists = [
        Typist(filing, person, address)
        for filing, (_, *staff) in drafts
        for person, address in zip(staff, ADDRESSES, strict=True)
    ]
    with _serving() as site, ThreadPoolExecutor(len(typists)) as pool:
        end = time.perf_counter() + seconds
        list(pool.map(lambda typist: typist.save_until(site, end), typists))
    waits = [wait for typist in typists for wait in typist.seconds]
    print(
        f"{len(typists)} people for {seconds} s: {len(waits):,} saves, "
        f"{sum(typist.errors for typist in typists)} errors, "
        f"{sum(typist.lost_writes() for typist in typists)} lost writes; "
        f"median {statistics.median(waits) * 1000:.0f} ms, "
        f"p95 {statistics.quantiles(waits, n=20)[-1] * 1000:.0f} ms"
    )


@contextmanager
def _serving() -> Iterator[str]:
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "rbcweb", "serve", "--port", str(port)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            assert server.stdout
            # It prints its address once it answers.
            next(line for line in server.stdout if "http://" in line)
            yield f"http://127.0.0.1:{port}"
        finally:
            server.terminate()

"""Real sites in processes of their own, each with its own folder, database and port."""

import json
import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing, suppress
from pathlib import Path
from urllib.parse import urlsplit
from uuid import uuid4

import psycopg
import requests

ROOT = Path(__file__).resolve().parents[2]
POSTGRESQL = os.environ.get("DATABASE_URL", "")
PATIENCE = 120
_NOT_INHERITED = ("RBC_", "DJANGO_", "DATABASE_URL", "EMAIL_URL", "SECRET_KEY", "AWS_")
# Dozens of processes start, and without cached bytecode each would compile Django afresh.
_NOT_INHERITED += ("PYTHONDONTWRITEBYTECODE",)


def wait_for(condition, what, seconds=PATIENCE):
    deadline = time.monotonic() + seconds
    while not (found := condition()):
        assert time.monotonic() < deadline, f"Gave up waiting for {what}"
        time.sleep(0.05)
    return found


def browser(token=None):
    """An HTTP session that goes straight to loopback, whatever proxy the machine names."""
    session = requests.Session()
    session.trust_env = False
    if token:
        session.headers["Authorization"] = f"Bearer {token}"
    return session


def children_of(pid):
    """The living children of a process, as {pid: command line}."""
    listing = subprocess.run(
        ["ps", "-ww", "-o", "pid=,stat=,args=", "--ppid", str(pid)], capture_output=True, text=True
    )
    rows = (line.split(None, 2) for line in listing.stdout.splitlines())
    return {int(child): command for child, state, command in rows if not state.startswith("Z")}


def is_alive(pid):
    state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True)
    return state.stdout.strip()[:1] not in ("", "Z")


class Running:
    """`rbcweb serve`, `worker` or `demo`."""

    def __init__(self, site, arguments):
        self.log_path = site.folder / f"{arguments[0]}-{uuid4().hex[:6]}.log"
        with self.log_path.open("w") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", "rbcweb", *map(str, arguments)],
                env=site.environment,
                cwd=site.folder,
                stdout=log,
                stderr=subprocess.STDOUT,
            )

    @property
    def log(self):
        return self.log_path.read_text()

    @property
    def url(self):
        """Its address on this machine, once it answers."""
        self.wait_until_ready()
        return re.findall(r"at (http://127.0.0.1:\d+)/", self.log)[-1]

    def wait_until_ready(self):
        def is_ready():
            assert self.process.poll() is None, self.log
            return re.search("is running at|Waiting for jobs", self.log)

        wait_for(is_ready, "the command to start")

    def child(self, role):
        """The pid of "web", "jobs default" or "jobs long", or None while it is being restarted."""
        found = children_of(self.process.pid)
        return next((pid for pid in found if f".child {role}" in found[pid]), None)

    def descendants(self):
        children = list(children_of(self.process.pid))
        return children + [pid for child in children for pid in children_of(child)]

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self, number=signal.SIGTERM):
        self.process.send_signal(number)
        return self.process.wait(PATIENCE)


class Site:
    def __init__(self, folder, postgresql=bool(POSTGRESQL), **variables):
        self.folder, self.data, self.started = folder, folder / "data", []
        folder.mkdir(parents=True)
        self.database = f"site_{uuid4().hex}" if postgresql else None
        self.environment = {
            name: value
            for name, value in os.environ.items()
            if not name.startswith(_NOT_INHERITED) and not name.lower().endswith("_proxy")
        }
        self.environment |= {"RBC_DATA_DIR": str(self.data), "PYTHONPATH": str(ROOT), **variables}
        if postgresql:
            self.administer(f"CREATE DATABASE {self.database}")
            address = urlsplit(POSTGRESQL)._replace(path=f"/{self.database}")
            self.environment["DATABASE_URL"] = address.geturl()

    def administer(self, statement):
        with psycopg.connect(POSTGRESQL, autocommit=True) as server:
            server.execute(statement)

    def query(self, statement):
        """Straight from the database, past the code under test."""
        if self.database:
            database = psycopg.connect(self.environment["DATABASE_URL"], autocommit=True)
        else:
            database = sqlite3.connect(self.data / "rbcweb.sqlite3", 60, isolation_level=None)
        with closing(database):
            cursor = database.execute(statement)
            return cursor.fetchall() if cursor.description else []

    def documents(self, statement):
        """A JSON column, which SQLite gives as text."""
        values = [value for (value,) in self.query(statement)]
        return values if self.database else [json.loads(value) for value in values]

    def python(self, *arguments, status=0, **options):
        done = subprocess.run(
            [sys.executable, *map(str, arguments)],
            env=self.environment,
            cwd=self.folder,
            capture_output=True,
            text=True,
            timeout=PATIENCE * 2,
            **options,
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done.stdout + done.stderr

    def run(self, *arguments, **options):
        return self.python("-m", "rbcweb", *arguments, **options)

    def call(self, function, *arguments):
        """Run a module-level function inside the site, and give back the JSON that it returns."""
        program = (
            "import json; from rbcweb.site import start_django; start_django(); "
            "from rbcweb.commands.database import upgrade_database; upgrade_database(); "
            f"from {function.__module__} import {function.__name__} as function; "
            f"print('=>', json.dumps(function(*{arguments!r})))"
        )
        return json.loads(re.search("^=> (.*)", self.python("-c", program), re.MULTILINE)[1])

    def start(self, *arguments):
        self.started.append(Running(self, arguments))
        return self.started[-1]

    def serve(self, *arguments):
        return self.start("serve", "--port", 0, "--processes", 1, *arguments)

    def close(self):
        for running in self.started:
            running.kill()
        if self.database:
            with suppress(psycopg.Error):
                self.administer(f"DROP DATABASE {self.database} WITH (FORCE)")


def sign_in(url, email, password):
    session = browser()
    page = session.get(url, timeout=PATIENCE)
    form = {"login": email, "password": password}
    form["csrfmiddlewaretoken"] = session.cookies["csrftoken"]
    assert "Sign out" in session.post(page.url, form, timeout=PATIENCE).text
    return session

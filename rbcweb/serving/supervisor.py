"""Start a site's processes, restart any that dies, and end them all together."""

import os
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from rbccalc.errors import InputError
from rbcweb.serving.address import answers

QUEUES = ("default", "long")
STOP_SIGNALS = (signal.SIGINT, signal.SIGTERM, signal.SIGHUP)
# Under the ten seconds that Docker allows. A job cut short is recovered later.
SECONDS_TO_STOP = 8
SECONDS_BETWEEN_STARTS = 1
SECONDS_BETWEEN_LOOKS = 0.1


@dataclass
class Child:
    name: str
    arguments: list[str]
    descriptors: tuple[int, ...] = ()

    def start(self) -> None:
        self.started = time.monotonic()
        self.process = subprocess.Popen(
            # -P: a folder named `core` in the working directory must not be imported.
            [sys.executable, "-P", "-m", "rbcweb.serving.child", *self.arguments],
            # Never written to: the child ends itself when the pipe closes.
            stdin=subprocess.PIPE,
            pass_fds=self.descriptors,
            start_new_session=True,
        )

    @property
    def has_ended(self) -> bool:
        return self.process.poll() is not None

    def kill(self) -> None:
        """End it and whatever it started."""
        with suppress(ProcessLookupError, PermissionError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.communicate()

    def restart_if_dead(self) -> None:
        if time.monotonic() - self.started > SECONDS_BETWEEN_STARTS and self.has_ended:
            status = self.process.returncode
            cause = f"signal {-status}" if status < 0 else f"status {status}"
            print(f"The {self.name} ended with {cause}. Starting it again.", file=sys.stderr)
            self.kill()
            self.start()


def job_workers(queues: tuple[str, ...] = QUEUES, heartbeat: Path | None = None) -> list[Child]:
    """A process for each queue, so that a study never holds up a packet or a mail."""
    touched = [str(heartbeat)] if heartbeat else []
    return [Child(f"{queue} worker", ["jobs", queue, *touched]) for queue in queues]


def run_site(listener: socket.socket, processes: int, workers: list[Child], greeting: str) -> None:
    """Serve until told to stop, printing `greeting` once the site answers."""
    descriptor = listener.fileno()
    web = Child("web server", ["web", str(descriptor), str(processes)], (descriptor,))

    def is_ready() -> bool:
        if web.has_ended:
            raise InputError("The web server could not start. The cause is printed above.")
        return answers(listener)

    supervise([web, *workers], greeting, is_ready)


def supervise(
    children: list[Child], greeting: str, is_ready: Callable[[], bool] = lambda: True
) -> None:
    received: list[int] = []
    for number in STOP_SIGNALS:
        # Under nohup, a closed terminal is no reason to stop.
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, lambda number, frame: received.append(number))
    for child in children:
        child.start()
    try:
        while not received and not is_ready():
            time.sleep(SECONDS_BETWEEN_LOOKS)
        if not received:
            print(greeting, flush=True)
        while not received:
            for child in children:
                child.restart_if_dead()
            time.sleep(SECONDS_BETWEEN_LOOKS)
    finally:
        _stop(children, is_urgent=lambda: received.count(signal.SIGINT) > 1)


def _stop(children: list[Child], is_urgent: Callable[[], bool]) -> None:
    for child in children:
        child.process.terminate()
    deadline = time.monotonic() + SECONDS_TO_STOP
    while time.monotonic() < deadline and not is_urgent():
        if all(child.has_ended for child in children):
            break
        time.sleep(SECONDS_BETWEEN_LOOKS)
    for child in children:
        child.kill()

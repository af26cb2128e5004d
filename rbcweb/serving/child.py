"""What the supervisor runs: `web DESCRIPTOR PROCESSES` or `jobs QUEUE [HEARTBEAT_FILE]`."""

import os
import signal
import sys
import threading
from pathlib import Path

import django

from rbcweb.serving.sqlite_file import fail_without_the_file


def _end_with_supervisor() -> None:
    # The read returns only when the supervisor is gone, however it went.
    os.read(sys.stdin.fileno(), 1)
    os.killpg(os.getpid(), signal.SIGKILL)


def main(role: str, *arguments: str) -> None:
    threading.Thread(target=_end_with_supervisor, daemon=True).start()
    django.setup()
    fail_without_the_file()
    if role == "web":
        from rbcweb.serving.web import WebServer

        WebServer(*map(int, arguments)).run()
    else:
        from rbcweb.serving.jobs import work

        work(arguments[0], *map(Path, arguments[1:]))


if __name__ == "__main__":
    main(*sys.argv[1:])

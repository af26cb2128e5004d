"""Noticing that SQLite's file has gone, which SQLite itself does not."""

from pathlib import Path

from django.conf import settings
from django.core.signals import request_started
from django.db import connection


def fail_without_the_file() -> None:
    """Otherwise an open connection saves to a deleted file, and a new one makes an empty one."""
    if connection.vendor != "sqlite":
        return
    database = settings.DATABASES["default"]
    path = Path(str(database["NAME"]))
    database["NAME"] = f"{path.as_uri()}?mode=rw"

    def reconnect_if_gone(**details: object) -> None:
        if not path.exists():
            connection.close()

    request_started.connect(reconnect_if_gone, weak=False)

"""Actions taken at the same instant, each on a connection of its own."""

from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from django.db import connection

from core.errors import Refused


def race(row, *actions):
    """Whether each action went through. Each gets its own copy of the row."""
    start = Barrier(len(actions))

    def run(action):
        try:
            copy = row and type(row).objects.get(pk=row.pk)
            start.wait(30)
            action(copy)
        except Refused:
            return False
        finally:
            connection.close()
        return True

    with ThreadPoolExecutor(len(actions)) as pool:
        return list(pool.map(run, actions))

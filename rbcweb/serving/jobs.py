"""One queue's worker, with the periodic chores on a thread beside it."""

import logging
import threading
import time
from contextlib import suppress
from pathlib import Path

from django.conf import settings
from django.db import Error as DatabaseFault
from django.db import connection
from django.utils.crypto import get_random_string
from django_tasks import DEFAULT_TASK_BACKEND_ALIAS
from django_tasks_db.management.commands.db_worker import Worker

from core.error_pages import outage
from core.periodic import run_periodic
from rbcweb.serving.health import database_answers

logger = logging.getLogger(__name__)

SECONDS_BETWEEN_POLLS = 0.3
SECONDS_AFTER_OUTAGE = 5


def work(queue: str, heartbeat: Path | None = None) -> None:
    logging.getLogger("django_tasks_db").setLevel(logging.ERROR)
    worker = Worker(
        queue_names=[queue],
        excluded_queue_names=[],
        interval=SECONDS_BETWEEN_POLLS,
        batch=False,
        backend_name=DEFAULT_TASK_BACKEND_ALIAS,
        startup_delay=False,
        max_tasks=None,
        worker_id=get_random_string(32),
    )
    worker.configure_signals()
    threading.Thread(target=_do_chores, args=[heartbeat], daemon=True).start()
    while worker.running:
        try:
            worker.run()
        except DatabaseFault as error:
            if not (found := outage(error)):
                raise
            logger.error("%s. The %s worker will try again.", found[1], queue)
            connection.close()
            time.sleep(SECONDS_AFTER_OUTAGE)


def _do_chores(heartbeat: Path | None) -> None:
    while True:
        if database_answers():
            run_periodic()
            if heartbeat:
                # A heartbeat that cannot be written fails the health check, which is right.
                with suppress(OSError):
                    heartbeat.touch()
        connection.close()
        time.sleep(min(60, settings.JOB_SILENCE_SECONDS / 3))

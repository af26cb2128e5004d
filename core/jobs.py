"""Background work that shows its progress, can be canceled, and outlives a killed worker."""

import logging
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.db import Error as DatabaseFault
from django.db import connection, models, transaction
from django.utils import timezone
from django.utils.module_loading import import_string
from django_tasks import task
from django_tasks_db.models import DBTaskResult

from core.error_pages import outage
from core.errors import Refused
from core.periodic import every_minute
from rbccalc.errors import InputError

logger = logging.getLogger(__name__)

AUTOMATIC_RERUNS = 1  # no more, in case it is the job that kills its worker
SECONDS_BETWEEN_REPORTS = 0.25
INTERRUPTED = "The work was interrupted before it finished. Try again."
UNEXPECTED = "Something went wrong on our side, and has been logged. Try again."


class JobStopped(Exception):
    """Raised inside a job that was canceled, or handed to another worker."""


class Job(models.Model):
    class Status(models.TextChoices):
        QUEUED = "queued"
        RUNNING = "running"
        DONE = "done"
        FAILED = "failed"
        CANCELED = "canceled"

    title = models.CharField(max_length=200)
    function = models.CharField(max_length=200)
    arguments = models.JSONField(default=dict)
    queue = models.CharField(max_length=20, default="default")
    status = models.CharField(max_length=10, choices=Status, default=Status.QUEUED, db_index=True)
    progress = models.FloatField(default=0)
    message = models.TextField(blank=True)
    result = models.JSONField(null=True, blank=True)
    error = models.TextField(blank=True)
    # Raised each time the job is queued again, so an earlier run can no longer write to it.
    attempt = models.PositiveIntegerField(default=1)
    interruptions = models.PositiveSmallIntegerField(default=0)
    task_id = models.CharField(max_length=64, blank=True)
    created = models.DateTimeField(auto_now_add=True)
    heartbeat = models.DateTimeField(default=timezone.now)
    finished = models.DateTimeField(null=True, blank=True)

    _reported_at = 0.0

    def __str__(self) -> str:
        return self.title

    @property
    def is_active(self) -> bool:
        return self.status in (self.Status.QUEUED, self.Status.RUNNING)

    @property
    def can_retry(self) -> bool:
        return self.status in (self.Status.FAILED, self.Status.CANCELED)

    @property
    def percent(self) -> int:
        return int(self.progress * 100)

    def report(self, fraction: float, message: str = "") -> None:
        """Show progress from 0 to 1; raises JobStopped once canceled. Cheap to call often."""
        now = time.monotonic()
        message = message or self.message
        if message == self.message and now - self._reported_at < SECONDS_BETWEEN_REPORTS:
            return
        self._reported_at = now
        self.progress, self.message = min(max(float(fraction), 0), 1), message
        if not self._change(self.Status.RUNNING, progress=self.progress, message=message):
            raise JobStopped

    def cancel(self) -> None:
        """Stop the job, unless it has already ended."""
        Job.objects.filter(pk=self.pk, status__in=[self.Status.QUEUED, self.Status.RUNNING]).update(
            status=self.Status.CANCELED, finished=timezone.now()
        )
        self.refresh_from_db()

    def retry(self) -> None:
        """Queue a failed or canceled job again. A second click changes nothing."""
        if self.status == self.Status.DONE:
            raise Refused("This work has already finished.")
        if self.can_retry:
            self._queue_again(interruptions=0)
        self.refresh_from_db()

    def _change(self, expected_status: str, /, **fields: Any) -> bool:
        this_run = Job.objects.filter(pk=self.pk, attempt=self.attempt, status=expected_status)
        return bool(this_run.update(heartbeat=timezone.now(), **fields))

    def _end(self, status: str, **fields: Any) -> None:
        self._change(self.Status.RUNNING, status=status, finished=timezone.now(), **fields)

    def _queue_again(self, interruptions: int) -> None:
        if self._change(
            self.status,
            status=self.Status.QUEUED,
            attempt=self.attempt + 1,
            interruptions=interruptions,
            progress=0,
            message="",
            error="",
            task_id="",
            finished=None,
        ):
            transaction.on_commit(partial(_enqueue, self))


def start_job(
    function: Callable[..., Any], /, *, queue: str = "default", title: str, **arguments: Any
) -> Job:
    """Run the module-level `function(job, **arguments)` in a worker, after commit.

    What it returns becomes `job.result`. It may be run again after an interruption.
    """
    job = Job.objects.create(
        title=title[:200],
        function=f"{function.__module__}.{function.__qualname__}",
        arguments=arguments,
        queue=queue,
    )
    transaction.on_commit(partial(_enqueue, job))
    return job


def _enqueue(job: Job) -> None:
    try:
        queued = run_job.using(queue_name=job.queue).enqueue(job.pk)
        Job.objects.filter(pk=job.pk).update(task_id=queued.id)
    except DatabaseFault:
        logger.exception("Job %s could not be queued; it will be recovered", job.pk)


@task()
def run_job(job_id: int) -> None:
    job = Job.objects.filter(pk=job_id).first()
    if job is None or not job._change(Job.Status.QUEUED, status=Job.Status.RUNNING):
        return
    job.status = Job.Status.RUNNING
    try:
        with _heartbeat(job):
            result = import_string(job.function)(job, **job.arguments)
        job._end(Job.Status.DONE, progress=1, result=result)
    except JobStopped:
        pass
    except (InputError, Refused) as error:
        job._end(Job.Status.FAILED, error=str(error).replace("\x00", ""))
    except Exception as error:
        logger.exception("Job %s failed", job.pk)
        cause = outage(error)
        job._end(Job.Status.FAILED, error=f"{cause[1]}. Try again later." if cause else UNEXPECTED)


@contextmanager
def _heartbeat(job: Job) -> Iterator[None]:
    ended = threading.Event()

    def beat() -> None:
        while not ended.wait(settings.JOB_SILENCE_SECONDS / 6):
            with suppress(DatabaseFault):
                job._change(Job.Status.RUNNING)
            connection.close()

    thread = threading.Thread(target=beat, daemon=True)
    thread.start()
    try:
        yield
    finally:
        ended.set()
        thread.join()


@every_minute
def recover_interrupted() -> None:
    """Rerun or fail jobs whose worker died, and queue those that never reached the queue."""
    silent_since = timezone.now() - timedelta(seconds=settings.JOB_SILENCE_SECONDS)
    silent = Job.objects.filter(heartbeat__lt=silent_since)
    for job in silent.filter(status=Job.Status.RUNNING):
        if job.interruptions < AUTOMATIC_RERUNS:
            job._queue_again(interruptions=job.interruptions + 1)
        else:
            job._end(Job.Status.FAILED, error=INTERRUPTED)
    waiting = {str(pk) for pk in DBTaskResult.objects.ready().values_list("pk", flat=True)}
    for job in silent.filter(status=Job.Status.QUEUED):
        if job.task_id not in waiting and job._change(Job.Status.QUEUED):
            _enqueue(job)


@every_minute
def forget_old_tasks() -> None:
    DBTaskResult.objects.filter(started_at__lt=timezone.now() - timedelta(days=7)).delete()

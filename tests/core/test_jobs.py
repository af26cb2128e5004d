import errno
from datetime import timedelta

import pytest
from django.db import transaction
from django.template.loader import render_to_string
from django.utils import timezone

from core import jobs
from core.errors import Refused
from core.jobs import Job, recover_interrupted, start_job
from rbccalc.errors import InputError

pytestmark = pytest.mark.django_db
ERRORS = {
    "input": InputError("Row 2 is empty."),
    "disk": OSError(errno.ENOSPC, "No space"),
    "bug": KeyError("130654"),
}


def double(job, number):
    job.report(0.5, "Doubling")
    return number * 2


def fail(job, kind):
    raise ERRORS[kind]


def cancel_then_report(job):
    Job.objects.get(pk=job.pk).cancel()
    job.report(0.5, "Going on")
    return "finished"


def run(function, **arguments):
    return Job.objects.get(pk=start_job(function, title="Work", **arguments).pk)


def abandoned(**fields):
    fields.setdefault("heartbeat", timezone.now() - timedelta(days=1))
    return Job.objects.create(function=f"{__name__}.double", arguments={"number": 4}, **fields)


def test_a_job_runs_only_after_commit():
    with transaction.atomic():
        job = run(double, number=21)
        assert job.status == "queued"

    job.refresh_from_db()
    assert (job.status, job.result, job.percent) == ("done", 42, 100)
    with pytest.raises(Refused):
        job.retry()


@pytest.mark.parametrize(
    ("kind", "shown"), [("input", "Row 2 is empty"), ("disk", "disk is full"), ("bug", "our side")]
)
def test_a_failure_is_shown_with_a_retry(kind, shown):
    page = render_to_string("core/job.html", {"job": run(fail, kind=kind), "retry_url": "/retry/"})

    assert shown in page
    assert 'action="/retry/"' in page
    assert "130654" not in page


def test_a_canceled_job_stops_at_its_next_report():
    job = run(cancel_then_report)

    assert (job.status, job.result) == ("canceled", None)


def test_a_dead_workers_job_is_rerun_once_and_then_fails():
    first, again = abandoned(status="running"), abandoned(status="running", interruptions=1)
    unqueued, alive = abandoned(), abandoned(status="running", heartbeat=timezone.now())

    recover_interrupted()

    statuses = dict(Job.objects.values_list("pk", "status"))
    assert [statuses[job.pk] for job in (first, again, unqueued, alive)] == [
        "done",
        "failed",
        "done",
        "running",
    ]
    with pytest.raises(jobs.JobStopped):
        first.report(0.9, "The old worker wakes")
    again.refresh_from_db()
    again.retry()
    assert again.result == 8

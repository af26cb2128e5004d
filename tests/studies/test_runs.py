from dataclasses import replace
from unittest import mock

import pytest
from django.core.exceptions import PermissionDenied

from core.errors import Refused
from core.jobs import run_job
from studies import runs
from studies.models import Run
from studies.mortality import catalog
from studies.owners import Owner

pytestmark = pytest.mark.usefixtures("doubling")


def start(people, number=1):
    owner = Owner(company=people.company)
    return runs.start_run(people.preparer, owner, "doubling", settings={"number": number})


def test_a_run_waits_on_the_long_queue_and_a_second_click_finds_it(people, no_worker):
    run = start(people)
    assert (run.job.queue, run.status) == ("long", "queued")
    assert start(people) == run
    assert start(people, 2) != run


def test_one_owner_cannot_fill_the_queue(people, no_worker):
    first, *_ = [start(people, number) for number in range(runs.MOST_ACTIVE_RUNS)]
    with pytest.raises(Refused, match="already waiting"):
        start(people, 99)
    runs.cancel_run(people.signer, first)
    start(people, 99)
    with pytest.raises(Refused, match="already waiting"):
        runs.retry_run(people.signer, first)


def test_a_canceled_run_does_no_work_until_it_is_retried(people, no_worker):
    run = start(people, 21)
    runs.cancel_run(people.signer, run)
    run_job.call(run.job_id)
    assert Run.objects.get().result_json == ""
    runs.retry_run(people.signer, run)
    run_job.call(run.job_id)
    assert Run.objects.get().result == {"double": 42, "texts": [], "none": None}


@pytest.mark.parametrize("stop", [runs.cancel_run, runs.delete_run])
def test_stopping_a_run_midway_keeps_no_result(people, doubling, stop):
    def stopped_midway(run, progress):
        stop(people.signer, Run.objects.get())
        return {"double": 0}

    with mock.patch.object(catalog, "STUDIES", [replace(doubling, compute=stopped_midway)]):
        job = start(people).job
    job.refresh_from_db()
    assert job.status == "canceled"
    assert not Run.objects.exclude(result_json="").exists()


def test_nobody_acts_for_another_owner(people):
    run = start(people)
    for action in (runs.cancel_run, runs.retry_run, runs.repeat_run, runs.delete_run):
        with pytest.raises(PermissionDenied):
            action(people.reviewer, run)

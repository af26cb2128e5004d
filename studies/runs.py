"""Starting, repeating, cancelling and deleting runs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.db.models import QuerySet

from companies.models import User
from core.errors import Refused
from core.events import record
from core.files import StoredFile, store
from core.jobs import Job, JobStopped, start_job
from rbccalc.errors import InputError
from rbccalc.extras import install_advice
from studies.models import Run, RunFile, to_json
from studies.owners import Owner, owners_for
from studies.study import Progress, all_studies

QUEUE = "long"
# The long queue is shared by the whole site, so no one owner may fill it.
MOST_ACTIVE_RUNS = 5
ACTIVE = (Job.Status.QUEUED, Job.Status.RUNNING)


@dataclass(frozen=True)
class InputFile:
    role: str
    name: str
    content: bytes


def start_run(
    user: User,
    owner: Owner,
    kind: str,
    *,
    name: str = "",
    settings: Mapping[str, Any],
    inputs: Sequence[InputFile] = (),
) -> Run:
    """The same request while its run is still active, such as a second click, gives that run."""
    _check_right(user, owner)
    study = all_studies()[kind]
    if not study.available:
        raise InputError(install_advice())
    run = Run(
        state=owner.state,
        company=owner.company,
        kind=kind,
        name=name or study.title,
        created_by=user,
        settings_json=to_json(settings),
    )
    stored = [(file.role, store(file.name, file.content)) for file in inputs]
    return _launch(user, run, stored)


def repeat_run(user: User, earlier: Run) -> Run:
    """A new run with the same settings and files."""
    inputs = [InputFile(file.role, file.name, file.read()) for file in earlier.inputs()]
    return start_run(
        user,
        earlier.owner,
        earlier.kind,
        name=earlier.name,
        settings=earlier.settings,
        inputs=inputs,
    )


def _launch(user: User, run: Run, inputs: Sequence[tuple[str, StoredFile]]) -> Run:
    with transaction.atomic():
        _lock(run.owner)
        if twin := _active_twin(run, [(role, file.sha256) for role, file in inputs]):
            return twin
        if not run.study.quick:
            _check_room(run.owner)
            run.job = start_job(execute_run, queue=QUEUE, title=run.study.title, run_id=str(run.pk))
        run.save(force_insert=True)
        RunFile.objects.bulk_create(
            RunFile(run=run, role=role, name=file.name, stored=file) for role, file in inputs
        )
        if run.study.quick:
            _compute(run, lambda fraction, step: None)
        _log(user, run, "study-started")
    return run


def cancel_run(user: User, run: Run) -> None:
    _check_right(user, run.owner)
    with transaction.atomic():
        _lock(run.owner)
        if job := Job.objects.filter(pk=run.job_id or 0, status__in=ACTIVE).first():
            job.cancel()
            _log(user, run, "study-canceled")


def retry_run(user: User, run: Run) -> None:
    _check_right(user, run.owner)
    with transaction.atomic():
        _lock(run.owner)
        job = Job.objects.filter(pk=run.job_id or 0).first()
        if job is None or job.status == Job.Status.DONE:
            raise Refused("This run has already finished. Use Repeat to run it again.")
        if job.can_retry:
            _check_room(run.owner)
            job.retry()
            _log(user, run, "study-retried")


def delete_run(user: User, run: Run) -> None:
    _check_right(user, run.owner)
    with transaction.atomic():
        _lock(run.owner)
        for job in filter(None, (run.job, run.pdf_job)):
            job.cancel()
        _log(user, run, "study-deleted")
        run.delete()


def execute_run(job: Job, run_id: str) -> None:
    run = Run.objects.filter(pk=run_id).first()
    if run is None:
        raise JobStopped
    if not run.study.available:
        raise InputError(install_advice())
    _compute(run, job.report)


def _compute(run: Run, progress: Progress) -> None:
    result = to_json(run.study.compute(run, progress))
    progress(1, "Saving the result")
    run.result_json = result
    Run.objects.filter(pk=run.pk).update(result_json=result)


def _check_right(user: User, owner: Owner) -> None:
    if owner not in owners_for(user):
        raise PermissionDenied


def _lock(owner: Owner) -> None:
    holder = owner.state or owner.company
    assert holder is not None
    list(type(holder).objects.select_for_update(no_key=True).filter(pk=holder.pk).values("pk"))


def _active_runs(owner: Owner) -> QuerySet[Run]:
    return Run.objects.filter(state=owner.state, company=owner.company, job__status__in=ACTIVE)


def _active_twin(run: Run, digests: list[tuple[str, str]]) -> Run | None:
    alike = _active_runs(run.owner).filter(
        kind=run.kind, name=run.name, created_by=run.created_by, settings_json=run.settings_json
    )
    for other in alike:
        if [(file.role, file.stored.sha256) for file in other.inputs()] == digests:
            return other
    return None


def _check_room(owner: Owner) -> None:
    if _active_runs(owner).count() >= MOST_ACTIVE_RUNS:
        raise Refused(
            f"{MOST_ACTIVE_RUNS} runs are already waiting or running for {owner}. "
            "Wait for one to finish, or cancel one."
        )


def _log(user: User, run: Run, kind: str) -> None:
    record(f"studies:{run.owner.key}", kind, user, run=run.pk, study=run.kind)

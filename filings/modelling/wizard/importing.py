"""Each step of an import up to its preview. None of them changes the filing."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any

from companies.models import User
from core.errors import Refused
from core.files import StoredFile
from core.jobs import Job, start_job
from filings.editing import editing
from filings.modelling.models import LossImport, ModelFile
from filings.modelling.pages import LossPage
from filings.modelling.tower.storage import current_tower
from filings.models import Filing
from rbccalc.catloss.layouts import perspective_in_name

MOST_MODELS = 6
LONG_JOB_BYTES = 100 * 1024 * 1024


def start_import(
    filing: Filing, actor: User, page: LossPage, gross: StoredFile, net: StoredFile | None = None
) -> LossImport:
    with editing(filing, actor):
        loss_import = LossImport.objects.create(filing=filing, page=page.id)
        put_files(loss_import, actor, gross, net)
    return loss_import


def put_files(
    loss_import: LossImport,
    actor: User,
    gross: StoredFile,
    net: StoredFile | None,
    replacing: int = 0,
) -> None:
    """Add a model to the blend, or replace the files of the one numbered."""
    if net and [perspective_in_name(each.name) for each in (gross, net)] == ["net", "gross"]:
        gross, net = net, gross
    with changing(loss_import, actor):
        numbers = set(loss_import.files.values_list("run", flat=True))
        if replacing in numbers:
            _forget_run(loss_import, replacing)
        elif len(numbers) >= MOST_MODELS:
            raise Refused(f"A blend may have {MOST_MODELS} models.")
        number = replacing if replacing in numbers else max(numbers, default=0) + 1
        for role, file in (("gross", gross), ("net", net)):
            if file:
                loss_import.files.create(run=number, role=role, file=file)
        _read(loss_import)


def remove_model(loss_import: LossImport, actor: User, number: int) -> None:
    with changing(loss_import, actor):
        if not loss_import.files.exclude(run=number).exists():
            raise Refused("An import needs one model. Discard it, or choose other files.")
        _forget_run(loss_import, number)
        _read(loss_import)


def map_columns(file: ModelFile, actor: User, kind: str, headers: dict[str, str]) -> None:
    with changing(file.loss_import, actor):
        mapping = {"kind": kind, "headers": headers}
        ModelFile.objects.filter(pk=file.pk).update(mapping=mapping, survey={}, problems=[])
        _read(file.loss_import)


def compute(loss_import: LossImport, actor: User, answers: dict[str, Any]) -> None:
    with changing(loss_import, actor):
        if loss_import.unread or set(answers["runs"]) != {str(r.number) for r in loss_import.runs}:
            raise Refused("The files of this import have changed. Open it again.")
        loss_import.answers = answers
        tower = current_tower(loss_import.filing).document()
        _start(loss_import, _compute_job, "Working out the curve", answers=answers, tower=tower)


def reuse(original: LossImport, actor: User, page: LossPage) -> LossImport:
    """A new import of the same files with the same answers, through the tower as it now is."""
    with editing(original.filing, actor):
        copy = LossImport.objects.create(filing=original.filing, page=page.id)
        for file in original.files.all():
            file.pk, file.loss_import = None, copy
            file.save()
        derived = {"frequency": True} if page.id != original.page else {}
        compute(copy, actor, original.answers | derived)
    return copy


def discard(loss_import: LossImport, actor: User) -> None:
    with changing(loss_import, actor):
        if loss_import.job:
            loss_import.job.cancel()
        loss_import.delete()


def queue_for(imports: Iterable[LossImport]) -> str:
    size = sum(file.file.size for each in imports for run in each.runs for file in run.files)
    return "long" if size > LONG_JOB_BYTES else "default"


@contextmanager
def changing(loss_import: LossImport, actor: User) -> Iterator[None]:
    """The filing's lock, with the import up to date and not yet applied."""
    filing = loss_import.filing
    with editing(filing, actor):
        try:
            loss_import.refresh_from_db(fields=["answers", "job", "applied"])
        except LossImport.DoesNotExist:
            raise Refused("This import was discarded.") from None
        vars(loss_import).pop("runs", None)
        if loss_import.applied:
            raise Refused(f"This import has already filled {loss_import.page}.")
        yield


def _forget_run(loss_import: LossImport, number: int) -> None:
    loss_import.files.filter(run=number).delete()
    loss_import.answers.get("runs", {}).pop(str(number), None)


def _read(loss_import: LossImport) -> None:
    _start(loss_import, _read_job, "Reading the model output")


def _start(loss_import: LossImport, work: Any, title: str, **arguments: Any) -> None:
    if loss_import.job:
        loss_import.job.cancel()
    vars(loss_import).pop("runs", None)
    loss_import.job = start_job(
        work, title=title, queue=queue_for([loss_import]), import_id=loss_import.pk, **arguments
    )
    loss_import.save(update_fields=["job", "answers"])


# These two keep polars and NumPy out of the web process.
def _read_job(job: Job, import_id: int) -> None:
    from filings.modelling.wizard.reading import read_files

    read_files(job, import_id)


def _compute_job(job: Job, import_id: int, **arguments: Any) -> dict[str, Any]:
    from filings.modelling.wizard.computing import make_preview

    return make_preview(job, LossImport.objects.get(pk=import_id), **arguments)

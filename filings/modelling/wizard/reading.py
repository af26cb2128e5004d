"""The job that reads each new file once, to learn its layout and what must be asked."""

from typing import Any

from core.events import canonical_hash, plain_json
from core.jobs import Job
from filings.modelling.models import ColumnMapping, ModelFile
from rbccalc.catloss.layouts import mapped_layout, recognise
from rbccalc.catloss.output import ModelOutput, look, open_output
from rbccalc.errors import InputError
from rbccalc.tabular.reader import header_key

MOST_PROBLEMS = 20
MOST_COLUMNS = 200


def read_files(job: Job, import_id: int) -> None:
    files = ModelFile.objects.filter(loss_import_id=import_id).select_related("file")
    unread = [file for file in files if not file.survey]
    for done, file in enumerate(unread):
        job.report(done / len(unread), f"Reading {file}")
        try:
            _survey(file)
        except InputError as error:
            more = len(error.problems) - MOST_PROBLEMS
            file.problems = error.problems[:MOST_PROBLEMS] + ["There are more."] * (more > 0)
        # Raises if newer work has replaced this job, whose findings must then be dropped.
        job.report((done + 1) / len(unread), f"Read {file}")
        found = ("head", "mapping", "survey", "problems")
        files.filter(pk=file.pk).update(**{name: plain_json(getattr(file, name)) for name in found})


def open_file(file: ModelFile) -> ModelOutput:
    layout = mapped_layout(**file.mapping) if file.mapping else None
    with file.file.local_path() as path:
        return open_output(path, file.file.name, layout)


def _survey(file: ModelFile) -> None:
    """Leaves neither a survey nor a problem where the columns need mapping."""
    file.problems = []
    with file.file.local_path() as path:
        preview = look(path, file.file.name)
    layout = recognise(preview.header, file.file.name)
    remembered: dict[str, Any] = {
        "company_id": file.loss_import.filing.company_id,
        "header_hash": canonical_hash(sorted(map(header_key, preview.header))),
    }
    # A vendor's layout has rules of its own, such as which rows count, that a mapping would lose.
    if layout is None or layout.family == "plain":
        file.head = [row[:MOST_COLUMNS] for row in (preview.header, *preview.rows)]
        if not file.mapping and (known := ColumnMapping.objects.filter(**remembered).first()):
            file.mapping = known.mapping
    if layout or file.mapping:
        file.survey = open_file(file).survey()
    if file.mapping:
        ColumnMapping.objects.update_or_create(**remembered, defaults={"mapping": file.mapping})

"""A run's PDF report, made by a job when it is first asked for and then kept."""

from django.db import transaction

from core.jobs import Job, JobStopped, start_job
from core.pdf import PdfUnavailableError, pdf_available
from studies.exports.facts import run_facts
from studies.exports.printing import report_pdf
from studies.models import Run
from studies.runs import QUEUE

PDF_NAME = "report.pdf"


def request_pdf(run: Run) -> Job:
    """The job that makes the PDF, started or tried again if need be."""
    if not pdf_available():
        raise PdfUnavailableError
    with transaction.atomic():
        locked = Run.objects.select_for_update().get(pk=run.pk)
        if locked.pdf_job is None:
            locked.pdf_job = start_job(
                make_pdf, queue=QUEUE, title="PDF report", run_id=str(run.pk)
            )
            locked.save(update_fields=["pdf_job"])
        elif locked.pdf_job.can_retry:
            locked.pdf_job.retry()
    return locked.pdf_job


def make_pdf(job: Job, run_id: str) -> None:
    run = Run.objects.filter(pk=run_id).first()
    if run is None:
        raise JobStopped
    job.report(0.1, "Laying out the report")
    pdf = report_pdf(
        run.name,
        run_facts(run),
        run.study.report(run),
        topic=run.study.topic,
        summary=run.study.summary,
        on_page=lambda number: job.report(0.5, f"Laying out page {number}"),
    )
    job.report(1, "Saving the report")
    run.save_output(PDF_NAME, pdf)

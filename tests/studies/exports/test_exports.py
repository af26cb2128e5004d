import io

import openpyxl
import pytest
from django.urls import reverse

from core.jobs import Job
from tests.support.pdfs import needs_pango, pdf_text
from tests.support.studies import start_study

pytestmark = pytest.mark.usefixtures("doubling")


def test_the_workbook_holds_every_row_unrounded_and_no_formula(people, client_for):
    client = client_for(people.reviewer)
    run = start_study(client, "doubling", number="1.23456")
    content = client.get(reverse("studies:workbook", args=[run.pk])).getvalue()
    book = openpyxl.load_workbook(io.BytesIO(content))
    assert book.sheetnames == ["Result", "History 2", "About this run"]
    rows = {name.value: (name, value) for name, value, *_ in book["Result"].iter_rows()}
    name, value = rows["=1+1"]
    assert (name.data_type, value.value, value.number_format) == ("s", 2.46912, "#,##0.000")
    assert rows["<b>Missing</b>"][1].value is None
    assert rows["Third"][1].value == 3


@needs_pango
def test_the_pdf_is_made_once_on_the_long_queue(people, client_for):
    client = client_for(people.reviewer)
    run = start_study(client, "doubling", name="Twice over")
    url = reverse("studies:pdf", args=[run.pk])
    client.post(url)
    page = client.post(url, follow=True)
    assert [job.queue for job in Job.objects.filter(title="PDF report")] == ["long"]
    response = client.get(page.context["pdf"].get_absolute_url())
    assert "twice-over.pdf" in response["Content-Disposition"]
    text = pdf_text(response.getvalue())
    for shown in ("Twice over", "Connecticut reviewers", "250.0%", "<b>Missing</b>", "Third 3.000"):
        assert shown in text

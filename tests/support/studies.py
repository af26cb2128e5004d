"""Running a study through its pages."""

from django.urls import resolve, reverse

from studies.models import Run


def start_study(client, kind, **fields):
    """Submit the study's form as it first appears, with `fields` changed, and return the run."""
    url = reverse("studies:start", args=[kind])
    data = client.get(url).context["form"].untouched_data() | fields
    response = client.post(url, {name: value for name, value in data.items() if value is not None})
    assert response.status_code == 302, response.context["form"].errors.as_text()
    return Run.objects.get(pk=resolve(response.url).kwargs["run_id"])


def report_text(client, run):
    """The HTML of every page of a finished run."""
    assert run.is_done, run.job.error
    responses = [client.get(run.page_url(page.slug)) for page in run.study.report(run).pages]
    assert {response.status_code for response in responses} == {200}
    return "\n".join(response.text for response in responses)

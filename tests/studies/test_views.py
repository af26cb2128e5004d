from unittest import mock

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from studies.models import Run
from tests.support.people import make_person
from tests.support.studies import report_text, start_study

pytestmark = pytest.mark.usefixtures("doubling")
HOME, FORM = "/studies/", "/studies/new/doubling/"


@pytest.fixture
def client(people, client_for):
    return client_for(people.preparer)


def upload(text):
    return SimpleUploadedFile("data.csv", text.encode())


def test_a_run_shows_its_report_and_downloads(client):
    run = start_study(client, "doubling", data=[upload("first"), upload("second")])
    text = report_text(client, run)
    for shown in (
        "250.0%",
        "2.500",
        "&lt;b&gt;Missing",
        "1 more row is",
        "<li>second</li>",
        "<svg",
    ):
        assert shown in text
    assert client.get(run.file_url("working.csv")).getvalue() == b"1,2"
    assert client.get(run.page_url("absent")).status_code == 404


def test_runs_are_listed_for_their_owner_alone(people, client, client_for):
    start_study(client, "doubling", name="A private run")
    assert "A private run" in client_for(people.signer).get(HOME).text
    for outsider in (people.reviewer, people.other_signer):
        assert "A private run" not in client_for(outsider).get(HOME).text


def test_a_file_is_reached_only_through_its_own_run(people, client, client_for):
    theirs = start_study(client, "doubling", data=upload("secret"))
    outsider = client_for(people.reviewer)
    own = start_study(outsider, "doubling")
    url = reverse("studies:file", args=[own.pk, theirs.inputs()[0].pk])
    assert outsider.get(url).status_code == 404
    assert outsider.get(f"{FORM}?earlier={theirs.pk}").status_code == 404


def test_one_click_runs_at_once_unless_the_owner_is_in_doubt(people, client, client_for):
    assert "800.0%" in client.post(FORM, {"one_click": 1}, follow=True).text
    both = make_person("both", company=people.company, state=people.state)
    form = client_for(both).post(FORM, {"one_click": 1}).context["form"]
    assert form["number"].value() == 4
    assert Run.objects.count() == 1


def test_repeating_and_changing_a_run_keep_its_files(client):
    first = start_study(client, "doubling", number="3", data=upload("kept"))
    client.post(reverse("studies:repeat", args=[first.pk]))
    assert Run.objects.exclude(pk=first.pk).get().result == first.result
    url = f"{FORM}?earlier={first.pk}"
    data = client.get(url).context["form"].untouched_data()
    assert data["number"] == "3"
    client.post(url, data | {"number": "5"})
    assert Run.objects.first().result == {"double": 10, "texts": ["kept"], "none": None}


def test_a_link_can_fill_in_the_form(client):
    assert client.get(f"{FORM}?number=7&other=1").context["form"]["number"].value() == "7"


def test_bad_input_returns_the_form_with_its_settings(client):
    page = client.post(FORM, {"number": "17", "data": upload("bad")}).text
    assert "That file is bad." in page
    assert 'value="17"' in page
    assert not Run.objects.exists()


def test_a_failed_run_says_why_and_has_nothing_to_export(client):
    run = start_study(client, "doubling", number="-1")
    page = client.get(run.get_absolute_url()).text
    assert "A negative number cannot be doubled here." in page
    assert reverse("studies:retry", args=[run.pk]) in page
    assert client.get(reverse("studies:workbook", args=[run.pk])).status_code == 409


def test_a_waiting_run_shows_progress_and_can_be_canceled(client, no_worker):
    run = start_study(client, "doubling")
    assert "Waiting to start" in client.get(run.get_absolute_url()).text
    page = client.post(reverse("studies:cancel", args=[run.pk]), follow=True).text
    assert "Doubling: canceled" in page


def test_without_the_extra_the_pages_say_what_to_install(client):
    with mock.patch("studies.study.studies_installed", return_value=False):
        pages = [client.get(HOME), client.post("/studies/new/mortality/")]
        assert start_study(client, "doubling").is_done
    assert all("pip install" in page.text for page in pages)

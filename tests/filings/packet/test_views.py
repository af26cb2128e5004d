import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from filings import lifecycle
from filings.editing import save_cells
from filings.packet import views
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.packets import packet_for, skip_layout


@pytest.fixture(autouse=True)
def _quickly(monkeypatch):
    skip_layout(monkeypatch)
    monkeypatch.setattr(views, "pdf_available", lambda: True)


@pytest.fixture
def filing(people):
    return make_submitted(people.company, people.signer)


@pytest.fixture
def check_as(client_for):
    def check(user, content):
        upload = SimpleUploadedFile("packet.pdf", content)
        return client_for(user).post(reverse("packet:check"), {"file": upload}).text

    return check


def test_making_and_downloading(people, filing, client_for):
    client = client_for(people.reviewer)
    page, download = (reverse(f"packet:{name}", args=[filing.pk]) for name in ("page", "download"))
    assert "Make the packet" in client.get(download, follow=True).text
    assert "Download the packet" in client.post(page, follow=True).text
    response = client.get(download)
    assert response["Content-Disposition"] == 'attachment; filename="rcat-99901-2026-v1.pdf"'
    assert filing.latest_version.sha256.encode() in response.getvalue()


def test_progress_shows_while_the_job_waits(people, filing, client_for, monkeypatch):
    monkeypatch.setattr("core.jobs._enqueue", lambda job: None)
    page = client_for(people.signer).post(reverse("packet:page", args=[filing.pk]), follow=True)
    assert "<progress" in page.text
    assert "Download the packet" not in page.text


def test_a_stale_draft_packet_is_not_offered(people, client_for):
    filing = make_draft(people.company, people.preparer)
    packet_for(people.preparer, filing)
    save_cells(filing, people.preparer, {"PR027A.1.1": 20_500_001})
    url = reverse("packet:download", args=[filing.pk])
    assert "The draft has changed since" in client_for(people.preparer).get(url, follow=True).text


def test_a_reviewer_never_gets_a_draft_packet(people, filing, client_for, check_as):
    lifecycle.withdraw(filing, people.signer, version=1)
    draft = packet_for(people.signer, filing).file.read()
    url = reverse("packet:download", args=[filing.pk])
    assert client_for(people.reviewer).get(url).status_code == 302
    assert "It is not a submitted filing" in check_as(people.reviewer, draft)
    assert "Open the filing" not in check_as(people.reviewer, draft)
    assert "Open the filing" in check_as(people.signer, draft)


def test_without_pango_the_page_says_what_to_install(people, filing, client_for, monkeypatch):
    monkeypatch.setattr(views, "pdf_available", lambda: False)
    page = client_for(people.signer).post(reverse("packet:page", args=[filing.pk]), follow=True)
    assert "apt-get install libpango" in page.text
    assert "Make the packet" not in page.text


def test_an_issued_packet_is_recognized_and_a_changed_one_is_not(people, filing, check_as):
    pdf = packet_for(people.signer, filing).file.read()
    answer = check_as(people.reviewer, pdf)
    assert "This site issued this packet" in answer
    assert "Nothing has changed." in answer
    assert "did not issue" in check_as(people.reviewer, pdf.replace(b"30,000,000", b"20,000,000"))


def test_only_those_who_may_see_the_filing_learn_what_happened_since(people, filing, check_as):
    pdf = packet_for(people.signer, filing).file.read()
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Look again.")
    submit_draft(filing, people.signer)
    answer = check_as(people.reviewer, pdf)
    assert "Returned for correction on" in answer
    assert "Superseded by version 2." in answer
    for outsider in (people.other_reviewer, people.other_signer, people.admin):
        answer = check_as(outsider, pdf)
        assert "This site issued this packet" in answer
        assert "Example Mutual" not in answer
        assert "Superseded" not in answer


def test_a_packet_can_be_named_by_its_hash(people, filing, client_for):
    sha256 = packet_for(people.signer, filing).file.sha256
    client, url = client_for(people.reviewer), reverse("packet:check")
    assert "This site issued" in client.post(url, {"sha256": f" {sha256.upper()} "}).text
    assert "64 characters" in client.post(url, {"sha256": sha256[:-1]}).text
    assert "Choose a file" in client.post(url, {}).text


def test_the_hash_on_the_cover_is_told_apart_from_the_files(people, filing, client_for):
    url, typed = reverse("packet:check"), {"sha256": filing.latest_version.sha256}
    assert "hash of version 1 of Example" in client_for(people.reviewer).post(url, typed).text
    assert "Example" not in client_for(people.other_reviewer).post(url, typed).text

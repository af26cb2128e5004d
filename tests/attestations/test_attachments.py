import hashlib

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.urls import reverse

from attestations.attachments.storage import attach, attachments_of, detach
from attestations.models import Attachment
from core.errors import Refused
from filings import lifecycle
from filings.verification import verify_site
from rbccalc.errors import InputError
from tests.support.filings import make_draft, submit_draft

LIMIT = 25 * 1024 * 1024


@pytest.fixture
def draft(people):
    return make_draft(people.company, people.signer)


def add(filing, actor, content=b"study", name="study.txt", address="PR002.2"):
    attach(filing, actor, address, ContentFile(content, name))
    return max(each["file"] for each in attachments_of(filing))


def test_a_version_freezes_its_attachments(people, draft):
    file_id = add(draft, people.preparer, name="../étude.txt")
    assert submit_draft(draft, people.signer).content["parts"]["attachments"] == [
        {
            "address": "PR002.2",
            "name": "étude.txt",
            "size": 5,
            "sha256": hashlib.sha256(b"study").hexdigest(),
            "file": file_id,
        }
    ]
    with pytest.raises(Refused):
        add(draft, people.preparer, b"late")
    with pytest.raises(Refused):
        detach(draft, people.preparer, "PR002.2", file_id)


def test_a_file_added_after_the_signer_looked_stops_the_submission(people, draft, client_for):
    seen = draft.revision
    add(draft, people.preparer)
    with pytest.raises(Refused, match="changed since"):
        lifecycle.submit(draft, people.signer, revision=seen)
    for name, words in (
        ("certify", "study.txt"),
        ("history", "Attached study.txt to PR002 line 2"),
    ):
        page = client_for(people.signer).get(reverse(f"filings:{name}", args=[draft.pk]))
        assert words in page.text


def test_a_reviewer_gets_the_frozen_files_and_never_the_drafts(people, draft, client_for):
    frozen = add(draft, people.preparer, b"<script>1</script>", "page.html")
    submit_draft(draft, people.signer)
    lifecycle.return_for_correction(draft, people.reviewer, version=1, comment="Again.")
    detach(draft, people.preparer, "PR002.2", frozen)
    unsent = add(draft, people.preparer, name="unsent.txt")
    reviewer, preparer = client_for(people.reviewer), client_for(people.preparer)

    def get(client, file_id, query=""):
        return client.get(reverse("attestations:attachment", args=[draft.pk, file_id]) + query)

    assert get(reviewer, unsent).status_code == 404
    assert get(reviewer, unsent, "?version=1").status_code == 404
    assert get(preparer, frozen).status_code == 404
    for url in (reverse("filings:history", args=[draft.pk]), draft.get_absolute_url()):
        assert "unsent.txt" not in reviewer.get(url).text
    submit_draft(draft, people.signer)
    for client in (reviewer, preparer):
        response = get(client, frozen, "?version=1")
        assert b"".join(response.streaming_content) == b"<script>1</script>"
        assert response["Content-Disposition"].startswith("attachment")
        assert response["Content-Type"] == "application/octet-stream"


def test_the_limit_is_25_megabytes(people, draft):
    add(draft, people.preparer, bytes(LIMIT))
    with pytest.raises(InputError, match="25 MB"):
        add(draft, people.preparer, bytes(LIMIT + 1))
    assert [each["size"] for each in attachments_of(draft)] == [LIMIT]


def test_good_files_are_kept_when_one_beside_them_is_refused(people, draft, client_for):
    files = [ContentFile(b"", "empty.pdf"), ContentFile(b"a", "a.pdf"), ContentFile(b"a", "b.pdf")]
    url = reverse("attestations:attach", args=[draft.pk, "PR002.5"])
    page = client_for(people.preparer).post(url, {"files": files}, follow=True)
    assert "empty.pdf is empty" in page.text and "b.pdf is already attached" in page.text
    assert [each["name"] for each in attachments_of(draft)] == ["a.pdf"]


def test_only_the_companys_people_attach_and_only_where_the_blank_allows(people, draft):
    with pytest.raises(PermissionDenied):
        add(draft, people.other_signer)
    with pytest.raises(InputError, match="takes no attachments"):
        add(draft, people.preparer, address="PR002.3")
    for number in range(10):
        add(draft, people.preparer, b"%d" % number)
    with pytest.raises(InputError, match="at most 10"):
        add(draft, people.preparer)


def test_verify_notices_an_attachment_removed_by_hand(people, draft):
    detach(draft, people.preparer, "PR002.2", add(draft, people.preparer))
    add(draft, people.preparer)
    assert verify_site().problems == []
    Attachment.objects.all().delete()
    assert "attachment list" in verify_site().problems[0]

import pytest
from django.urls import reverse

from tests.support.filings import make_draft


@pytest.mark.parametrize(
    ("role", "length", "status"), [("nobody", 10**7, 401), ("signer", 3 * 10**9, 413)]
)
def test_an_upload_is_turned_away_unread(client_for, people, role, length, status):
    client = client_for(getattr(people, role, None), enforce_csrf_checks=True)

    assert client.post("/account/", {}, CONTENT_LENGTH=str(length)).status_code == status


def test_an_id_too_large_for_the_database_is_not_found(people, client_for):
    filing = make_draft(people.company, people.preparer, cells={})
    url = reverse("attestations:detach", args=[filing.pk, "PR002.4", 2**63])
    assert client_for(people.preparer).post(url).status_code == 404

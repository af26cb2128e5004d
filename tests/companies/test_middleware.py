import pytest


@pytest.mark.parametrize(
    ("role", "length", "status"), [("nobody", 10**7, 401), ("signer", 3 * 10**9, 413)]
)
def test_an_upload_is_turned_away_unread(client_for, people, role, length, status):
    client = client_for(getattr(people, role, None), enforce_csrf_checks=True)

    assert client.post("/account/", {}, CONTENT_LENGTH=str(length)).status_code == status

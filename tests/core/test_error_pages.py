import errno
import sqlite3
from unittest.mock import patch

import pytest
from django.db import OperationalError, connection
from django.http import HttpResponse
from django.urls import path

from companies.access import public, signed_in
from core.errors import Refused, TooManyRequests
from core.events import record
from rbccalc.errors import InputError
from rbcweb import urls

ERRORS = {
    "input": (InputError("Row 2 is empty."), 422, "Row 2 is empty."),
    "refused": (Refused("It is locked."), 409, "It is locked."),
    "limit": (TooManyRequests(9), 429, "9 seconds"),
    "disk": (OSError(errno.ENOSPC, "No space"), 507, "disk is full"),
    "database": (OperationalError("gone"), 503, "database cannot be reached"),
    "bug": (KeyError("130654"), 500, "Something went wrong"),
}


@public
def fail(request, kind):
    raise ERRORS[kind][0]


@signed_in
def write_a_lot(request):
    record("a", "noted", None, text="x" * 1_000_000)
    return HttpResponse()


urlpatterns = [
    path("fail/<kind>/", fail),
    path("api/fail/<kind>/", fail),
    path("write/", write_a_lot),
    path("undeclared/", lambda request: HttpResponse("secret")),
    *urls.urlpatterns,
]
handler404, handler500 = urls.handler404, urls.handler500
pytestmark = pytest.mark.urls(__name__)


@pytest.fixture
def client(client_for, people):
    return client_for(people.signer, raise_request_exception=False)


@pytest.mark.parametrize("kind", ERRORS)
def test_an_error_is_explained_to_a_person_to_htmx_and_to_a_program(client, kind):
    _, status, words = ERRORS[kind]
    answers = {
        "text/html": client.get(f"/fail/{kind}/"),
        "text/plain": client.get(f"/fail/{kind}/", headers={"HX-Request": "true"}),
        "application/json": client.get(f"/api/fail/{kind}/"),
    }

    for content_type, response in answers.items():
        assert (response.status_code, response["Content-Type"].split(";")[0]) == (
            status,
            content_type,
        )
        assert words in response.text
        assert "130654" not in response.text


def test_a_view_with_no_rule_is_denied(client):
    assert client.get("/undeclared/").status_code == 404


@pytest.mark.parametrize("url", ["/account/", "/account/sign-in/", "/nothing-here/"])
def test_a_lost_database_is_explained_on_any_page(client, url):
    with patch.object(connection, "ensure_connection", side_effect=OperationalError):
        response = client.get(url)

    assert response.status_code == 503
    assert "database cannot be reached" in response.text


@pytest.mark.django_db(transaction=True)
def test_a_full_sqlite_database_is_explained_and_recovers(client):
    if not isinstance(connection.connection, sqlite3.Connection):
        pytest.skip("Only SQLite can be given a size limit.")
    connection.cursor().execute("PRAGMA max_page_count = 1")
    try:
        assert client.get("/write/").status_code == 507
    finally:
        connection.cursor().execute("PRAGMA max_page_count = 1000000")

    assert client.get("/write/").status_code == 200

import json

import pytest

from companies.models import ApiToken
from companies.tokens import issue_token, revoke_token
from filings import lifecycle
from filings.api import gate, schemas
from filings.api.calls import api
from filings.editing import save_cells
from filings.models import Filing
from filings.packet import issuing
from rbccalc.documents import WRITERS, FilingDocument
from rbccalc.errors import InputError
from tests.support.cells import RCAT_2026, complete_cells, no_exposure_cells
from tests.support.filings import make_draft, make_submitted


@pytest.fixture
def call(client, people):
    def send(role, method, path, body=b""):
        headers = {"Authorization": f"Bearer {issue_token(getattr(people, role), 'test')}"}
        data = body if isinstance(body, bytes) else json.dumps(body)
        return client.generic(method, f"/api/v1{path}", data, "application/json", headers=headers)

    return send


@pytest.fixture
def draft(people):
    return make_draft(people.company, people.preparer)


def document(code="99901", cells=None):
    return {"format": 1, "year": 2026, "company": {"code": code}, "cells": cells or {}}


def patch(call, filing, cells, revision=1, role="preparer"):
    return call(
        role, "PATCH", f"/filings/{filing.pk}/cells", {"revision": revision, "cells": cells}
    )


@pytest.mark.parametrize("suffix", WRITERS)
def test_a_document_in_any_format_creates_a_draft_once(call, suffix):
    body = WRITERS[suffix](FilingDocument(2026, "99901", "Example Mutual", complete_cells()))
    response = call("preparer", "POST", "/filings", body)
    created = schemas.Created(**response.json())
    assert (response.status_code, created.status, created.rcat) == (201, "draft", RCAT_2026)
    assert response.json().keys() == schemas.Created.model_fields.keys()
    assert response["Location"] == f"/api/v1/filings/{created.id}"
    again = call("preparer", "POST", "/filings", body)
    assert (again.status_code, again.json()["id"]) == (409, created.id)


@pytest.mark.parametrize(
    ("role", "body", "status"),
    [
        ("preparer", document("99902"), 404),
        ("preparer", document("12345"), 404),
        ("reviewer", document(), 404),
        ("preparer", document(None), 422),
        ("preparer", document(cells={"PR027A.2.2": "lots"}), 422),
        ("preparer", b"", 422),
        ("preparer", b" " * (5 * 2**20 + 1), 413),
    ],
    ids=lambda value: "bytes" if isinstance(value, bytes) else None,
)
def test_a_refused_document_creates_nothing(call, role, body, status):
    assert call(role, "POST", "/filings", body).status_code == status
    assert not Filing.objects.exists()


def test_the_list_is_filtered_paged_and_only_of_what_may_be_seen(call, people, draft):
    make_submitted(people.company, people.signer, 2025)
    make_draft(people.other_company, people.other_signer, 2024)

    def listed(role, query=""):
        page = call(role, "GET", f"/filings?{query}").json()
        return [item["year"] for item in page["items"]], page["count"]

    assert listed("preparer") == listed("preparer", "company=99901") == ([2026, 2025], 2)
    assert listed("preparer", "limit=1&offset=1") == ([2025], 2)
    assert listed("preparer", "year=2026") == listed("preparer", "status=draft") == ([2026], 1)
    assert listed("reviewer") == ([2025], 1)
    assert listed("preparer", "company=99902") == listed("admin") == ([], 0)
    assert listed("other_reviewer") == ([], 0)
    for query in ("year=x", "status=lost", "limit=0", f"offset={10**30}", "company=x"):
        assert call("preparer", "GET", f"/filings?{query}").status_code == 422


def test_cells_are_parsed_saved_cleared_and_logged(call, draft):
    body = patch(
        call, draft, {"pr027a.2.2": "1.2m", "PR027A.2.3": 2000000.5, "PR002.4": None}
    ).json()
    # 1,200,000 + 0.018 × (2,000,001 − 1,000,000)
    assert (body["revision"], body["cells"]["PR027A.10.7"]) == (2, 1_218_000)
    assert body["cells"]["PR027A.2.3"] == 2_000_001
    assert "PR002.4" not in body["cells"]
    assert body == call("signer", "GET", f"/filings/{draft.pk}").json()
    assert draft.events().last().data["via"] == "Through the API"


def test_only_a_cell_changed_since_the_revision_conflicts(call, draft):
    patch(call, draft, {"PR027A.2.2": 5})
    clash = patch(call, draft, {"PR027A.2.2": 6, "PR027A.1.2": 6})
    assert (clash.status_code, clash.json()["current"]) == (409, {"PR027A.2.2": 5})
    assert patch(call, draft, {"PR027A.1.2": 4}).json()["revision"] == 3


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ({"revision": 1, "cells": {"PR027A.1.1": 1, "PR027A.2.2": "1,23,4"}}, "PR027A.2.2: "),
        ({"revision": 1, "cells": {"PR027A.7.7": 1}}, "is computed"),
        ({"revision": 1, "cells": {"PR027A.99.1": 1}}, "no cell PR027A.99.1"),
        ({"revision": 1, "cells": {"PR002.2": "x" * 50_001}}, "the limit is 50,000"),
        ({"revision": 1, "cells": {"PR002.2": {"a": 1}}}, "must be text"),
        ({"cells": {}}, "revision: Field required"),
        ({"revision": True, "cells": {}}, "revision: "),
        (b'{"revision": 1, "cells": {"PR027A.2.2": 1, "PR027A.2.2": 2}}', "given twice"),
        (b'{"revision": 1, "cells": {"PR027A.2.2": NaN}}', "not a number"),
        (b"[" * 100, "nested more than 20"),
        (b"[]", "must be a JSON object"),
        (b"{", "not valid JSON"),
        (b"", "required"),
    ],
    ids=lambda value: value if isinstance(value, str) else "body",
)
def test_an_unreadable_change_saves_nothing(call, draft, body, cause):
    response = call("preparer", "PATCH", f"/filings/{draft.pk}/cells", body)
    assert response.status_code == 422
    assert cause in response.json()["detail"]
    assert Filing.objects.get().revision == 1


def test_submitting_needs_the_certification_the_revision_and_every_answer(call, draft):
    def submit(**body):
        body = {"revision": 2, "certify": True} | body
        return call("signer", "POST", f"/filings/{draft.pk}/submit", body)

    patch(call, draft, {"PR027A.2.1": 45_000_000})
    answers = {"does-not-foot:PR027A": "The curves are ranked separately."}
    assert [finding["key"] for finding in submit().json()["findings"]] == list(answers)
    for refused in (False, "yes"):
        assert submit(certify=refused, answers=answers).status_code == 422
    assert submit(revision=1, answers=answers).status_code == 409
    body = submit(answers=answers).json()
    assert (body["status"], body["version"], body["answers"]) == ("submitted", 1, answers)
    assert submit(revision=body["revision"]).status_code == 409
    assert patch(call, draft, {"PR027A.2.1": 1}, body["revision"]).status_code == 409


def test_a_reviewer_decides_on_a_version_and_never_sees_the_draft(call, people):
    filing = make_submitted(people.company, people.signer)
    path = f"/filings/{filing.pk}"
    assert call("reviewer", "POST", f"{path}/return", {"version": 1}).status_code == 422
    assert call("reviewer", "POST", f"{path}/sign-off", {"version": 2}).status_code == 409
    returned = call("reviewer", "POST", f"{path}/return", {"version": 1, "comment": "Why?"}).json()
    assert returned["status"] == "returned"
    save_cells(filing, people.preparer, {"PR002.4": "Not yet for the state."})
    assert call("reviewer", "GET", path).json() == returned
    assert call("preparer", "GET", f"{path}?version=1").json() == returned
    lifecycle.submit(filing, people.signer, revision=filing.revision)
    signed = call("reviewer", "POST", f"{path}/sign-off", {"version": 2}).json()
    assert (signed["status"], signed["sha256"]) == ("signed_off", filing.latest_version.sha256)


BODY = {"revision": 0, "cells": {}, "certify": True, "version": 1, "comment": "text"}
ADMITTED = {
    ("GET", ""): {"preparer", "signer", "reviewer"},
    ("GET", "/packet"): {"preparer", "signer", "reviewer"},
    ("PATCH", "/cells"): {"preparer", "signer"},
    ("POST", "/submit"): {"signer"},
    ("POST", "/return"): {"reviewer"},
    ("POST", "/sign-off"): {"reviewer"},
}


def every_call():
    paths = api.get_openapi_schema()["paths"]
    return {(method.upper(), path) for path, methods in paths.items() for method in methods}


def test_each_call_gives_403_to_other_readers_and_404_to_everyone_else(call, people):
    assert {(method, f"/api/v1/filings/{{id}}{path}") for method, path in ADMITTED} == {
        each for each in every_call() if "{id}" in each[1]
    }
    submitted = make_submitted(people.company, people.signer, 2025)
    draft = make_draft(people.company, people.preparer)
    missing = call("signer", "GET", "/filings/999999").content
    for (method, path), admitted in ADMITTED.items():
        for role in ADMITTED["GET", ""] - admitted:
            assert call(role, method, f"/filings/{submitted.pk}{path}", BODY).status_code == 403
        hidden = [(role, submitted) for role in ("other_signer", "other_reviewer", "admin")]
        for role, filing in [*hidden, ("reviewer", draft)]:
            response = call(role, method, f"/filings/{filing.pk}{path}", BODY)
            assert (response.status_code, response.content) == (404, missing)


def test_no_call_takes_a_session_or_a_revoked_token(client_for, people, draft):
    client, token = client_for(people.signer), issue_token(people.signer, "old")
    revoke_token(ApiToken.objects.get(), people.signer)
    for method, path in every_call():
        for headers in ({}, {"Authorization": f"Bearer {token}"}):
            response = client.generic(method, path.format(id=draft.pk), headers=headers)
            assert (response.status_code, response["WWW-Authenticate"]) == (401, "Bearer")


def test_calls_are_limited_for_each_person(call, monkeypatch):
    monkeypatch.setattr(gate, "CALLS_A_MINUTE", 2)
    # Five calls pass the limit even if a new minute begins among them.
    refused = [
        r for r in (call("signer", "GET", "/filings") for _ in range(5)) if r.status_code > 200
    ]
    assert refused[0].status_code == 429
    assert 0 < int(refused[0]["Retry-After"]) <= 60
    assert call("preparer", "GET", "/filings").status_code == 200


def test_a_packet_that_fails_says_why_and_one_in_the_making_says_to_wait(call, people, monkeypatch):
    def fail(*_, **__):
        raise InputError("No room.")

    monkeypatch.setattr(issuing, "pdf_available", lambda: True)
    monkeypatch.setattr(issuing, "packet_html", fail)
    filing = make_draft(people.company, people.preparer, cells=no_exposure_cells())
    first, second = (call("preparer", "GET", f"/filings/{filing.pk}/packet") for _ in range(2))
    assert (first.status_code, first["Retry-After"], second.status_code) == (202, "2", 409)
    assert "No room." in second.json()["detail"]


def test_every_reference_in_the_openapi_document_resolves(client, db):
    published = client.get("/api/v1/openapi.json").json()
    references = json.dumps(published).split('"$ref": "')[1:]
    named = {reference.partition('"')[0].rpartition("/")[2] for reference in references}
    assert {"Company", "Detail"} <= named <= published["components"]["schemas"].keys()

from dataclasses import replace
from decimal import Decimal

import pytest
from django.core.exceptions import PermissionDenied
from django.db import DatabaseError, transaction
from django.urls import reverse

from companies.access import forget_roles
from companies.models import CompanyRole
from core.errors import Refused
from filings import lifecycle
from filings.drafts import draft_snapshot
from filings.editing import answer_queries, save_cells
from filings.models import CertificationWording, Version
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from tests.support.cells import RCAT_2026, complete_cells
from tests.support.filings import make_draft, make_submitted, submit_draft

FOOTING = "does-not-foot:PR027A"


@pytest.fixture
def draft(people):
    return make_draft(people.company, people.preparer)


@pytest.fixture
def submitted(people):
    return make_submitted(people.company, people.signer)


def certify_form(client, filing):
    context = client.get(reverse("filings:certify", args=[filing.pk])).context
    return {
        "revision": context["viewing"].filing.revision,
        "seal": context["seal"],
        "certify": "on",
    }


def certify(client, filing, form):
    return client.post(reverse("filings:certify", args=[filing.pk]), form)


def take(client, filing, step, **form):
    return client.post(reverse("filings:step", args=[filing.pk, step]), {"version": 1} | form)


def test_a_whole_life_keeps_every_version(people, submitted):
    filing = submitted
    lifecycle.withdraw(filing, people.signer, version=1)
    submit_draft(filing, people.signer)
    lifecycle.return_for_correction(filing, people.reviewer, version=2, comment="Check line 1.")
    save_cells(filing, people.preparer, {"PR027A.1.4": 7})
    submit_draft(filing, people.signer)
    lifecycle.sign_off(filing, people.reviewer, version=3)
    lifecycle.amend(filing, people.signer, version=3, comment="A late treaty.")
    version = submit_draft(filing, people.signer)
    assert version.snapshot.amendment_reason == "A late treaty."
    values = [each.snapshot.result.values["PR027A.1.4"] for each in filing.versions.all()]
    assert values == [500_000, 500_000, 7, 7]
    signed = filing.versions.get(number=3)
    assert [(step.kind, step.data["sha256"]) for step in signed.decisions()] == [
        (kind, signed.sha256) for kind in ("submitted", "signed_off", "amended")
    ]


def test_open_findings_block_submission_and_an_answer_lapses_with_its_figures(people, draft):
    save_cells(draft, people.preparer, {"PR027A.2.2": 33_000_000})
    with pytest.raises(lifecycle.OpenFindings):
        lifecycle.submit(draft, people.signer, revision=draft.revision)
    answer_queries(draft, people.preparer, {FOOTING: "Ranked separately."})
    save_cells(draft, people.preparer, {"PR027A.1.4": 7})
    assert draft_snapshot(draft).open_findings == []
    save_cells(draft, people.preparer, {"PR027A.2.2": 34_000_000})
    assert [each.key for each in draft_snapshot(draft).open_findings] == [FOOTING]


def test_an_answer_is_not_replaced_unseen_and_is_shown_back(people, client_for):
    filing = make_draft(
        people.company, people.preparer, cells=complete_cells() | {"PR027A.2.2": "33m"}
    )
    answer_queries(filing, people.signer, {FOOTING: "The signer's answer."})
    form = {
        f"answer:{FOOTING}": "The preparer's words",
        f"seen:{FOOTING}": "",
        "answer:gone:X": "Stray",
    }
    page = (
        client_for(people.preparer).post(reverse("filings:findings", args=[filing.pk]), form).text
    )
    assert all(words in page for words in ("answered first", "preparer&#x27;s words", "Stray"))
    filing.refresh_from_db()
    assert draft_snapshot(filing).answers == {FOOTING: "The signer's answer."}


def test_a_draft_that_changed_since_the_signer_looked_says_what_changed(people, client_for, draft):
    client = client_for(people.signer)
    form = certify_form(client, draft)
    save_cells(draft, people.preparer, {"PR027A.1.4": 123_456})
    response = certify(client, draft, form)
    assert response.status_code == 409
    assert 'from <span class="old user-text">500,000' in response.text
    assert not draft.versions.exists()


def test_wording_changed_since_the_signer_looked_is_not_certified(people, client_for, draft):
    client = client_for(people.signer)
    form = certify_form(client, draft)
    CertificationWording.objects.create(year=2026, state=people.state, text="The state's words.")
    assert certify(client, draft, form).status_code == 409
    certify(client, draft, certify_form(client, draft))
    assert draft.versions.get().snapshot.certification.wording == "The state's words."


def test_the_box_must_be_ticked(people, client_for, draft):
    client = client_for(people.signer)
    assert certify(client, draft, certify_form(client, draft) | {"certify": ""}).status_code == 422
    assert not draft.versions.exists()


def test_a_double_click_gives_one_version_and_one_sign_off(people, client_for, draft):
    client = client_for(people.signer)
    form = certify_form(client, draft)
    receipt = reverse("filings:receipt", args=[draft.pk, 1])
    assert [certify(client, draft, form).url for _ in "12"] == [receipt, receipt]
    reviewer = client_for(people.reviewer)
    assert [take(reviewer, draft, "sign-off").status_code for _ in "12"] == [302, 302]
    assert [step.kind for step in draft.versions.get().decisions()] == ["submitted", "signed_off"]


def test_a_decision_on_a_replaced_version_is_refused_and_its_comment_kept(
    people, client_for, submitted
):
    lifecycle.withdraw(submitted, people.signer, version=1)
    submit_draft(submitted, people.signer)
    response = take(client_for(people.reviewer), submitted, "return", comment="A long note")
    assert response.status_code == 409
    assert "The latest version is 2" in response.text
    assert "A long note" in response.text


def test_returning_and_amending_need_a_reason(people, submitted):
    with pytest.raises(InputError):
        lifecycle.return_for_correction(submitted, people.reviewer, version=1, comment=" ")
    lifecycle.sign_off(submitted, people.reviewer, version=1)
    with pytest.raises(InputError):
        lifecycle.amend(submitted, people.signer, version=1, comment="")
    with pytest.raises(Refused):
        lifecycle.withdraw(submitted, people.signer, version=1)


def test_nobody_signs_off_where_they_hold_a_role_or_once_edited(people, draft):
    role = CompanyRole.objects.create(user=people.reviewer, company=people.company, role="preparer")
    save_cells(draft, people.reviewer, {"PR027A.1.4": 7})
    submit_draft(draft, people.signer)
    with pytest.raises(PermissionDenied, match="hold a role"):
        lifecycle.sign_off(draft, people.reviewer, version=1)
    role.delete()
    forget_roles(people.reviewer)
    with pytest.raises(PermissionDenied, match="edited"):
        lifecycle.sign_off(draft, people.reviewer, version=1)


def test_the_database_refuses_to_change_or_delete_a_version(submitted):
    for change in (lambda rows: rows.update(number=9), lambda rows: rows._raw_delete("default")):
        with pytest.raises(DatabaseError, match="append-only"), transaction.atomic():
            change(Version.objects.all())


def test_a_version_keeps_its_result_when_the_formula_is_corrected(submitted, monkeypatch):
    edition = blank_for(2026).edition
    corrected = replace(edition.credit_factor, value=Decimal("0.5"))
    monkeypatch.setitem(vars(edition), "credit_factor", corrected)
    assert draft_snapshot(submitted).result.rcat > RCAT_2026
    assert Version.objects.get().snapshot.result.rcat == RCAT_2026


@pytest.mark.parametrize(
    ("name", "args"),
    [("overview", []), ("page", ["PR027A"]), ("cell", ["PR027A.1.4"]), ("history", [])],
)
def test_a_reviewer_never_sees_work_on_a_returned_draft(people, client_for, submitted, name, args):
    lifecycle.return_for_correction(submitted, people.reviewer, version=1, comment="Check it.")
    save_cells(submitted, people.preparer, {"PR027A.1.4": 424_242, "PR027A.2.2": 30_000_001})
    url = reverse(f"filings:{name}", args=[submitted.pk, *args])
    telltale = "30,180,001" if name == "overview" else "424,242"
    assert telltale in client_for(people.preparer).get(url).text
    assert telltale not in client_for(people.reviewer).get(url).text

from datetime import UTC, date, datetime, timedelta

import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.urls import reverse
from django.utils import timezone

from attestations.models import Dossier, Permission
from attestations.permissions import asking, deciding
from attestations.permissions.views import waiting_for
from attestations.samples import EVIDENCE, draft_sample_request, send_sample_request
from companies.access import forget_roles
from companies.models import CompanyRole, ReviewerRole
from core.errors import Refused
from core.periodic import run_periodic
from filings.editing import fingerprint
from filings.verification import verify_site
from rbccalc.errors import InputError
from tests.support.attestations import form_group, granted
from tests.support.filings import make_draft


def request_of(people, **options):
    return send_sample_request(people.company, people.preparer, "hurricane", 2026, **options)


def act(step, permission, actor, **values):
    step(permission, actor, seen=permission.revision, **{"comment": "Because.", **values})


def send_renewal(people, permission):
    asking.start_renewal(permission, people.preparer)
    for item in "67":
        asking.add_file(permission, people.preparer, item, ContentFile(b"new", "new.pdf"))
    asking.send(permission, people.preparer)


@pytest.mark.parametrize(
    ("in_group", "non_us", "for_group", "state"),
    [
        (False, False, False, "CT"),
        (True, False, False, "CT"),
        (True, False, True, "OH"),
        (True, True, False, "OH"),
        (False, True, False, "CT"),
    ],
)
def test_the_right_state_decides(people, in_group, non_us, for_group, state):
    people.company.non_us = non_us
    people.company.save()
    if in_group:
        form_group(people)
    permission = request_of(people, for_group=for_group)
    right, wrong = (people.reviewer, people.other_reviewer)[:: 1 if state == "CT" else -1]
    assert (list(waiting_for(right)), list(waiting_for(wrong))) == ([permission], [])
    for person in (wrong, people.signer, people.admin):
        with pytest.raises(PermissionDenied):
            act(deciding.grant, permission, person, year=2026)
    act(deciding.grant, permission, right, year=2026)
    assert not waiting_for(right)


def test_other_domestic_states_are_told_by_link_and_can_read(people, mailoutbox, client_for):
    form_group(people)
    permission = request_of(people, for_group=True)
    mailoutbox.clear()
    act(deciding.grant, permission, people.other_reviewer, year=2026, comment="Within 8%.")
    told = {people.reviewer, people.preparer, people.signer, people.other_signer}
    assert {mail.to[0] for mail in mailoutbox} == {person.email for person in told}
    for mail in mailoutbox:
        assert permission.get_absolute_url() in mail.body and "8%" not in mail.body
    page = client_for(people.reviewer).get(permission.get_absolute_url()).text
    assert "Within 8%." in page and "Shared with Connecticut" in page
    assert "Evidence changed" not in page and "Revoke" not in page


def test_a_fellow_member_sees_only_the_terms_of_a_granted_permission(people, client_for):
    form_group(people)
    permission, client = request_of(people, for_group=True), client_for(people.other_signer)
    alone = granted(people, peril="earthquake")
    assert client.get(permission.get_absolute_url()).status_code == 404
    assert client.get(alone.get_absolute_url()).status_code == 404
    act(deciding.grant, permission, people.other_reviewer, year=2026)
    for url in (permission.get_absolute_url(), reverse("attestations:permissions")):
        page = client.get(url).text
        assert "House View 4" in page
        for private in ("Example Mutual", "Test Preparer", "coastal homes", "Because."):
            assert private not in page
    report = permission.dossiers.get().files["6"][0]["file"]
    url = reverse("attestations:evidence_file", args=[permission.pk, report])
    assert client.get(url).status_code == 404


def test_every_item_needs_evidence_and_the_eighth_only_where_it_applies(people):
    permission = asking.start_request(
        people.company,
        people.signer,
        peril="hurricane",
        model_name="M",
        first_year=2026,
        accepted_abroad=True,
    )
    for item, text in EVIDENCE.items():
        asking.save_text(permission, people.signer, item, text)
    with pytest.raises(InputError, match=r"^Item 6 .* needs a file\. Item 8 [^.]*\.$"):
        asking.send(permission, people.signer)
    asking.add_file(permission, people.signer, "6", ContentFile(b"report", "report.pdf"))
    asking.save_text(permission, people.signer, "8", "Accepted in 2025.")
    asking.send(permission, people.signer)
    with pytest.raises(Refused):
        asking.save_text(permission, people.signer, "8", "", seen=fingerprint("Accepted in 2025."))


@pytest.mark.parametrize(("peril", "year"), [("hurricane", 2018), ("wildfire", 2023)])
def test_a_year_that_allows_no_own_model_is_refused(people, peril, year):
    with pytest.raises(InputError, match=f"from {year + 1} to 2026"):
        draft_sample_request(people.company, people.signer, peril, year)


def test_two_people_on_one_item_both_keep_their_words(people, client_for):
    permission = draft_sample_request(people.company, people.signer, "hurricane", 2026)
    seen = fingerprint(EVIDENCE["1"])
    asking.save_text(permission, people.signer, "1", "The signer's words.", seen=seen)
    form = {"text:1": "Mine.", "seen:1": seen, "text:2": "Also mine.", "send": "1"}
    page = client_for(people.preparer).post(
        reverse("attestations:evidence", args=[permission.pk]),
        form | {"seen:2": fingerprint(EVIDENCE["2"])},
    )
    assert "Someone else changed" in page.text and "Mine." in page.text
    dossier = permission.dossiers.get()
    assert (dossier.texts["1"], dossier.texts["2"]) == ("The signer's words.", "Also mine.")
    assert dossier.sent_at is None


def test_one_decision_wins_and_a_refused_insurer_starts_from_its_evidence(people):
    permission = request_of(people)
    with pytest.raises(asking.AlreadyAsked):
        request_of(people)
    stale = Permission.objects.get()
    with pytest.raises(InputError):
        act(deciding.refuse, permission, people.reviewer, comment=" ")
    act(deciding.refuse, permission, people.reviewer)
    with pytest.raises(Refused, match="refused"):
        act(deciding.grant, stale, people.reviewer, year=2026)
    again = asking.start_request(
        people.company, people.signer, peril="hurricane", model_name="M", first_year=2026
    )
    assert again.dossiers.get().texts == EVIDENCE
    assert verify_site().problems == []


def test_a_request_that_was_never_sent_stays_hidden_when_withdrawn(people, client_for):
    permission = draft_sample_request(people.company, people.signer, "hurricane", 2026)
    act(asking.withdraw, permission, people.signer)
    assert permission.standing == "withdrawn"
    assert client_for(people.reviewer).get(permission.get_absolute_url()).status_code == 404


def test_a_state_that_the_company_has_left_cannot_grant(people):
    permission = request_of(people)
    people.company.state = people.other_state
    people.company.save()
    with pytest.raises(Refused, match="domicile"):
        act(deciding.grant, permission, people.reviewer, year=2026)


def test_nobody_decides_on_their_own_request(people):
    permission = request_of(people)
    ReviewerRole.objects.create(user=people.preparer, state=people.state)
    for reason in ("hold a role", "worked on this"):
        forget_roles(people.preparer)
        with pytest.raises(PermissionDenied, match=reason):
            act(deciding.grant, permission, people.preparer, year=2026)
        CompanyRole.objects.filter(user=people.preparer).delete()


@pytest.mark.parametrize(
    ("sent", "due"), [((2026, 7, 1), date(2031, 7, 1)), ((2028, 2, 29), date(2033, 2, 28))]
)
def test_evidence_lasts_five_years(sent, due):
    assert deciding.evidence_due(datetime(*sent, 17, tzinfo=UTC)) == due


def test_the_worker_logs_a_five_year_lapse_once_and_renewal_clears_it(people, monkeypatch):
    permission = granted(people)
    run_periodic()
    later = timezone.now() + timedelta(days=5 * 366)
    monkeypatch.setattr(timezone, "now", lambda: later)
    run_periodic(), run_periodic()
    assert [each.at for each in permission.events().filter(kind="evidence_lapsed")] == [later]
    send_renewal(people, permission)
    assert permission.why_lapsed == "five years have passed"
    act(deciding.accept_renewal, permission, people.reviewer)
    assert permission.why_lapsed == ""
    assert permission.evidence_due.year == timezone.localdate(later).year + 5


def test_evidence_sent_before_a_change_does_not_answer_for_it(people):
    permission = granted(people)
    with pytest.raises(PermissionDenied):
        act(deciding.record_lapse, permission, people.signer, cause="examination")
    act(deciding.record_lapse, permission, people.reviewer, cause="examination")
    send_renewal(people, permission)
    stale = Permission.objects.get()
    act(deciding.record_lapse, permission, people.signer, cause="model_change")
    with pytest.raises(Refused, match="since you looked"):
        act(deciding.accept_renewal, stale, people.reviewer)
    act(deciding.accept_renewal, permission, people.reviewer)
    assert permission.why_lapsed == "the model changed materially"
    send_renewal(people, permission)
    act(deciding.refuse_renewal, permission, people.reviewer)
    assert permission.why_lapsed
    send_renewal(people, permission)
    act(deciding.accept_renewal, permission, people.reviewer)
    assert permission.why_lapsed == ""
    assert verify_site().problems == []


def test_a_reviewer_sees_no_renewal_until_it_is_sent(people, client_for):
    permission, client = granted(people), client_for(people.reviewer)
    asking.start_renewal(permission, people.signer)
    asking.add_file(permission, people.signer, "6", ContentFile(b"rough", "rough.pdf"))
    rough = permission.dossiers.get(number=2).files["6"][0]["file"]
    assert "Renew" not in client.get(permission.get_absolute_url()).text
    url = reverse("attestations:evidence_file", args=[permission.pk, rough])
    assert client.get(url).status_code == 404


def test_returning_to_vendor_models_through_the_pages(people, client_for):
    permission = granted(people, 2024)

    def post(person, name, **form):
        url = reverse("attestations:step", args=[permission.pk, name])
        response = client_for(person).post(url, {"seen": permission.revision, **form})
        permission.refresh_from_db()
        assert response.status_code == 302

    draft = make_draft(people.company, people.signer)
    signer = client_for(people.signer)
    fix = reverse("attestations:own_models", args=[draft.pk])
    assert f'href="{fix}"' in signer.get(reverse("filings:findings", args=[draft.pk])).text
    assert "Ask to return to vendor models" in signer.get(fix).text
    assert "changed: items 1, 2, 3, 4, 5, 6 and 7" in signer.get(permission.get_absolute_url()).text
    post(people.signer, "ask-to-return", year=2026, comment="The team has left.")
    assert "Asks to return" in client_for(people.reviewer).get("/").text
    post(people.reviewer, "decline-return", comment="Not this year.")
    assert (permission.standing, list(waiting_for(people.reviewer))) == ("granted", [])
    post(people.reviewer, "agree-to-return", year=2027)
    assert (permission.standing, permission.years) == ("ended", "2024 to 2026")


@pytest.mark.parametrize(
    ("model", "change"), [(Permission, {"standing": "granted"}), (Dossier, {"texts": {}})]
)
def test_verify_notices_a_row_changed_by_hand(people, model, change):
    permission = request_of(people)
    model.objects.update(**change)
    assert verify_site().problems == [
        f"Own-model permission {permission.pk} differs from the record."
    ]

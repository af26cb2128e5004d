import pytest
from django.core.exceptions import PermissionDenied

from companies import invitations, log
from companies import people as service
from companies.access import Roles, roles_of
from companies.models import CompanyRole, User
from companies.tokens import issue_token, user_for_token
from core.errors import Refused
from tests.support.filings import make_draft
from tests.support.people import make_person
from tests.support.signin import give_two_factor, is_signed_in, path_in, sign_in


def test_a_grant_is_logged_and_told_to_those_with_the_same_access(people, mailoutbox):
    service.grant_company_role(people.other_signer, people.company, "preparer", people.admin)

    entry = log.entries()[0]
    assert entry.actor == people.admin
    assert log.sentence(entry) == (
        "Granted Test Other Signer (other-signer@example.com) the role: "
        "Preparer at Example Mutual (99901)"
    )
    assert sorted(each.to[0].split("@")[0] for each in mailoutbox) == [
        "other-signer",
        "preparer",
        "signer",
    ]


def test_a_new_role_at_a_company_replaces_the_old_and_a_repeat_does_nothing(people):
    for _ in range(2):
        service.grant_company_role(people.preparer, people.company, "signer", people.admin)

    assert roles_of(people.preparer).companies == {people.company.pk: "signer"}
    assert [each.kind for each in log.entries()] == ["role_granted", "role_removed"]


def test_an_administrator_can_hold_no_role_that_reads_filings(people):
    with pytest.raises(Refused):
        service.grant_company_role(people.admin, people.company, "signer", people.admin)
    with pytest.raises(Refused):
        service.grant_reviewer_role(people.admin, people.state, people.admin)
    with pytest.raises(Refused):
        service.grant_administrator(people.reviewer, people.admin)
    with pytest.raises(Refused):
        service.remove_administrator(people.admin, people.admin)

    CompanyRole.objects.create(user=people.admin, company=people.company, role="signer")
    assert Roles(people.admin).companies == {}


def test_only_a_present_administrator_can_change_roles(people):
    deputy = make_person("deputy", is_administrator=True)
    service.remove_administrator(User.objects.get(pk=deputy.pk), people.admin)

    for actor in (people.signer, deputy):
        with pytest.raises(PermissionDenied):
            service.deactivate(people.admin, actor)


def test_removing_a_role_reaches_an_open_sign_in_and_a_token_at_once(people, client_for):
    filing = make_draft(people.company, people.signer, cells={})
    client, token = client_for(people.signer), issue_token(people.signer, "Export")
    assert client.get(f"/filings/{filing.pk}/").status_code == 200

    service.remove_role(people.signer.company_roles.get(), people.admin)

    assert client.get(f"/filings/{filing.pk}/").status_code == 404
    assert roles_of(user_for_token(token)).companies == {}


def test_reactivating_does_not_revive_sign_ins_tokens_or_invitations(people, client_for):
    client, token = client_for(people.signer), issue_token(people.signer, "Export")
    invited, link = service.add_person("new@example.com", "Test Newcomer", None)

    for person in (people.signer, invited):
        service.deactivate(person, people.admin)
        service.reactivate(person, people.admin)

    assert not is_signed_in(client)
    assert user_for_token(token) is None
    assert client.get(path_in(link)).status_code == 404
    assert sign_in(client, people.signer).url == "/"


def test_an_administrator_cannot_get_a_link_into_an_account_in_use(people, client):
    sign_in(client, people.signer)
    with pytest.raises(Refused):
        invitations.invite(people.signer, people.admin)

    service.reset_sign_in(people.signer)
    with pytest.raises(Refused):
        invitations.invite(people.signer, people.admin)


def test_inviting_again_ends_the_earlier_link(people, client, settings):
    settings.MAIL_IS_SET_UP = False
    person, first = service.add_person("new@example.com", "Test Newcomer", people.admin)
    second = invitations.invite(person, people.admin)

    assert [client.get(path_in(link)).status_code for link in (first, second)] == [404, 200]
    assert log.entries()[0].kind == "invitation_shown"


def test_the_operator_can_let_a_locked_out_administrator_back_in(people, client):
    give_two_factor(people.admin)
    password = dict.fromkeys(("password1", "password2"), "seven purple walruses")

    link = service.reset_sign_in(people.admin)

    assert "do not match" in sign_in(client, people.admin).text
    client.post(path_in(link), password)
    assert client.get("/administration/").status_code == 200

import re
from datetime import timedelta

import pytest
from django.contrib.sessions.models import Session
from django.utils import timezone

from companies import directory, log
from companies.models import ApiToken, Invitation, User
from companies.people import add_person, reset_two_factor
from companies.signin import sessions
from companies.tokens import issue_token, user_for_token
from tests.support.people import PASSWORD
from tests.support.signin import code_for, give_two_factor, is_signed_in, path_in, sign_in

NEW_PASSWORD = {"password1": "seven purple walruses", "password2": "seven purple walruses"}
HTMX = {"HX-Request": "true"}


def test_sign_in_ignores_the_case_of_the_address_and_is_logged(client, people):
    people.signer.email = "Signer@Example.com"

    assert sign_in(client, people.signer).url == "/"
    assert is_signed_in(client)
    assert [log.sentence(each) for each in log.entries(log.SIGN_INS)] == [
        "Signed in from 127.0.0.1"
    ]


def test_sign_in_does_not_send_people_to_another_site(client, people):
    response = sign_in(client, people.signer, query_params={"next": "https://example.org/"})

    assert response.url == "/"


def test_five_failures_lock_an_account_from_any_address_or_port(client, people):
    for attempt in range(5):
        extra = {"REMOTE_ADDR": f"127.0.0.{attempt + 2}", "HTTP_HOST": f"localhost:{attempt + 1}"}
        assert "do not match" in sign_in(client, people.signer, "wrong", **extra).text

    assert "Too many failed attempts" in sign_in(client, people.signer).text
    assert not is_signed_in(client)
    assert sign_in(client, people.preparer).status_code == 302


def test_a_deactivated_person_is_told_so(client, people):
    User.objects.filter(pk=people.signer.pk).update(is_active=False)

    assert "has been deactivated" in sign_in(client, people.signer).text
    assert not is_signed_in(client)


def test_demo_accounts_exist_only_in_the_demo(client, people, settings):
    choice = {"email": "signer@example.com"}
    assert "signer@example.com" not in client.get("/account/sign-in/").text
    assert client.post("/account/sign-in/demo/", choice).status_code == 404
    assert not is_signed_in(client)

    settings.DEMO = True
    assert "signer@example.com" in client.get("/account/sign-in/").text
    assert client.post("/account/sign-in/demo/", choice).url == "/"
    assert is_signed_in(client)


def test_an_invitation_is_mailed_and_works_once(client, client_for, people, mailoutbox):
    _, link = add_person("New@Example.com", "Test Newcomer", people.admin)
    path = path_in(mailoutbox[0].body)

    assert (link, mailoutbox[0].to) == ("", ["new@example.com"])
    assert "too short" in client.post(path, {"password1": "a1b2", "password2": "a1b2"}).text
    assert "differ" in client.post(path, {**NEW_PASSWORD, "password2": "other"}).text
    assert client.post(path, NEW_PASSWORD).url == "/"
    assert "new@example.com" in client.get("/account/").text
    assert client_for(None).post(path, NEW_PASSWORD).status_code == 404


def test_an_expired_invitation_cannot_be_used_or_got_round(client, people, mailoutbox):
    _, link = add_person("new@example.com", "Test Newcomer", None)
    Invitation.objects.update(expires=timezone.now())

    assert client.post(path_in(link), NEW_PASSWORD).status_code == 404
    client.post("/account/password/reset/", {"email": "new@example.com"})
    assert mailoutbox == []


def test_password_reset_ends_other_sign_ins_and_works_once(client, client_for, people, mailoutbox):
    elsewhere = client_for(people.signer)
    answers = [
        client.post("/account/password/reset/", {"email": email}).url
        for email in ("nobody@example.com", "signer@example.com")
    ]
    [message] = mailoutbox
    path = path_in(message.body)
    client.post(client.get(path).url, NEW_PASSWORD)

    assert answers[0] == answers[1]
    assert not is_signed_in(elsewhere)
    assert "has expired" in client.get(path, follow=True).text
    assert sign_in(client, people.signer, NEW_PASSWORD["password1"]).url == "/"
    assert log.entries()[0].kind == "password_reset"


def test_password_reset_does_not_promise_mail_that_cannot_be_sent(client, db, settings):
    settings.MAIL_IS_SET_UP = False

    assert "does not send mail" in client.get("/account/password/reset/").text


def test_changing_a_password_keeps_this_sign_in_and_tells_its_owner(client_for, people, mailoutbox):
    client = client_for(people.signer)

    response = client.post("/account/password/", {"oldpassword": PASSWORD, **NEW_PASSWORD})

    assert response.url == "/account/"
    assert is_signed_in(client)
    assert [each.subject for each in mailoutbox] == ["Your password was changed"]


def test_two_factor_needs_the_right_code_and_takes_it_once(client_for, people):
    give_two_factor(people.signer)
    first, second, code = client_for(None), client_for(None), code_for()
    page = sign_in(first, people.signer).url
    sign_in(second, people.signer)

    assert first.post(page, {}).url == page
    assert "Incorrect code" in first.post(page, {"code": "abcdef"}).text
    assert first.post(page, {"code": code}).url == "/"
    assert "Incorrect code" in second.post(page, {"code": code}).text
    assert (is_signed_in(first), is_signed_in(second)) == (True, False)


def test_required_two_factor_holds_sign_ins_and_tokens_until_set_up(client_for, people):
    client, token = client_for(people.signer), issue_token(people.signer, "Export")
    give_two_factor(people.admin)
    administrator = client_for(people.admin)

    directory.save_settings({"require_two_factor": True}, people.admin)

    assert is_signed_in(administrator)
    assert not is_signed_in(client)
    assert user_for_token(token) is None
    sign_in(client, people.signer)
    assert client.post("/account/", {"name": "Another"}).status_code == 403
    setting_up = client.get("/account/").url
    key = re.search(r'id="key">(\w+)', client.get(setting_up).text)[1]
    recovery = client.post(setting_up, {"code": code_for(key)}, follow=True)
    assert len(re.findall(r"\b\d{8}$", recovery.text, re.MULTILINE)) == 10
    assert is_signed_in(client)
    assert user_for_token(token) == people.signer
    assert "requires two-factor" in client.post("/account/two-factor/off/").text

    reset_two_factor(people.signer, people.admin)
    assert client.get("/account/").url.startswith("/account/sign-in/")


def test_an_older_sign_in_must_give_its_password_to_add_a_second_factor(client_for, people):
    client = client_for(people.signer)
    session = client.session
    session[sessions.STARTED] -= 301
    session.save()

    confirming = client.get("/account/two-factor/on/").url

    assert confirming.startswith("/account/password/confirm/")
    assert "Scan this" in client.post(confirming, {"password": PASSWORD}, follow=True).text


@pytest.mark.parametrize(("headers", "minutes_left"), [({}, 30), ({"X-Background": "1"}, 1)])
def test_use_puts_off_the_idle_time_out_but_polling_does_not(
    client_for, people, headers, minutes_left
):
    client = client_for(people.signer)
    session = client.session
    session[sessions.RENEWED] -= 29 * 60
    session.save()
    Session.objects.update(expire_date=timezone.now() + timedelta(minutes=1))

    client.get("/account/", headers=headers)

    left = Session.objects.get().expire_date - timezone.now()
    assert round(left / timedelta(minutes=1)) == minutes_left


def test_an_idle_sign_in_ends_and_nothing_typed_is_lost(client_for, people):
    client = client_for(people.signer)
    Session.objects.update(expire_date=timezone.now())

    assert client.get("/account/").url == "/account/sign-in/?next=/account/"
    assert client.post("/account/", headers=HTMX).status_code == 401
    held = client.post("/account/", {"name": "Typed <text>", "password": "secret words"})
    assert held.status_code == 401
    assert 'value="Typed &lt;text&gt;"' in held.text
    assert "secret words" not in held.text
    sessions.forget_expired_sessions()
    assert not Session.objects.exists()


def test_a_stale_form_is_held_only_if_it_came_from_this_site(client_for, people):
    client = client_for(people.signer, enforce_csrf_checks=True)

    def send(origin):
        return client.post("/account/", {"name": "Typed"}, headers={"Origin": origin})

    assert 'value="Typed"' in send("http://testserver").text
    assert "Typed" not in send("https://example.org").text
    assert not ApiToken.objects.exists()
    client.logout()
    assert client.post("/account/", headers=HTMX).status_code == 401


def test_scripts_can_read_the_csrf_cookie_but_not_the_session(client, people):
    cookies = sign_in(client, people.signer).cookies

    assert not cookies["csrftoken"]["httponly"]
    assert cookies["sessionid"]["httponly"]


def test_a_token_is_shown_once_kept_hashed_and_can_be_revoked(client_for, people):
    client = client_for(people.signer)
    token = re.search(r"rbc_[\w-]+", client.post("/account/", {"name": "Export"}).text)[0]

    assert user_for_token(token) == people.signer
    assert user_for_token(token[:-1]) is None
    assert token not in client.get("/account/").text + str(ApiToken.objects.values().get())
    client.post(f"/account/tokens/{ApiToken.objects.get().pk}/revoke/")
    assert user_for_token(token) is None

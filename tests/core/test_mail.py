from unittest.mock import patch

from django.db import transaction
from django.utils import timezone

from core.mail import OutgoingMail, notify, send_waiting_mail


def test_each_active_person_gets_one_message_with_a_one_line_subject(people, mailoutbox):
    people.preparer.is_active = False

    notify([people.signer, people.signer, people.preparer], "A\r\nBcc: b@example.com", "Hi", "/x/")

    [message] = mailoutbox
    assert (message.to, message.subject) == (["signer@example.com"], "A Bcc: b@example.com")
    assert message.body == "Hi\n\nhttp://127.0.0.1:8000/x/\n"


def test_an_action_that_is_rolled_back_sends_nothing(people, mailoutbox):
    with transaction.atomic():
        notify([people.signer], "Subject", "Body")
        transaction.set_rollback(True)
    send_waiting_mail()

    assert mailoutbox == []


def test_mail_waits_out_a_server_that_is_down(people, mailoutbox):
    with patch("core.mail.send_mail", side_effect=ConnectionRefusedError):
        notify([people.signer], "Subject", "Body")
    send_waiting_mail()
    assert mailoutbox == []

    OutgoingMail.objects.update(due=timezone.now())
    send_waiting_mail()

    assert (len(mailoutbox), OutgoingMail.objects.count()) == (1, 0)

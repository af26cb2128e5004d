import re
from datetime import date

import pytest
from django.db import transaction

from companies.models import State
from core import mail as outbox
from filings import lifecycle
from filings.review.assigning import assign
from filings.review.comments import open_thread, reply
from filings.review.reminders import send_reminders
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.people import make_person

COMPANY = {"preparer", "signer"}


@pytest.fixture
def told(mailoutbox):
    """Who has been mailed since the last call."""

    def since():
        people = [message.to[0].partition("@")[0] for message in mailoutbox]
        assert len(people) == len(set(people))
        mailoutbox.clear()
        return set(people)

    return since


def test_each_step_tells_those_who_must_act(people, told):
    colleague = make_person("colleague", state=people.state)
    filing = make_submitted(people.company, people.signer)
    assert told() == COMPANY | {"reviewer", "colleague"}
    assign(people.reviewer, people.state, 2026, [people.company.pk], colleague)
    thread = open_thread(filing, people.reviewer, "Why?", shared=True)
    assert told() == COMPANY | {"colleague"}
    reply(thread, people.preparer, "Because.")
    assert told() == {"signer", "reviewer", "colleague"}
    lifecycle.return_for_correction(filing, colleague, version=1, comment="Again.")
    assert told() == COMPANY
    submit_draft(filing, people.signer)
    assert told() == COMPANY | {"colleague"}
    lifecycle.sign_off(filing, colleague, version=2)
    assert told() == COMPANY


def test_mail_has_a_link_and_no_figure_or_comment(people, mailoutbox):
    filing = make_submitted(people.company, people.signer)
    open_thread(filing, people.reviewer, "Is 30,000,000 right?", on="PR027A.2.2", shared=True)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Net is 31m.")
    assert len(mailoutbox) == 7
    for message in mailoutbox:
        words, link = message.body.strip().rsplit("\n", 1)
        assert f"/filings/{filing.pk}/" in link
        assert set(re.findall(r"\d+", message.subject + " " + words)) == {"2026"}


def test_a_mail_failure_does_not_undo_the_action(people, filing, monkeypatch):
    def refuse(*args):
        raise ConnectionRefusedError

    monkeypatch.setattr(outbox, "send_mail", refuse)
    lifecycle.sign_off(filing, people.reviewer, version=1)
    filing.refresh_from_db()
    assert (filing.status, outbox.OutgoingMail.objects.count()) == ("signed_off", 2)


def test_an_action_rolled_back_sends_nothing(people, filing, told):
    told()
    with pytest.raises(ZeroDivisionError), transaction.atomic():
        lifecycle.sign_off(filing, people.reviewer, version=1)
        raise ZeroDivisionError
    assert told() == set() and not outbox.OutgoingMail.objects.exists()


def test_reminders_go_once_at_30_days_7_days_and_1_day(people, mailoutbox):
    make_draft(people.company, people.signer)
    first, sent_on = date(2027, 1, 25).toordinal(), []
    for day in map(date.fromordinal, range(first, first + 40)):
        send_reminders(day)
        send_reminders(day)
        sent_on += [day for message in mailoutbox if message.to == [people.signer.email]]
        mailoutbox.clear()
    assert sent_on == [date(2027, 1, 30), date(2027, 2, 22), date(2027, 2, 28)]


def test_reminders_skip_those_who_have_submitted(people, filing, told):
    told()
    send_reminders(date(2027, 2, 1))
    assert told() == {"other-signer"}
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Again.")
    told()
    send_reminders(date(2027, 2, 25))
    assert told() == COMPANY | {"other-signer"}


def test_reminders_follow_the_states_own_date(people, mailoutbox):
    State.objects.filter(code="OH").update(due_month=1, due_day=10)
    send_reminders(date(2026, 12, 20))
    assert [each.subject for each in mailoutbox] == ["Due January 10, 2027: Sample Casualty, 2026"]

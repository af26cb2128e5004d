"""Mail, written to an outbox with the action that caused it and sent by the worker."""

import logging
from collections.abc import Iterable
from datetime import timedelta
from functools import partial
from typing import Any

from django.conf import settings
from django.core.mail import send_mail
from django.db import models, transaction
from django.utils import timezone
from django_tasks import task

from core.periodic import every_minute

logger = logging.getLogger(__name__)

MOST_ATTEMPTS = 10  # with the wait doubling from two minutes, about 17 hours


class OutgoingMail(models.Model):
    """A message not yet sent. Sending deletes it, since some links are credentials."""

    address = models.EmailField()
    subject = models.CharField(max_length=200)
    body = models.TextField()
    attempts = models.PositiveSmallIntegerField(default=0)
    due = models.DateTimeField(default=timezone.now)

    def __str__(self) -> str:
        return self.subject


def notify(users: Iterable[Any], subject: str, body: str, link_path: str = "") -> None:
    """Mail each active person separately. Give a link, never a figure."""
    if not settings.MAIL_IS_SET_UP:
        return
    one_line = " ".join("".join(c if c.isprintable() else " " for c in subject).split())
    text = f"{body}\n\n{settings.SITE_URL}{link_path}\n" if link_path else body
    messages = OutgoingMail.objects.bulk_create(
        OutgoingMail(address=address, subject=one_line[:200], body=text.replace("\x00", ""))
        for address in sorted({user.email for user in users if user.is_active})
    )
    if messages:
        transaction.on_commit(partial(_queue, [message.pk for message in messages]))


def _queue(message_ids: list[int]) -> None:
    try:
        send_messages.enqueue(message_ids)
    except Exception:
        logger.exception("Mail could not be queued; it stays in the outbox")


@task()
def send_messages(message_ids: list[int]) -> None:
    for message in _due().filter(pk__in=message_ids):
        _send(message)


@every_minute
def send_waiting_mail() -> None:
    for message in _due().order_by("due")[:200]:
        if not _send(message):
            break  # the server is probably down, and each try can take the whole time-out


def _due() -> models.QuerySet[OutgoingMail]:
    return OutgoingMail.objects.filter(due__lte=timezone.now())


def _send(message: OutgoingMail) -> bool:
    attempt = message.attempts + 1
    # Booking the next try first both claims the message and survives a killed worker.
    claimed = OutgoingMail.objects.filter(pk=message.pk, attempts=message.attempts).update(
        attempts=attempt, due=timezone.now() + timedelta(minutes=2**attempt)
    )
    if not claimed:
        return True
    try:
        send_mail(message.subject, message.body, None, [message.address])
    except Exception:
        logger.exception("Mail %s failed on try %s of %s", message.pk, attempt, MOST_ATTEMPTS)
        if attempt >= MOST_ATTEMPTS:
            message.delete()
        return False
    message.delete()
    return True

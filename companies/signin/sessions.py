"""Keeping a sign-in alive while it is used, and ending it."""

import time
from collections.abc import Iterable
from contextlib import suppress

from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.backends.base import SessionBase, UpdateError
from django.contrib.sessions.models import Session
from django.utils import timezone

from companies.models import User
from companies.signin.two_factor import lacks_required_two_factor
from core.periodic import every_minute

SECONDS_BETWEEN_RENEWALS = 30
SECONDS_NEW = 300
STARTED = "started"
RENEWED = "renewed"
NEEDS_TWO_FACTOR = "needs_two_factor"


def start(session: SessionBase, user: User) -> None:
    session[STARTED] = int(time.time())
    _stamp(session, user)


def is_newly_signed_in(session: SessionBase) -> bool:
    """Whether they gave their password too recently to be asked for it again."""
    return time.time() - session.get(STARTED, 0) < SECONDS_NEW


def _stamp(session: SessionBase, user: User) -> None:
    """The two-factor rule is noted in the session so that most requests need not look it up."""
    session[RENEWED] = int(time.time())
    session[NEEDS_TWO_FACTOR] = lacks_required_two_factor(user)


def renew(session: SessionBase, user: User) -> None:
    """Put off the idle time-out, without a write on every request."""
    if time.time() - session.get(RENEWED, 0) < SECONDS_BETWEEN_RENEWALS:
        return
    _stamp(session, user)
    # Saved now, because a failure after the view would report a stored change as lost.
    with suppress(UpdateError):
        session.save()
    session.modified = False


def is_held_for_two_factor(session: SessionBase, user: User) -> bool:
    if session.get(NEEDS_TWO_FACTOR) and not lacks_required_two_factor(user):
        session[NEEDS_TWO_FACTOR] = False
    return bool(session.get(NEEDS_TWO_FACTOR))


def end_sessions(people: Iterable[User]) -> None:
    ids = {str(person.pk) for person in people}
    for session in Session.objects.filter(expire_date__gt=timezone.now()):
        if session.get_decoded().get(SESSION_KEY) in ids:
            session.delete()


@every_minute
def forget_expired_sessions() -> None:
    Session.objects.filter(expire_date__lt=timezone.now()).delete()

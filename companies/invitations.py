"""The only way to an account: a link, good for one use, with which to choose a password."""

import secrets
from datetime import timedelta

from django.conf import settings
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from companies.log import CHANGES, administering, log
from companies.models import Invitation, User
from companies.tokens import digest_of
from core.errors import Refused
from core.events import lock_chain
from core.mail import notify

DAYS_VALID = 7


def invite(person: User, actor: User | None) -> str:
    """Replace any earlier link. Returns "" if it was mailed, or else the link, to pass on."""
    with administering(actor):
        person.refresh_from_db()
        # A link for an account in use would let an administrator take it over.
        if person.has_usable_password() or person.last_login:
            raise Refused(f"{person} has already signed in, and can reset their own password.")
        if not person.is_active:
            raise Refused(f"Reactivate {person} first.")
        return issue_link(person, actor)


def issue_link(person: User, actor: User | None) -> str:
    """For callers inside `administering` that have made sure the person may have one."""
    secret = secrets.token_urlsafe(32)
    expires = timezone.now() + timedelta(days=DAYS_VALID)
    Invitation.objects.update_or_create(
        user=person, defaults={"digest": digest_of(secret), "expires": expires}
    )
    path = reverse("accept_invitation", args=[secret])
    if actor is None or not settings.MAIL_IS_SET_UP:
        log("invitation_shown", actor, person=person.label)
        return settings.SITE_URL + path
    log("invitation_mailed", actor, person=person.label)
    body = (
        f"{actor} has invited you to the site for risk-based capital filings. "
        f"Open this link within {DAYS_VALID} days to choose a password."
    )
    notify([person], "Your invitation to RBC filings", body, path)
    return ""


def invited_person(secret: str) -> User | None:
    return User.objects.filter(
        is_active=True, invitation__digest=digest_of(secret), invitation__expires__gt=timezone.now()
    ).first()


@transaction.atomic
def accept(secret: str, password: str) -> User:
    lock_chain(CHANGES)
    person = invited_person(secret)
    if person is None:
        raise Refused("This invitation has been used, or has expired.")
    Invitation.objects.filter(user=person).delete()
    person.set_password(password)
    person.save(update_fields=["password"])
    log("invitation_accepted", person)
    return person

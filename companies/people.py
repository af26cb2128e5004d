"""Adding people, and granting and removing their roles.

Roles are read afresh on every request, so a change here reaches sign-ins and tokens at once.
"""

from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from companies.access import forget_roles
from companies.invitations import issue_link
from companies.log import administering, log
from companies.models import Company, CompanyRole, Invitation, ReviewerRole, Role, State, User
from companies.signin.sessions import end_sessions
from companies.signin.two_factor import clear_two_factor
from companies.tokens import revoke_token
from core.errors import Refused
from core.mail import notify
from rbccalc.errors import InputError
from rbccalc.tabular.values import quoted

ADMINISTRATOR = "Administrator"


def administrators() -> QuerySet[User]:
    return User.objects.filter(is_active=True, is_administrator=True)


def active_person(email: str) -> User:
    if person := User.objects.filter(email=email.strip().lower(), is_active=True).first():
        return person
    raise InputError(f"No active person on this site has the address {quoted(email)}.")


def add_first_administrator(email: str, name: str) -> str:
    """Returns their invitation link."""
    try:
        User(email=email.strip(), name=name.strip()).clean_fields(exclude=["password"])
    except ValidationError as error:
        problems = (f"{field}: {' '.join(causes)}" for field, causes in error.message_dict.items())
        raise InputError(problems) from None
    with administering(None):
        if administrators().exists():
            raise InputError(
                "This site already has an administrator, who can add others. For a new link for "
                "someone who is locked out, add --reset."
            )
        person, link = add_person(email, name.strip(), None)
        grant_administrator(person, None)
    return link


def add_person(email: str, name: str, actor: User | None) -> tuple[User, str]:
    """Make and invite a person. Also returns their link, if it could not be mailed."""
    with administering(actor):
        if User.objects.filter(email=email.strip().lower()).exists():
            raise InputError(f"{email} already has an account.")
        person = User.objects.create_user(email, name=name)
        log("person_added", actor, person=person.label)
        return person, issue_link(person, actor)


def rename(person: User, name: str, actor: User | None) -> None:
    with administering(actor):
        _reload(person)
        if name != person.name:
            old, person.name = person.name, name
            person.save(update_fields=["name"])
            log("person_renamed", actor, old=old, person=person.label)


def grant_company_role(person: User, company: Company, role: str, actor: User | None) -> None:
    """A person holds one role at a company, so this replaces any other there."""
    with administering(actor):
        _require_free_to_read(person)
        held = CompanyRole.objects.filter(user=person, company=company).first()
        if held and held.role == role:
            return
        if held:
            remove_role(held, actor)
        granted = CompanyRole.objects.create(user=person, company=company, role=Role(role))
        _announce(person, _described(granted), company.people(), actor)


def grant_reviewer_role(person: User, state: State, actor: User | None) -> None:
    with administering(actor):
        _require_free_to_read(person)
        granted, is_new = ReviewerRole.objects.get_or_create(user=person, state=state)
        if is_new:
            _announce(person, _described(granted), state.reviewers(), actor)


def remove_role(role: CompanyRole | ReviewerRole, actor: User | None) -> None:
    with administering(actor):
        deleted, _ = type(role).objects.filter(pk=role.pk).delete()
        if deleted:
            log("role_removed", actor, person=role.user.label, role=_described(role))
        forget_roles(role.user)


def grant_administrator(person: User, actor: User | None) -> None:
    with administering(actor):
        _require_active(person)
        if person.company_roles.exists() or person.reviewer_roles.exists():
            raise Refused(
                f"{person} holds a role that reads filings, and an administrator may not. "
                "Remove their other roles first."
            )
        if not person.is_administrator:
            person.is_administrator = True
            person.save(update_fields=["is_administrator"])
            _announce(person, ADMINISTRATOR, administrators(), actor)


def remove_administrator(person: User, actor: User) -> None:
    with administering(actor):
        _require_someone_else(person, actor)
        if person.is_administrator:
            person.is_administrator = False
            person.save(update_fields=["is_administrator"])
            log("role_removed", actor, person=person.label, role=ADMINISTRATOR)


def deactivate(person: User, actor: User) -> None:
    """End their sign-ins and tokens. Their roles are kept, and count for nothing meanwhile."""
    with administering(actor):
        _require_someone_else(person, actor)
        if person.is_active:
            person.is_active = False
            person.save(update_fields=["is_active"])
            log("person_deactivated", actor, person=person.label)
            _shut_out(person, actor)


def reactivate(person: User, actor: User) -> None:
    with administering(actor):
        _reload(person)
        if not person.is_active:
            person.is_active = True
            person.save(update_fields=["is_active"])
            log("person_reactivated", actor, person=person.label)


def reset_two_factor(person: User, actor: User) -> None:
    """For someone who has lost both phone and recovery codes. They still need their password."""
    with administering(actor):
        _require_someone_else(person, actor)
        if clear_two_factor(person):
            end_sessions([person])
            log("two_factor_removed", actor, person=person.label)
            body = f"{actor} reset it. Sign in with your password and set it up again."
            notify([person], "Your two-factor sign-in was reset", body, reverse("account"))


def reset_sign_in(person: User) -> str:
    """A new link for someone locked out. Only for the server's operator: it opens the account."""
    with administering(None):
        _require_active(person)
        person.set_unusable_password()
        person.save(update_fields=["password"])
        clear_two_factor(person)
        log("sign_in_reset", None, person=person.label)
        _shut_out(person, None)
        body = "The site's operator cleared your password, and has a link for choosing a new one."
        notify([person], "Your sign-in was reset", body)
        return issue_link(person, None)


def _shut_out(person: User, actor: User | None) -> None:
    end_sessions([person])
    for token in person.tokens.all():
        revoke_token(token, actor)
    Invitation.objects.filter(user=person).update(expires=timezone.now())


def _described(role: CompanyRole | ReviewerRole) -> str:
    return f"{role} ({role.company.code})" if isinstance(role, CompanyRole) else str(role)


def _announce(person: User, role: str, holders: QuerySet[User], actor: User | None) -> None:
    """Those who hold the same access are told, so that no grant goes unseen."""
    log("role_granted", actor, person=person.label, role=role)
    forget_roles(person)
    body = (
        f"{actor or 'The operator'} gave {person.label} the role: {role}. "
        "If that is not expected, tell the site's administrator."
    )
    notify(holders.filter(invitation__isnull=True), f"New role: {role}", body, "/")


def _reload(person: User) -> None:
    person.refresh_from_db()
    forget_roles(person)


def _require_active(person: User) -> None:
    _reload(person)
    if not person.is_active:
        raise Refused(f"{person} is deactivated. Reactivate them first.")


def _require_free_to_read(person: User) -> None:
    _require_active(person)
    if person.is_administrator:
        raise Refused(
            f"{person} is an administrator, and an administrator cannot hold a role that reads "
            "filings."
        )


def _require_someone_else(person: User, actor: User) -> None:
    """This also means that the last administrator can never be removed."""
    _reload(person)
    if person.pk == actor.pk:
        raise Refused("You cannot do this to your own account. Ask another administrator.")

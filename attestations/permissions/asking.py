"""The insurer's steps: start a request, gather evidence, send it, renew it, ask to go back."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files import File
from django.db import transaction
from django.db.models import F
from django.utils import timezone

from attestations.models import Dossier, Outcome, Permission, Standing
from attestations.permissions.items import gaps_in, items_of
from attestations.permissions.record import Step, lock_requests, locked, take
from attestations.permissions.rights import deciding_state, require_asker
from attestations.uploads import listed, store_upload
from companies.access import roles_of
from companies.models import Company, Group, User
from core.errors import Refused
from core.events import record
from filings.editing import fingerprint
from rbccalc.errors import InputError
from rbccalc.formula.edition import edition_for, reporting_years
from rbccalc.formula.parsing import parse_text, required_text
from rbccalc.formula.perils import OWN_MODEL, PERILS

LONGEST_NAME = 100
MOST_FILES_AN_ITEM = 10
OPEN = (Outcome.DRAFT, Outcome.WAITING)


class AlreadyAsked(Refused):
    def __init__(self, permission: Permission) -> None:
        self.permission = permission
        super().__init__(f"{permission.holder} has already asked for {permission.peril_name}.")


def years_for(peril: str) -> list[int]:
    """The reporting years whose rules allow an own model for the peril."""
    return [
        year
        for year in reporting_years()
        if OWN_MODEL in edition_for(year).approved_models.get(peril, ())
    ]


def require_year(peril: str, year: int) -> None:
    if year not in (years := years_for(peril)):
        raise InputError(
            f"An own {PERILS[peril].name} model can be used from {years[0]} to {years[-1]}."
        )


def standing_permission(company: Company, group: Group | None, peril: str) -> Permission | None:
    """A group's permission whose asker has left cannot be renewed, so it bars no new request."""
    granted = Permission.objects.filter(peril=peril, group=group, standing=Standing.GRANTED)
    return granted.filter(
        **{"company__group": F("group")} if group else {"company": company}
    ).first()


def start_request(
    company: Company,
    actor: User,
    *,
    peril: str,
    model_name: str,
    first_year: int,
    for_group: bool = False,
    accepted_abroad: bool = False,
) -> Permission:
    if company.pk not in roles_of(actor).companies:
        raise PermissionDenied("Only the company's preparers and signers can ask for it.")
    if for_group and company.group is None:
        raise InputError(f"{company} is in no group, so it can ask only for itself.")
    require_year(peril, first_year)
    if not (name := " ".join(parse_text(model_name, LONGEST_NAME).split())):
        raise InputError("Give the model a name.")
    group = company.group if for_group else None
    with transaction.atomic():
        lock_requests(company)
        earlier = Permission.objects.filter(company=company, peril=peril)
        unsettled = earlier.filter(group=group, standing__in=(Standing.DRAFT, Standing.WAITING))
        if rival := unsettled.first() or standing_permission(company, group, peril):
            raise AlreadyAsked(rival)
        last = Dossier.objects.filter(permission__in=earlier, number=1).order_by("pk").last()
        permission = Permission(
            company=company,
            group=group,
            peril=peril,
            model_name=name,
            first_year=first_year,
            accepted_abroad=accepted_abroad,
        )
        dossier = Dossier(permission=permission, number=1)
        _carry_over(last, dossier)
        take(permission, actor, Step.STARTED, **_logged(dossier))
        dossier.save()
    return permission


def start_renewal(permission: Permission, actor: User) -> None:
    require_asker(actor, permission)
    with locked(permission, None, Standing.GRANTED):
        last = permission.dossiers.latest("number")
        if last.outcome not in OPEN:
            dossier = Dossier(permission=permission, number=last.number + 1)
            _carry_over(last, dossier)
            dossier.save()
            record(permission.chain, Step.RENEWAL_STARTED.value, actor, **_logged(dossier))


def save_text(permission: Permission, actor: User, item: str, text: str, *, seen: str = "") -> None:
    """`seen` is the fingerprint of the answer that the person set out to change."""
    text = parse_text(text)
    with _drafting(permission, actor, item) as dossier:
        current = dossier.texts.get(item, "")
        if text != current and seen != fingerprint(current or None):
            raise Refused("Someone else changed this answer. Save again to replace theirs.")
        dossier.texts[item] = text


def add_file(permission: Permission, actor: User, item: str, upload: File) -> None:
    require_asker(actor, permission)
    file = store_upload(upload)
    with _drafting(permission, actor, item) as dossier:
        files = dossier.files.setdefault(item, [])
        if any(each["sha256"] == file.sha256 for each in files):
            return
        if len(files) >= MOST_FILES_AN_ITEM:
            raise InputError(f"{file.name} was left out: an item takes {MOST_FILES_AN_ITEM} files.")
        files.append(listed(file))


def remove_file(permission: Permission, actor: User, item: str, file_id: int) -> None:
    with _drafting(permission, actor, item) as dossier:
        files = dossier.files.get(item, [])
        dossier.files[item] = [each for each in files if each["file"] != file_id]


def send(permission: Permission, actor: User) -> None:
    with _drafting(permission, actor) as dossier:
        if gaps := gaps_in(dossier):
            raise InputError(" ".join(gaps))
        dossier.outcome, dossier.sent_at = Outcome.WAITING, timezone.now()
        dossier.save()
        if not dossier.is_renewal:
            permission.standing = Standing.WAITING
            permission.state = deciding_state(permission.company, permission.group)
        step = Step.RENEWAL_SENT if dossier.is_renewal else Step.SENT
        take(permission, actor, step, **_logged(dossier))


def withdraw(permission: Permission, actor: User, *, seen: int, comment: str = "") -> None:
    """Give up the request, or the renewal, that is still undecided."""
    require_asker(actor, permission)
    with locked(permission, seen, Standing.DRAFT, Standing.WAITING, Standing.GRANTED):
        dossier = permission.dossiers.filter(outcome__in=OPEN).first()
        if dossier is None or (dossier.is_renewal and dossier.sent_at is None):
            raise Refused("Nothing is waiting for a decision.")
        dossier.outcome = Outcome.WITHDRAWN
        dossier.save()
        if not dossier.is_renewal:
            permission.standing = Standing.WITHDRAWN
        step = Step.RENEWAL_WITHDRAWN if dossier.is_renewal else Step.WITHDRAWN
        take(permission, actor, step, comment=parse_text(comment))


def ask_to_return(
    permission: Permission, actor: User, *, seen: int, year: int, comment: str
) -> None:
    require_asker(actor, permission)
    with locked(permission, seen, Standing.GRANTED):
        permission.return_asked = return_year(permission, year)
        take(permission, actor, Step.RETURN_ASKED, year=year, comment=reason(comment))


def return_year(permission: Permission, year: int) -> int:
    """Vendor models may start in the year after the last one that has rules."""
    if not permission.first_year <= year <= (last := reporting_years()[-1] + 1):
        raise InputError(f"Choose a year from {permission.first_year} to {last}.")
    return year


def reason(comment: str) -> str:
    return required_text(comment, "Give the reason.")


@contextmanager
def _drafting(permission: Permission, actor: User, item: str | None = None) -> Iterator[Dossier]:
    """The evidence that is not yet sent. A change to `item` is saved and logged on the way out."""
    require_asker(actor, permission)
    with locked(permission, None, Standing.DRAFT, Standing.GRANTED):
        dossier = permission.dossiers.filter(outcome=Outcome.DRAFT).first()
        if dossier is None:
            raise Refused("The evidence has been sent, so it cannot be changed.")
        if item is not None and all(each.number != item for each in items_of(dossier)):
            raise InputError(f"This evidence has no item {item}.")
        before = dossier.sha256
        yield dossier
        dossier.texts = {number: text for number, text in dossier.texts.items() if text}
        dossier.files = {number: files for number, files in dossier.files.items() if files}
        if dossier.sha256 != before:
            dossier.save()
            now = {"text": dossier.texts.get(item, ""), "files": dossier.files.get(item, [])}
            step = Step.EVIDENCE_SAVED.value
            record(permission.chain, step, actor, item=item, **now, **_logged(dossier))


def _carry_over(last: Dossier | None, dossier: Dossier) -> None:
    """Evidence that was withdrawn or not accepted is the start of the next try."""
    if last and last.outcome in (Outcome.WITHDRAWN, Outcome.REFUSED):
        numbers = {item.number for item in items_of(dossier)}
        dossier.texts = {at: text for at, text in last.texts.items() if at in numbers}
        dossier.files = {at: files for at, files in last.files.items() if at in numbers}


def _logged(dossier: Dossier) -> dict[str, Any]:
    return {"evidence": dossier.number, "sha256": dossier.sha256}

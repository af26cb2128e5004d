"""Who sees which factor sets, and each change to one."""

from contextlib import suppress
from dataclasses import replace

from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.db.models import Q, QuerySet

from companies.access import roles_of
from companies.models import Company, State, User
from core.errors import Refused
from core.events import canonical_hash, record
from core.mail import notify
from filings.capital.models import LONGEST_NAME, StoredFactorSet
from rbccalc.capital import FactorSet
from rbccalc.capital.factors import bundled_sets
from rbccalc.errors import InputError
from rbccalc.formula.parsing import parse_text

Status = StoredFactorSet.Status
CHAIN = "factor-sets"
PUBLISHED = Q(status=Status.PUBLISHED)


def folded(name: str) -> str:
    return " ".join(name.casefold().split())


def visible_sets(user: User) -> QuerySet[StoredFactorSet]:
    """An administrator sees a private set only once its owner offers it."""
    if roles_of(user).is_administrator:
        return StoredFactorSet.objects.exclude(status=Status.PRIVATE)
    return StoredFactorSet.objects.filter(PUBLISHED | _owned_by(user))


def sets_for(
    user: User, *, state: State | None = None, company: Company | None = None
) -> dict[str, FactorSet]:
    """The sets that a person may use, by key. Given an owner, no other's private sets."""
    own = _owned_by(user)
    if state or company:
        own &= Q(state=state, company=company)
    stored = StoredFactorSet.objects.filter(PUBLISHED | own)
    return {**bundled_sets(), **{each.key: each.factor_set for each in stored}}


def public_set_named(name: str) -> FactorSet | None:
    for factor_set in bundled_sets().values():
        if folded(factor_set.name) == folded(name):
            return factor_set
    stored = StoredFactorSet.objects.filter(PUBLISHED, folded_name=folded(name)).first()
    return stored.factor_set if stored else None


def is_owner(user: User, stored: StoredFactorSet) -> bool:
    roles = roles_of(user)
    return stored.state_id in roles.states or stored.company_id in roles.companies


def save_private_set(
    user: User, factor_set: FactorSet, *, state: State | None = None, company: Company | None = None
) -> StoredFactorSet:
    """Saving the same set again, as a second click does, gives the first one back."""
    new = _unsaved(user, factor_set, Status.PRIVATE)
    new.state, new.company = state, company
    if bool(state) == bool(company) or not is_owner(user, new):
        raise PermissionDenied("A set can be saved only for your own state or company.")
    return _add(new, Q(state=state, company=company), "factor_set_saved")


def load_set(administrator: User, factor_set: FactorSet) -> StoredFactorSet:
    """Add a set and publish it to everyone."""
    _require_administrator(administrator)
    new = _unsaved(administrator, factor_set, Status.PUBLISHED)
    return _add(new, PUBLISHED, "factor_set_loaded")


def offer(user: User, stored: StoredFactorSet) -> None:
    _require_owner(user, stored)
    with transaction.atomic():
        if _move(user, stored, (Status.PRIVATE,), Status.OFFERED):
            notify(
                User.objects.filter(is_administrator=True, is_active=True),
                "A factor set is offered for publishing",
                "Its owner asks that everyone on the site be able to use it.",
                stored.get_absolute_url(),
            )


def take_back(user: User, stored: StoredFactorSet) -> None:
    _require_owner(user, stored)
    _move(user, stored, (Status.OFFERED,), Status.PRIVATE)


def publish(administrator: User, stored: StoredFactorSet) -> None:
    _require_administrator(administrator)
    try:
        _move(administrator, stored, (Status.OFFERED, Status.WITHDRAWN), Status.PUBLISHED)
    except IntegrityError:
        raise Refused(f"A published set is already called {stored}. Withdraw it first.") from None


def withdraw(administrator: User, stored: StoredFactorSet) -> None:
    """Filings keep the factors that they copied. A set with an owner goes back to them."""
    _require_administrator(administrator)
    after = Status.PRIVATE if stored.owner else Status.WITHDRAWN
    _move(administrator, stored, (Status.OFFERED, Status.PUBLISHED), after)


def _owned_by(user: User) -> Q:
    roles = roles_of(user)
    return Q(state__in=roles.states) | Q(company__in=roles.companies)


def _require_owner(user: User, stored: StoredFactorSet) -> None:
    if not is_owner(user, stored):
        raise PermissionDenied("Only the state or company that saved this set can do that.")


def _require_administrator(user: User) -> None:
    if not roles_of(user).is_administrator:
        raise PermissionDenied("Only an administrator can publish or withdraw a factor set.")


def _unsaved(user: User, factor_set: FactorSet, status: Status) -> StoredFactorSet:
    name = " ".join(parse_text(factor_set.name, LONGEST_NAME).split())
    source, notes = parse_text(factor_set.source), parse_text(factor_set.notes)
    if not name or not source:
        raise InputError("A factor set needs a name and a source.")
    data = replace(factor_set, name=name, source=source, notes=notes).to_data()
    return StoredFactorSet(folded_name=folded(name), data=data, status=status, created_by=user)


def _add(new: StoredFactorSet, among: Q, kind: str) -> StoredFactorSet:
    namesakes = StoredFactorSet.objects.filter(among, folded_name=new.folded_name)
    if not namesakes.exists() and not public_set_named(new.folded_name):
        # Another request may take the name first, which the look below then finds.
        with suppress(IntegrityError), transaction.atomic():
            new.save()
            record(CHAIN, kind, new.created_by, set=new.pk, sha256=canonical_hash(new.data))
            return new
    if (earlier := namesakes.first()) and earlier.data == new.data:
        return earlier
    raise InputError(f"Another factor set is already called {new}. Choose a different name.")


def _move(actor: User, stored: StoredFactorSet, before: tuple[Status, ...], after: Status) -> bool:
    """False where it is there already, as after a second click."""
    with transaction.atomic():
        stored.status = StoredFactorSet.objects.select_for_update().get(pk=stored.pk).status
        if stored.status == after:
            return False
        if stored.status not in before:
            now = stored.get_status_display().lower()
            raise Refused(f"This set is now {now}, so that step is not open.")
        stored.status = after
        stored.save(update_fields=["status"])
        record(CHAIN, "factor_set_status", actor, set=stored.pk, status=after.value)
    return True

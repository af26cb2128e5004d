"""Changes to companies, groups, states and the site's settings. Each is logged field by field."""

from collections.abc import Iterable, Mapping
from copy import copy
from datetime import date
from typing import Any, TypeVar

from django.core.exceptions import ValidationError
from django.db.models import Model
from django.utils.text import capfirst

from companies.log import administering, log
from companies.models import Company, Group, SiteSettings, State, User
from companies.signin.sessions import end_sessions
from companies.signin.two_factor import has_two_factor, people_without_two_factor
from core.errors import Refused
from core.mail import notify
from rbccalc.errors import InputError

Row = TypeVar("Row", bound=Model)
COMMON_YEAR = 2025


def save_company(company: Company | None, values: Mapping[str, Any], actor: User | None) -> Company:
    """Add a company, or change the given fields of one."""
    with administering(actor):
        current = _current(company) if company else Company()
        _validate(current, values)
        return write_company(current, values, actor)


def write_company(company: Company, values: Mapping[str, Any], actor: User | None) -> Company:
    """For a caller inside `administering`, which read the company there and checked the values."""
    is_new, values = company.pk is None, dict(values)
    led_by = company.group.lead_state_id if company.group else None
    new_state = None if is_new else values.pop("state", None)
    if changes := _write(company, values):
        kind = "company_added" if is_new else "company_changed"
        log(kind, actor, subject=f"{company.name} ({company.code})", changes=changes)
    if not is_new and company.group and company.group.lead_state_id != led_by:
        _tell_of_lead_state([company], company.group)
    if new_state and new_state != company.state:
        _move(company, new_state, actor)
    return company


def _move(company: Company, state: State, actor: User | None) -> None:
    old, company.state = company.state, state
    company.save(update_fields=["state"])
    subject = f"{company.name} ({company.code})"
    log("domicile_changed", actor, subject=subject, old=old.name, new=state.name)
    body = (
        f"{subject} is now domiciled in {state}, in place of {old}. A filing that has been "
        "submitted stays with the state that received it."
    )
    told = [*company.people(), *old.reviewers(), *state.reviewers()]
    notify(told, f"Change of domicile: {company}", body, "/")


def save_group(group: Group | None, values: Mapping[str, Any], actor: User | None) -> Group:
    with administering(actor):
        saved = _current(group) if group else Group()
        _validate(saved, values)
        led_by = saved.lead_state_id
        if changes := _write(saved, values):
            kind = "group_changed" if group else "group_added"
            log(kind, actor, subject=f"{saved.name} ({saved.code})", changes=changes)
        if group and saved.lead_state_id != led_by:
            _tell_of_lead_state(saved.companies.all(), saved)
        return saved


def _tell_of_lead_state(companies: Iterable[Company], group: Group) -> None:
    for company in companies:
        body = (
            f"{company} is in {group}, whose lead state is {group.lead_state}. That state's "
            "reviewers can now read the company's submitted filings."
        )
        notify(company.people(), f"New lead state: {company}", body, "/")


def set_due_date(state: State, month: int, day: int, actor: User | None) -> None:
    try:
        date(COMMON_YEAR, month, day)
    except (ValueError, OverflowError):
        raise InputError("Choose a day that falls in that month every year.") from None
    with administering(actor):
        if changes := _write(_current(state), {"due_month": month, "due_day": day}):
            log("state_changed", actor, subject=state.name, changes=changes)


def save_settings(values: Mapping[str, Any], actor: User | None) -> None:
    with administering(actor):
        site = SiteSettings.current()
        _validate(site, values)
        newly_required = values.get("require_two_factor") and not site.require_two_factor
        if newly_required and actor and not has_two_factor(actor):
            raise Refused("Turn on two-factor sign-in for your own account before requiring it.")
        if changes := _write(site, values):
            log("settings_changed", actor, changes=changes)
        if newly_required:
            end_sessions(people_without_two_factor())


def differences(row: Model, values: Mapping[str, Any]) -> list[str]:
    """What setting `values` would change, in words."""
    found = []
    for name, new in values.items():
        label = capfirst(str(getattr(row._meta.get_field(name), "verbose_name", name)))
        old = getattr(row, name, None)
        if old == new:
            continue
        if row.pk is not None:
            found.append(f"{label} from {_shown(old)} to {_shown(new)}")
        elif name not in ("name", "code"):
            found.append(f"{label} {_shown(new)}")
    return found


def _shown(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Group):
        return f"{value.name} ({value.code})"
    return str(value or "none")


def _current(row: Row) -> Row:
    return type(row)._default_manager.get(pk=row.pk)


def _validate(row: Model, values: Mapping[str, Any]) -> None:
    trial = copy(row)
    for name, value in values.items():
        setattr(trial, name, value)
    try:
        trial.full_clean()
    except ValidationError as error:
        raise InputError(error.messages) from None


def _write(row: Model, values: Mapping[str, Any]) -> str:
    """Save `values` if they change anything, and say what they changed."""
    changes = differences(row, values)
    for name, value in values.items():
        setattr(row, name, value)
    if changes:
        row.save()
    return "; ".join(changes)

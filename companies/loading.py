"""Loading companies from a spreadsheet: work out what would change, then change exactly that."""

import re
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from companies.directory import differences, save_group, write_company
from companies.log import administering, log
from companies.models import Company, Group, State, User
from core.errors import Refused
from core.events import canonical_hash
from rbccalc.errors import InputError
from rbccalc.tabular.reader import Column, Row, Table, header_key, read_table
from rbccalc.tabular.values import as_text, parse_company_code, parse_yes_no, quoted
from rbccalc.tabular.writers import write_csv

MOST_ROWS = 10_000
LONGEST_NAME = 200
_optional = partial(Column, required=False, blank_ok=True)
COLUMNS = (
    Column("NAIC code", ("NAIC company code", "company code", "cocode", "NAIC", "code")),
    Column("Company name", ("company", "name", "insurer")),
    Column("State", ("state of domicile", "domicile", "domicile state")),
    _optional("FEIN", ("EIN", "federal ID")),
    _optional("Group code", ("NAIC group code",)),
    _optional("Group name", ("group",)),
    _optional("Lead state", ("group lead state",)),
    _optional("Non-US", ("non-US insurer",)),
    _optional("Active"),
)


@dataclass
class Change:
    """A company or group to add or change. A company's `group` may itself be yet to add."""

    code: str
    existing: Any
    values: dict[str, Any]
    notes: list[str] = field(default_factory=list)

    @property
    def name(self) -> str:
        return self.values.get("name") or self.existing.name


@dataclass
class Plan:
    file_name: str
    groups: list[Change]
    companies: list[Change]
    unchanged: int

    @property
    def added(self) -> int:
        return sum(change.existing is None for change in self.companies)

    @property
    def changed(self) -> int:
        return len(self.companies) - self.added

    @property
    def fingerprint(self) -> str:
        changes = self.groups + self.companies
        return canonical_hash([(each.code, each.name, each.notes) for each in changes])


def plan_load(content: bytes, name: str) -> Plan:
    """An empty optional cell leaves what the site has. Companies not in the file are left alone."""
    table = read_table(content, name, COLUMNS)
    if len(table.rows) > MOST_ROWS:
        raise InputError(f"{name} has more than {MOST_ROWS:,} rows. Load it in parts.")
    reader = _Reader(table)
    companies = [change for row in table.rows if (change := reader.company(row))]
    groups = reader.finished_groups()
    table.raise_problems()
    if not companies:
        raise InputError(f"{name} has no companies under its headings.")
    for change in groups:
        change.notes = differences(change.existing or Group(), change.values)
    for change in companies:
        change.notes = differences(change.existing or Company(), change.values)
    # Changes come first: they are the rows that need a careful look.
    to_change = sorted((each for each in companies if each.notes), key=lambda c: not c.existing)
    groups = [change for change in groups if change.notes]
    return Plan(name, groups, to_change, len(companies) - len(to_change))


def load(content: bytes, name: str, fingerprint: str, actor: User | None) -> Plan:
    """All of the file or none of it, and only if it still does what its preview showed."""
    with administering(actor):
        plan = plan_load(content, name)
        if plan.fingerprint != fingerprint:
            raise Refused("The list has changed since this preview. Check it again.")
        saved = {each.code: save_group(each.existing, each.values, actor) for each in plan.groups}
        for change in plan.companies:
            if group := change.values.get("group"):
                change.values["group"] = saved.get(group.code, group)
            write_company(change.existing or Company(), change.values, actor)
        log("companies_loaded", actor, file=name, added=plan.added, changed=plan.changed)
    return plan


def companies_csv() -> bytes:
    """Every company, in the layout that `plan_load` reads."""
    rows = []
    for each in Company.objects.select_related("state", "group__lead_state"):
        group = each.group
        in_group = (group.code, group.name, group.lead_state.code) if group else ("", "", "")
        flags = ("Y" if flag else "N" for flag in (each.non_us, each.active))
        rows.append((each.code, each.name, each.state.code, each.fein, *in_group, *flags))
    return write_csv([column.name for column in COLUMNS], rows)


def tidy_name(raw: object) -> str:
    name = " ".join(as_text(raw).split())
    name = "".join(character for character in name if character.isprintable())
    if not 0 < len(name) <= LONGEST_NAME:
        raise InputError(f"A name has 1 to {LONGEST_NAME} characters.")
    return name


def parse_fein(raw: object) -> str:
    text = re.sub(r"[-‐-―\s]", "", as_text(raw))
    # A spreadsheet drops the zero that begins many New England FEINs.
    if not re.fullmatch(r"[0-9]{8,9}", text) or (len(text) == 8 and text != as_text(raw)):
        raise InputError(f"{quoted(raw)} is not a FEIN. Write it like 12-3456789.")
    return f"{text.zfill(9)[:2]}-{text[-7:]}"


def parse_group_code(raw: object) -> str:
    """Without leading zeros, so that 0012 and 12 are one group. Zero means no group."""
    try:
        return parse_company_code(raw).lstrip("0")
    except InputError:
        raise InputError(f"{quoted(raw)} is not a group code of one to five digits.") from None


class _Reader:
    def __init__(self, table: Table) -> None:
        self.table = table
        states = list(State.objects.all())
        self.states = {header_key(key): each for each in states for key in (each.code, each.name)}
        self.companies = {
            each.code: each for each in Company.objects.select_related("state", "group")
        }
        self.known_groups = {
            each.code.lstrip("0"): each for each in Group.objects.select_related("lead_state")
        }
        self.groups: dict[str, tuple[Row, Group, Change]] = {}
        self.first_rows: dict[str, int] = {}

    def company(self, row: Row) -> Change | None:
        parse = partial(self.table.parse, row)
        code = self.table.parse(row, "NAIC code", parse_company_code)
        values = {
            "name": parse("Company name", tidy_name),
            "code": code,
            "state": parse("State", self._state),
            "fein": parse("FEIN", parse_fein),
            "group": self._group(row),
            "non_us": parse("Non-US", parse_yes_no),
            "active": parse("Active", parse_yes_no),
        }
        if code is None:
            return None
        if (first := self.first_rows.setdefault(code, row.number)) != row.number:
            self.table.report(row, "NAIC code", f"{code} is also in row {first}. Keep one.")
        return Change(code, self.companies.get(code), _given(values))

    def finished_groups(self) -> list[Change]:
        for row, group, change in self.groups.values():
            if change.existing is None and not {"name", "lead_state"} <= change.values.keys():
                cause = f"Group {change.code} is new, so it needs a Group name and a Lead state."
                self.table.report(row, "Group code", cause)
            elif change.existing is None:
                group.name = change.name
        return [change for _, _, change in self.groups.values()]

    def _group(self, row: Row) -> Group | None:
        code = self.table.parse(row, "Group code", parse_group_code)
        if not code:
            if row["Group code"] is None and row["Group name"] is not None:
                self.table.report(row, "Group name", "A group needs its Group code too.")
            return None
        if code not in self.groups:
            existing = self.known_groups.get(code)
            group = existing or Group(code=code)
            self.groups[code] = row, group, Change(group.code, existing, {"code": group.code})
        _, group, change = self.groups[code]
        for name, column, value in (
            ("name", "Group name", self.table.parse(row, "Group name", tidy_name)),
            ("lead_state", "Lead state", self.table.parse(row, "Lead state", self._state)),
        ):
            if value is not None and change.values.setdefault(name, value) != value:
                cause = f"An earlier row gives {quoted(change.values[name])} for group {code}."
                self.table.report(row, column, cause)
        return group

    def _state(self, raw: object) -> State:
        if state := self.states.get(header_key(raw)):
            return state
        raise InputError(f"{quoted(raw)} is not a state. Use its name or two-letter code.")


def _given(values: dict[str, Any]) -> dict[str, Any]:
    return {name: value for name, value in values.items() if value is not None}

"""The demo's companies and accounts."""

from dataclasses import dataclass
from typing import NamedTuple

from companies import directory, people
from companies.models import Company, Role, State, User
from rbccalc.formula.pages.support import FREQUENCY, TIME


class Invented(NamedTuple):
    code: str
    name: str
    state: str
    # The worst year in 100 before reinsurance, in millions, in the first year of the demo.
    millions: dict[str, float]
    model: str = "RMS"
    approach: str = FREQUENCY


COMPANIES = (
    Invented("99901", "Example Mutual Insurance Company", "CT", {}),
    Invented("99902", "Sample Casualty Company", "OH", {"earthquake": 22, "storm": 48}, "AIR"),
    Invented("99903", "Placeholder Coastal Insurance", "CT", {"hurricane": 310, "storm": 35}),
    Invented(
        "99904",
        "Imaginary Homeowners Exchange",
        "CT",
        {"earthquake": 95, "hurricane": 140, "wildfire": 120, "storm": 60},
        "AIR",
        TIME,
    ),
    Invented("99905", "Pretend Physicians Liability", "CT", {}),
    Invented("99906", "Hypothetical Fire and Marine", "CT", {"earthquake": 64, "hurricane": 88}),
    Invented("99907", "Make-Believe Farm Mutual", "CT", {"hurricane": 12, "storm": 27}, "KCC"),
    Invented(
        "99908", "Notional Property Reinsurance", "CT", {"earthquake": 520, "hurricane": 740}, "AIR"
    ),
    Invented("99909", "Specimen Indemnity Company", "CT", {"earthquake": 9, "hurricane": 31}),
    Invented("99910", "Compañía Ficticia de Seguros", "CT", {"hurricane": 55}, "AIR", TIME),
    Invented("99911", "Sample Specialty Insurance", "CT", {"earthquake": 41, "wildfire": 33}),
    Invented("99912", "Illustrative Auto Insurance", "CT", {"hurricane": 6, "storm": 14}),
    Invented("99913", "Mock Valley Mutual", "OH", {"storm": 19}, "KCC"),
)
GROUP_MEMBERS = ("99902", "99911")


@dataclass
class Cast:
    admin: User
    preparer: User
    # By company code.
    companies: dict[str, Company]
    signers: dict[str, User]
    # By state code.
    reviewers: dict[str, User]


def make_cast() -> Cast:
    states = {state.code: state for state in State.objects.all()}
    admin = _person("admin", "Demo administrator")
    people.grant_administrator(admin, None)
    directory.save_settings({"organization": "the Demo Insurance Department"}, admin)
    group = directory.save_group(
        None, {"name": "Sample Group", "code": "9990", "lead_state": states["OH"]}, admin
    )
    cast = Cast(admin, _person("preparer", "Demo preparer"), {}, {}, {})
    own_signer, group_signer, any_other = (
        _person("signer", "Demo signer"),
        _person("other-signer", "Other demo signer"),
        _person("market", "Signer for the other demo companies"),
    )
    for each in COMPANIES:
        values = {"code": each.code, "name": each.name, "state": states[each.state]}
        company = directory.save_company(
            None, values | {"group": group if each.code in GROUP_MEMBERS else None}, admin
        )
        signer = {"99901": own_signer, "99902": group_signer}.get(each.code, any_other)
        people.grant_company_role(signer, company, Role.SIGNER, admin)
        cast.companies[each.code], cast.signers[each.code] = company, signer
    people.grant_company_role(cast.preparer, cast.companies["99901"], Role.PREPARER, admin)
    for code, handle in (("CT", "reviewer"), ("OH", "other-reviewer")):
        cast.reviewers[code] = _person(handle, f"Demo reviewer for {states[code]}")
        people.grant_reviewer_role(cast.reviewers[code], states[code], admin)
    return cast


def _person(handle: str, name: str) -> User:
    # No password: the demo's sign-in page lets these accounts in with one click.
    return User.objects.create_user(f"{handle}@example.com", name=name)

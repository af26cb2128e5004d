"""Two companies in two states, and a person in each role."""

from dataclasses import dataclass

from companies.models import Company, CompanyRole, ReviewerRole, State, User

PASSWORD = "correct horse battery"


@dataclass
class People:
    state: State
    other_state: State
    company: Company
    other_company: Company
    preparer: User
    signer: User
    other_signer: User
    reviewer: User
    other_reviewer: User
    admin: User


def make_person(handle, *, company=None, role="preparer", state=None, **fields):
    name = "Test " + handle.replace("-", " ").title()
    user = User.objects.create_user(f"{handle}@example.com", PASSWORD, name=name, **fields)
    if company:
        CompanyRole.objects.create(user=user, company=company, role=role)
    if state:
        ReviewerRole.objects.create(user=user, state=state)
    return user


def make_people():
    connecticut, ohio = State.objects.get(code="CT"), State.objects.get(code="OH")
    company = Company.objects.create(name="Example Mutual", code="99901", state=connecticut)
    other_company = Company.objects.create(name="Sample Casualty", code="99902", state=ohio)
    return People(
        state=connecticut,
        other_state=ohio,
        company=company,
        other_company=other_company,
        preparer=make_person("preparer", company=company),
        signer=make_person("signer", company=company, role="signer"),
        other_signer=make_person("other-signer", company=other_company, role="signer"),
        reviewer=make_person("reviewer", state=connecticut),
        other_reviewer=make_person("other-reviewer", state=ohio),
        admin=make_person("admin", is_administrator=True),
    )

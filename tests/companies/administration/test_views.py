import re

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from companies.access import Roles
from companies.directory import save_company, save_group
from companies.models import Company, Group, SiteSettings, State, User
from core.events import record
from filings.rights import visible_filings
from tests.support.filings import make_draft, make_submitted, submit_draft

ROOT = "/administration/"


@pytest.fixture
def admin(client_for, people):
    return client_for(people.admin)


def test_the_checklist_follows_the_state_of_the_site(admin, people):
    assert "4 of 7 done" in admin.get(ROOT).text

    people.reviewer.reviewer_roles.all().delete()

    page = admin.get(ROOT).text
    assert "3 of 7 done" in page
    assert "1 state with companies has none" in page


def test_adding_and_changing_a_company(admin, people):
    values = {"name": " New  Mutual ", "code": "99903", "state": people.state.pk, "active": "on"}
    page = admin.post(ROOT + "companies/add/", {**values, "fein": "123456789"}).url
    assert "already exists" in admin.post(ROOT + "companies/add/", values).text

    admin.post(page + "change/", {**values, "name": "<b>Newer", "state": people.other_state.pk})

    company = Company.objects.get(code="99903")
    assert (company.name, company.state) == ("<b>Newer", people.state)
    assert (
        "Name from New Mutual to &lt;b&gt;Newer; FEIN from 12-3456789 to none"
        in admin.get(ROOT + "log/", {"q": "99903"}).text
    )


def test_a_group_code_is_the_same_with_or_without_zeros(admin, people):
    for code in ("0042", "42"):
        values = {"name": "Example Group", "code": code, "lead_state": people.state.pk}
        admin.post(ROOT + "groups/add/", values)

    assert Group.objects.get().code == "42"


def test_a_company_is_told_when_another_state_can_read_its_filings(admin, people, mailoutbox):
    values = {"name": "Example Group", "code": "42", "lead_state": people.state}
    group = save_group(None, values, people.admin)
    save_company(people.other_company, {"group": group}, people.admin)

    for name in ("Example Group", "Renamed Group"):
        values = {"name": name, "code": "42", "lead_state": State.objects.get(code="NY").pk}
        admin.post(ROOT + f"groups/{group.pk}/", values)

    assert [each.to for each in mailoutbox] == [["other-signer@example.com"]] * 2
    assert "lead state is New York" in mailoutbox[1].body


def test_after_a_move_each_state_reads_only_what_it_received(admin, people, mailoutbox):
    earlier = make_submitted(people.company, people.signer, 2025)
    later = make_draft(people.company, people.signer, 2026)
    mailoutbox.clear()

    admin.post(ROOT + f"companies/{people.company.pk}/domicile/", {"state": people.other_state.pk})
    assert len(mailoutbox) == 4
    submit_draft(later, people.signer)

    assert list(visible_filings(people.reviewer)) == [earlier]
    assert list(visible_filings(people.other_reviewer)) == [later]


@pytest.mark.parametrize(("month", "day", "due"), [(4, 30, (4, 30)), (2, 29, (3, 1))])
def test_a_due_date_must_exist_every_year(admin, month, day, due):
    assert admin.post(ROOT + "states/CT/", {"month": month, "day": day}).status_code < 400

    assert State.objects.get(code="CT").due_date(2026).timetuple()[:3] == (2027, *due)


def test_adding_a_person_invites_them_and_gives_the_role(admin, people, mailoutbox):
    values = {"email": "New@example.com", "role": "signer"}
    refused = admin.post(ROOT + "people/add/", values).text
    assert "give their name" in refused
    assert "which company" in refused

    admin.post(ROOT + "people/add/", {**values, "name": "Test Newcomer", "company": "99901"})
    admin.post(ROOT + "states/OH/reviewers/add/", {**values, "role": "reviewer"})

    roles = Roles(User.objects.get(email="new@example.com"))
    assert roles.companies == {people.company.pk: "signer"}
    assert roles.states == {people.other_state.pk}
    assert sum(each.to == ["new@example.com"] for each in mailoutbox) == 1


def test_the_link_is_shown_only_where_it_cannot_be_mailed(admin, settings):
    def add(email):
        values = {"email": email, "name": "Test Newcomer", "role": "reviewer"}
        return admin.post(ROOT + "states/CT/reviewers/add/", values, follow=True).text

    assert "/account/invitation/" not in add("one@example.com")
    settings.MAIL_IS_SET_UP = False
    assert "/account/invitation/" in add("two@example.com")


def test_an_administrator_cannot_give_themselves_a_role(admin, people):
    values = {"email": people.admin.email, "role": "reviewer"}

    assert "cannot hold a role" in admin.post(ROOT + "states/CT/reviewers/add/", values).text
    assert not people.admin.reviewer_roles.exists()


def test_two_factor_cannot_be_required_by_someone_without_it(admin):
    assert "your own account" in admin.post(ROOT + "settings/", {"require_two_factor": "on"}).text
    assert not SiteSettings.current().require_two_factor


def test_the_log_shows_nothing_from_filings(admin, people):
    make_submitted(people.company, people.signer)
    record("site", "from_another_app", people.signer, figure=1)

    assert admin.get(ROOT + "log/", {"format": "csv"}).getvalue().count(b"\n") == 1


def test_a_spreadsheet_is_previewed_and_then_loaded(admin):
    def upload(text):
        file = SimpleUploadedFile("list.csv", f"Cocode,Company,Domicile\n{text}".encode())
        return admin.post(ROOT + "companies/load/", {"file": file}, follow=True).text

    assert "not a state" in upload("99903,New Mutual,XX")
    fingerprint = re.search(r'name="fingerprint" value="(\w+)"', upload("99903,New Mutual,CT"))[1]
    assert Company.objects.count() == 2

    for _ in range(2):
        admin.post(ROOT + "companies/load/preview/", {"fingerprint": fingerprint})
    assert Company.objects.count() == 3


@pytest.mark.parametrize(
    "query", ["q=%00", "page=x", "page=" + "9" * 30, "state=%FF&show=x&q='%25"]
)
def test_odd_searches_are_not_server_errors(admin, query):
    for page in ("companies", "groups", "people", "log"):
        assert admin.get(f"{ROOT}{page}/?{query}").status_code in (200, 404)

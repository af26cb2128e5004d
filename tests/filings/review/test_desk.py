import csv
import io
from datetime import date

import pytest
from django.core.exceptions import PermissionDenied
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse
from python_calamine import CalamineWorkbook

from companies.models import CompanyRole, ReviewerRole
from filings import lifecycle
from filings.editing import save_cells
from filings.review import attention
from filings.review.assigning import assign
from filings.review.desk import SORTS, Desk, Selection
from filings.review.models import Assignment, Digest
from rbccalc.errors import InputError
from tests.support.cells import RCAT_2025, RCAT_2026, complete_cells, grid, no_exposure_cells
from tests.support.desk import fill_desk, pattern_digest
from tests.support.filings import make_draft, make_submitted
from tests.support.people import make_person

DESK = "/desk/?year=2026"


def rows(people, **selection):
    desk = Desk(people.reviewer, people.state, 2026)
    return desk.rows(desk.listing(Selection(**selection)).ids)


def names(people, **selection):
    return [row.company.name for row in rows(people, **selection)]


def reasons(row):
    return [reason.text for reason in row.reasons]


def test_a_row_follows_the_filing_through_its_life(people):
    def standing():
        return rows(people)[0].standing

    filing = make_draft(people.company, people.signer)
    assert (standing(), rows(people)[0].company.filing_id) == ("not_filed", None)
    for version, step, actor, expected in (
        (1, lifecycle.withdraw, people.signer, "withdrawn"),
        (2, lifecycle.return_for_correction, people.reviewer, "returned"),
        (3, lifecycle.sign_off, people.reviewer, "signed_off"),
    ):
        lifecycle.submit(filing, people.signer, revision=filing.revision)
        assert standing() == "waiting"
        step(filing, actor, version=version, comment="Why.")
        assert standing() == expected
    lifecycle.amend(filing, people.signer, version=3, comment="Why.")
    save_cells(filing, people.signer, {"PR027A.2.2": 1})
    assert (standing(), rows(people)[0].company.rcat) == ("amending", RCAT_2026)


def test_overdue_begins_the_day_after_the_due_date(people, filing, new_company, set_today):
    new_company("Silent")
    new_company("Dissolved", active=False)
    lifecycle.withdraw(filing, people.signer, version=1)
    set_today(date(2027, 3, 1))
    assert [row.standing for row in rows(people)] == ["withdrawn", "not_filed"]
    set_today(date(2027, 3, 2))
    assert [row.standing for row in rows(people)] == ["overdue", "overdue"]


def test_withdrawing_an_amendment_is_not_being_overdue(people, filing, set_today):
    lifecycle.sign_off(filing, people.reviewer, version=1)
    lifecycle.amend(filing, people.signer, version=1, comment="Why.")
    lifecycle.submit(filing, people.signer, revision=filing.revision)
    lifecycle.withdraw(filing, people.signer, version=2)
    set_today(date(2027, 6, 1))
    assert rows(people)[0].standing == "amending"


def test_the_five_that_matter_head_a_desk_of_200(people, new_company, set_today, client_for):
    fill_desk(people, pattern_digest(people), 195)
    capital = dict.fromkeys((f"CAPITAL.{line}.1" for line in range(1, 7)), 0)
    # ACL is half of 1.03 × 51,825,960: 26,690,370.
    for name, cells in {
        "Thin": complete_cells() | capital | {"CAPITAL.8.1": 70_000_000, "CAPITAL.9.1": "95%"},
        "Rising": complete_cells() | grid("PR027A", 90_000_000, 11_000_000, zero_charge=1_000_000),
        "Exempt": no_exposure_cells(),
        "Weak": complete_cells() | capital | {"CAPITAL.8.1": 48_000_000},
        "Weaker": complete_cells() | capital | {"CAPITAL.8.1": 30_000_000},
    }.items():
        company = new_company(name)
        make_submitted(company, people.signer, 2025)
        make_submitted(company, people.signer, 2026, cells)
    set_today(date(2027, 3, 5))
    found = rows(people)
    assert [(row.company.name, reasons(row)[0]) for row in found[:5]] == [
        ("Weaker", "Regulatory action level"),
        ("Weak", "Company action level"),
        ("Exempt", "Newly exempt from earthquake, hurricane, wildfire and convective storm"),
        # The root of 90.18² + 40.36² + 12.09² is 99.54, against 50.40.
        ("Rising", "Rcat up 97.5% on last year"),
        ("Thin", "RBC ratio under 300%"),
    ]
    assert [row.flagged for row in found] == [True] * 5 + [False] * 196
    order = list(dict.fromkeys(row.standing for row in found[5:]))
    assert order == ["overdue", "waiting", "returned", "signed_off"]
    assert len(names(people, show="flagged")) == 5
    page = client_for(people.reviewer).get(DESK).text
    assert "<strong>5</strong> Flagged" in page and "112.4%" in page and "4 days late" in page


@pytest.mark.parametrize(
    ("before", "now", "reason"),
    [
        (1000, 1250, None),
        (1000, 750, None),
        (1000, 1260, "Rcat up 26.0% on last year"),
        (1000, 0, "Rcat down 100.0% on last year"),
        (0, 5, "Rcat was zero last year"),
        (0, 0, None),
        (10**15, 2 * 10**15, "Rcat up 100.0% on last year"),
    ],
)
def test_a_swing_is_more_than_a_quarter(people, before, now, reason):
    for year, rcat in ((2025, before), (2026, now)):
        filing = make_submitted(people.company, people.signer, year, no_exposure_cells(year))
        Digest.objects.filter(filing=filing).update(rcat=rcat)
    assert reasons(rows(people)[0]) == ([reason] if reason else [])
    assert len(rows(people, show="flagged")) == bool(reason)


def test_lesser_concerns_together_never_flag_a_filing(people, filing):
    Digest.objects.update(own_model=True, number=4, queries=30)
    assert reasons(rows(people)[0]) == ["Own model", "Resubmitted", "30 queries answered"]
    row = rows(people)[0].company
    assert sum(getattr(row, each.name) for each in attention.CONCERNS) < attention.OVERDUE_POINTS


def test_the_query_count_is_the_same_for_10_companies_and_2500(people, client_for):
    client, pattern = client_for(people.reviewer), pattern_digest(people)
    paths = (DESK, f"{DESK}&search=inv&sort=-change&page=2", "/desk/state/?year=2026", "/")

    def query_counts():
        counts = []
        for path in (paths[0], *paths):
            with CaptureQueriesContext(connection) as queries:
                assert client.get(path).status_code == 200
            counts.append(len(queries))
        return counts[1:]

    fill_desk(people, pattern, 9)
    few = query_counts()
    fill_desk(people, pattern, 2490, first_code=20_000)
    assert query_counts() == few
    assert "1 to 50 of 2,500" in client.get(DESK).text


def test_search_sort_and_filter(people, filing, new_company):
    make_submitted(new_company("apex 100% Fire"), people.signer, cells=no_exposure_cells())
    new_company("Zenith")
    assert names(people, search="FIRE apex") == names(people, search="%") == ["apex 100% Fire"]
    assert names(people, search="99901") == ["Example Mutual"]
    assert names(people, show="not_filed") == ["Zenith"]
    assert names(people, sort="company") == ["apex 100% Fire", "Example Mutual", "Zenith"]
    assert names(people, sort="-rcat") == ["Example Mutual", "apex 100% Fire", "Zenith"]
    assert names(people, sort="rcat") == ["apex 100% Fire", "Example Mutual", "Zenith"]
    assert names(people, sort="-exemptions")[0] == "apex 100% Fire"
    for key in SORTS:
        assert len(names(people, sort=f"-{key}")) == 3


@pytest.mark.parametrize(
    "query", ["sort=cells", "show=draft", "reviewer=x", "search=" + "x" * 101, "page=-"]
)
def test_a_filter_that_cannot_be_read_is_left_off(people, client_for, query):
    assert "Example Mutual" in client_for(people.reviewer).get(f"{DESK}&{query}").text


@pytest.mark.parametrize("query", ["year=2016", "year=x", "state=OH"])
def test_another_state_or_an_unknown_year_is_not_found(people, client_for, query):
    assert client_for(people.reviewer).get(f"/desk/?{query}").status_code == 404


def test_assigning_filters_and_lapses_when_the_reviewer_leaves(people, new_company, client_for):
    colleague, zenith = make_person("colleague", state=people.state), new_company("Zenith")
    form = {"company": [people.company.pk, zenith.pk], "reviewer": people.reviewer.pk}
    answer = client_for(people.reviewer).post("/desk/assign/?year=2026&sort=rcat", form)
    assert answer.url == "/desk/?year=2026&sort=rcat"
    assign(people.reviewer, people.state, 2026, [zenith.pk], colleague)
    assign(people.reviewer, people.state, 2025, [people.company.pk], colleague)
    assert names(people, reviewer="me") == ["Example Mutual"]
    assert names(people, reviewer=str(colleague.pk)) == ["Zenith"]
    assert names(people, reviewer="nobody") == []
    assert names(people, sort="reviewer") == ["Zenith", "Example Mutual"]
    ReviewerRole.objects.filter(user=colleague).delete()
    assert names(people, reviewer="nobody") == ["Zenith"]
    assign(people.reviewer, people.state, 2026, [people.company.pk], None)
    assert names(people, reviewer="me") == []


def test_assignments_that_make_no_sense_are_refused(people, client_for):
    ours, insider = [people.company.pk], make_person("insider", state=people.state)
    CompanyRole.objects.create(user=insider, company=people.company, role="preparer")
    for companies, reviewer, message in (
        (ours, people.other_reviewer, "not a reviewer for Connecticut"),
        (ours, insider, "holds a role at Example Mutual"),
        ([*ours, people.other_company.pk], people.reviewer, "not on the desk"),
    ):
        with pytest.raises(InputError, match=message):
            assign(people.reviewer, people.state, 2026, companies, reviewer)
    with pytest.raises(PermissionDenied):
        assign(people.other_reviewer, people.state, 2026, ours, people.reviewer)
    client = client_for(people.reviewer)
    for form in ({}, {"company": "x"}, {"company": "9" * 30}, {"company": ours, "reviewer": "x"}):
        assert 'class="notice error"' in client.post("/desk/assign/", form, follow=True).text
    assert not Assignment.objects.exists()


def test_exports_hold_the_selected_rows(people, new_company, client_for):
    company = new_company("=Formula Mutual")
    for year in (2025, 2026):
        make_submitted(company, people.signer, year)
    client = client_for(people.reviewer)
    text = (
        client.get(reverse("review:desk_csv"), {"show": "waiting"}).getvalue().decode("utf-8-sig")
    )
    (row,) = csv.DictReader(io.StringIO(text))
    assert (row["Rcat"], row["Last year's Rcat"]) == (str(RCAT_2026), str(RCAT_2025))
    assert (row["Company"], row["Change"]) == ("'=Formula Mutual", "0.0284")
    book = io.BytesIO(client.get(reverse("review:desk_xlsx")).getvalue())
    sheet = CalamineWorkbook.from_filelike(book).get_sheet_by_index(0).to_python()
    assert [(line[1], line[4], line[7]) for line in sheet[1:]] == [
        ("=Formula Mutual", "Waiting", RCAT_2026),
        ("Example Mutual", "Not filed", ""),
    ]


def test_home_lists_what_waits_in_this_year_and_earlier_ones(people, filing, client_for):
    make_submitted(people.company, people.signer, 2025)
    home = client_for(people.reviewer).get("/").text
    assert filing.get_absolute_url() in home and "1 filing for 2025 is waiting" in home
    assert "Example Mutual" not in client_for(people.other_reviewer).get("/").text
    assert "Open the desk" not in client_for(people.signer).get("/").text

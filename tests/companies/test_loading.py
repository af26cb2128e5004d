import pytest

from companies import loading, log
from companies.models import Company, Group
from core.errors import Refused
from rbccalc.errors import InputError
from rbccalc.tabular.writers import Sheet, write_sheets

HEADER = "NAIC code,Company name,State,FEIN,Group code,Group name,Lead state\n"
LIST = HEADER + (
    "99901,Example Mutual,NY,,0042,,\n"
    "99902,Sample Casualty,Ohio,,,,\n"
    "123,Société Exemple,pr,61234567,42,Example Group,Connecticut\n"
)


def load(content, actor):
    return loading.load(content, "list", loading.plan_load(content, "list").fingerprint, actor)


def test_a_preview_says_what_would_change_and_changes_nothing(people):
    plan = loading.plan_load(LIST.encode(), "list.csv")

    assert (plan.added, plan.changed, plan.unchanged, len(plan.groups)) == (1, 1, 1, 1)
    assert plan.companies[0].notes == [
        "State of domicile from Connecticut to New York",
        "Group from none to Example Group (42)",
    ]
    assert (Company.objects.count(), Group.objects.count()) == (2, 0)


@pytest.mark.parametrize(
    "content",
    [
        LIST.encode(),
        LIST.replace(",", ";").encode("cp1252"),
        write_sheets(
            [
                Sheet(
                    "List",
                    HEADER.strip().split(","),
                    [
                        [99901, "Example Mutual", "NY", None, 42, None, None],
                        [123, "Société Exemple", "PR", 61234567, 42, "Example Group", "CT"],
                    ],
                )
            ]
        ),
    ],
    ids=["csv", "windows", "xlsx"],
)
def test_loading_restores_dropped_zeros_and_logs_a_move(people, content):
    load(content, people.admin)

    added = Company.objects.get(code="00123")
    assert (added.name, added.state.code, added.fein) == ("Société Exemple", "PR", "06-1234567")
    assert (added.group.lead_state.code, added.group.companies.count()) == ("CT", 2)
    assert "Moved Example Mutual (99901) from Connecticut to New York" in map(
        log.sentence, log.entries()
    )


def test_the_downloaded_list_loads_back_unchanged(people):
    load((LIST + "99904,=1+1,CT,,,,\n").encode(), people.admin)
    exported = loading.companies_csv()

    plan = loading.plan_load(exported, "companies.csv")

    assert b",=1+1" not in exported
    assert (plan.companies, plan.groups, plan.unchanged) == ([], [], 4)


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("", "no companies|no rows"),
        ("123456,A,CT,,,,", "row 2.*not a company code"),
        ("1,,CT,,,,", "row 2.*Company name"),
        ("1,A,Ontario,,,,", "not a state"),
        ("1,A,CT,12-345678,,,", "not a FEIN"),
        ("1,A,CT,,,,\n00001,B,CT,,,,", "also in row 2"),
        ("1,A,CT,,7,G,", "needs a Group name and a Lead state"),
        ("1,A,CT,,,G,CT", "needs its Group code"),
        ("1,A,CT,,7,G,CT\n2,B,CT,,7,G,OH", "row 3.*earlier row"),
        (f"1,{'A' * 201},CT,,,,", "1 to 200"),
    ],
)
def test_a_bad_row_is_named(db, rows, cause):
    with pytest.raises(InputError, match=cause):
        loading.plan_load((HEADER + rows).encode(), "list.csv")


def test_a_preview_that_has_gone_stale_is_not_loaded(people):
    plan = loading.plan_load(LIST.encode(), "list.csv")
    Company.objects.filter(code="99902").update(name="Renamed since")

    with pytest.raises(Refused):
        loading.load(LIST.encode(), "list.csv", plan.fingerprint, people.admin)
    assert Company.objects.count() == 2

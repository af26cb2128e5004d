from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from filings.capital.worksheets import use_factor_set
from rbccalc.formula.capital import cells as at
from studies.underwriting.samples import make_demo_runs
from tests.support.cells import complete_cells
from tests.support.filings import make_draft, submit_draft
from tests.support.studies import report_text, start_study

LIST = b"""company,name,line,reserves,premium,year,r0,r1,r2,r3,rcat,expense ratio,total adjusted capital,combined ratio
1,Thin Haulers,CA,1000000,,2017,0,0,0,0,0,0.28,130000,1
2,Stout Haulers,CA,1000000,,2017,0,0,0,0,0,0.28,900000,1
3,Unfinished,CA,1000000,,2017,,0,0,0,0,0.28,900000,1
"""  # noqa: E501


def worksheet(company, signer):
    cells = dict.fromkeys((at.R0, at.R1, at.R2, at.R3, at.R5_TYPED), 0)
    cells |= {at.RESERVE.lines[2].amount: 1_000_000, at.ADJUSTED_CAPITAL: 90_000_000}
    filing = make_draft(company, signer, cells=complete_cells(2026) | cells)
    use_factor_set(filing, signer, "scenario-1")
    return filing


def test_an_uploaded_list_names_the_company_whose_level_changes(people, client_for):
    client = client_for(people.reviewer)
    run = start_study(client, "impact", uploads=SimpleUploadedFile("list.csv", LIST))
    # R4 goes from 1.230 x 0.911 - 1 to 1.256 x 0.911 - 1 of reserves, and ACL is half of it.
    assert list(map(Decimal, run.result["total"]["totals"]["acl"])) == [120_530, 144_216]
    summary = client.get(run.get_absolute_url()).text
    for expected in ("Thin Haulers", "215.7%", "180.2%", "Company action level", "+19.7%"):
        assert expected in summary
    assert "Stout Haulers" not in summary
    assert "Not known: R0." in summary
    assert "+15% to +25%" in report_text(client, run)


def test_a_state_sees_only_its_own_submitted_worksheets(people, client_for):
    client = client_for(people.reviewer)
    filing = worksheet(people.company, people.signer)
    submit_draft(worksheet(people.other_company, people.other_signer), people.other_signer)
    assert "no 2026 capital worksheet" in start_study(client, "impact", year=2026).job.error
    own = start_study(client_for(people.signer), "impact", year=2026)
    assert own.result["versions"] == [["99901", "Example Mutual", "Draft"]]
    submit_draft(filing, people.signer)
    run = start_study(client, "impact", year=2026)
    assert run.result["versions"] == [["99901", "Example Mutual", "Version 1"]]
    assert list(map(Decimal, run.result["total"]["totals"]["r4"])) == [120_530, 144_216]
    assert "Sample Casualty" not in report_text(client, run)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"others": ["in-force-2016"]}, "the set measured from"),
        ({"source": "upload"}, "Choose your"),
    ],
)
def test_refusals(people, client_for, change, cause):
    client, url = client_for(people.reviewer), reverse("studies:start", args=["impact"])
    assert cause in client.post(url, client.get(url).context["form"].untouched_data() | change).text


def test_the_demo_runs_finish(people):
    runs = make_demo_runs(people.reviewer)
    for run in runs:
        run.refresh_from_db()
    assert all(run.is_done for run in runs)
    outcomes = [company["outcomes"] for company in runs[1].result["companies"]]
    assert any(each[0]["level"] != each[-1]["level"] for each in outcomes)

"""The mortality studies, through their pages."""

import html
import io
import re
import sys

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from openpyxl import load_workbook

from rbccalc.mortality import Assumptions, Run, StandardBlock, run_model
from rbccalc.mortality.assumptions import PARAMETERS
from studies import models
from studies.mortality.samples import make_sample_runs
from tests.support.mortality import HEADER, needs_studies, xtbml
from tests.support.studies import report_text, start_study

QUICK = {"block": "group", "size": "small", "scenarios": "300"}


@pytest.fixture
def client(people, client_for):
    return client_for(people.preparer)


def in_force(row="male,,group,50,,100000,10000,"):
    return SimpleUploadedFile("block.csv", (HEADER + row).encode())


def flat_table():
    return SimpleUploadedFile("flat.xml", xtbml({20: 0.01, 90: 0.01}, name="Flat &lt;b&gt;"))


def submit(client, url, **fields):
    return client.post(url, client.get(url).context["form"].untouched_data() | fields)


def newest():
    return models.Run.objects.latest("created")


@needs_studies
def test_a_run_on_the_site_is_the_engines_and_is_private(client, client_for, people):
    run = start_study(client, "mortality", **QUICK, load="2.5%", risks=["level", "trend"])
    given = Assumptions(scenarios=300, load=0.025)
    direct = run_model(Run(StandardBlock("group", "small"), given, frozenset({"level", "trend"})))
    assert (run.result["factor"], run.job.queue) == (direct.factor, "long")
    text = report_text(client, run)
    assert f"{direct.factor:.3f}" in text
    assert "Reserve mortality load = 2.5%. No volatility risk" in text
    assert all(title in text for title in ("Loss distribution", "Attribution by risk"))
    book = load_workbook(
        io.BytesIO(client.get(reverse("studies:workbook", args=[run.pk])).getvalue())
    )
    assert pytest.approx(direct.factor) in [
        c for sheet in book for row in sheet.values for c in row
    ]
    workings = run.file_url("best-estimate.csv")
    assert client.get(workings).status_code == 200
    for outsider in (people.other_signer, people.reviewer):
        for url in (run.get_absolute_url(), workings):
            assert client_for(outsider).get(url).status_code == 404


@needs_studies
def test_own_files_are_used_and_kept_when_the_settings_change(client):
    files = {"in_force": in_force(), "table_1": flat_table(), "table_1_use": "group.male"}
    run = start_study(client, "mortality", block="own", years_since_study="0", **files)
    assert run.result["nar"] == pytest.approx(10**9 * (1 - 0.01 / 2))
    assert "Flat &lt;b&gt;" in report_text(client, run)
    again = reverse("studies:start", args=["mortality"]) + f"?earlier={run.pk}"
    assert submit(client, again, retention="50,000").status_code == 302
    assert newest().result["nar"] == pytest.approx(run.result["nar"] / 2)


@needs_studies
@pytest.mark.parametrize(
    ("fields", "message"),
    [
        (lambda: {"years": "30", "scenarios": "1,000,000"}, "the limit is 50,000,000,000"),
        (lambda: {"years": "0"}, "outside the range 1 to 30"),
        (lambda: {"pandemic_chances": "1%"}, "one chance for each"),
        (lambda: {"risks": []}, "at least one risk"),
        (lambda: {"block": "own"}, "Choose your in-force file"),
        (lambda: {"in_force": in_force()}, "To run your file"),
        (lambda: {"block": "own", "in_force": in_force("male,,term,50,,1,1,")}, "row 2"),
        (lambda: {"table_1": flat_table()}, "what this table is used for"),
        (lambda: {"table_1_use": "group"}, "Choose the file"),
        (lambda: {"table_1": flat_table(), "table_1_use": "lapse"}, "flat.xml cannot be used"),
    ],
)
def test_a_bad_run_is_refused_before_it_starts(client, fields, message):
    response = submit(client, reverse("studies:start", args=["mortality"]), **fields())
    assert message in response.text
    assert not models.Run.objects.exists()


@needs_studies
@pytest.mark.parametrize("kind", ["mortality", "mortality-exhibits"])
def test_the_form_offers_every_assumption(client, kind):
    text = client.get(reverse("studies:start", args=[kind])).text
    missing = [name for name in PARAMETERS if f'name="{name}"' not in text]
    assert missing == ([] if kind == "mortality" else ["years"])


@needs_studies
def test_the_exhibits_link_each_factor_to_a_run_that_explains_it(client):
    run = start_study(client, "mortality-exhibits", scenarios="200", tax="30%")
    text = report_text(client, run)
    assert [table["number"] for table in run.result["sensitivities"]] == list(range(1, 15))
    assert "14. Chance of a sustained event" in text
    for block in run.result["attribution"]:
        assert sum(r["contribution"] for r in block["risks"]) == pytest.approx(block["factor"])
    link = re.search(r'href="([^"]*block=group&amp;size=medium&amp;years=3[^"]*)"', text)[1]
    assert submit(client, html.unescape(link)).status_code == 302
    (row,) = (r for r in run.result["factors"] if (r["size"], r["years"]) == ("medium", 3))
    assert newest().result["factor"] == row["factor"]


def test_the_worksheet_needs_no_extra_and_the_model_says_what_to_install(client, monkeypatch):
    monkeypatch.setitem(sys.modules, "numba", None)
    run = start_study(client, "c2-worksheet", term="$1,000,000,000", longevity="0")
    text = report_text(client, run)
    assert all(total in text for total in ("$1,845,000", "$1,900,000", "$2,000,000"))
    assert "Check them against" in text
    assert "pip install" in client.get(reverse("studies:start", args=["mortality"])).text


def test_an_empty_worksheet_is_refused(client):
    response = submit(client, reverse("studies:start", args=["c2-worksheet"]))
    assert "at least one category" in response.text


@needs_studies
def test_the_samples_finish(people):
    make_sample_runs(people.reviewer)
    runs = models.Run.objects.filter(state=people.state)
    assert sorted(run.kind for run in runs if run.is_done) == ["c2-worksheet", "mortality"]

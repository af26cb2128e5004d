import json
from datetime import timedelta

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from django.utils import timezone

from filings import lifecycle
from filings.editing import save_cells
from filings.origins import CARRIED, Source, origins_from_json
from filings.transfer.importing import forget_old_previews
from filings.transfer.models import Import
from rbccalc.formula.charges import compute_totals
from tests.support.cells import RCAT_2026, complete_cells
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.workbooks import cell_at, opened


@pytest.fixture
def preparer(client_for, people):
    return client_for(people.preparer)


@pytest.fixture
def draft(people):
    return make_draft(people.company, people.preparer)


def document(cells, year=2026, **company):
    return json.dumps(
        {"year": year, "company": company or {"code": "99901"}, "cells": cells}
    ).encode()


def upload(client, filing, content, name="losses.json"):
    url = reverse("transfer:upload", args=[filing.pk])
    return client.post(url, {"file": SimpleUploadedFile(name, content)}, follow=True)


def apply(client, preview, query="", **more):
    data = {"seal": preview.context["plan"].seal, **more}
    return client.post(preview.request["PATH_INFO"] + query, data, follow=True)


def undo(client, preview):
    return client.post(preview.request["PATH_INFO"] + "undo/", follow=True)


def download(client, filing, suffix, query=""):
    return client.get(reverse("transfer:export", args=[filing.pk, suffix]) + query).getvalue()


def cells_of(filing):
    filing.refresh_from_db()
    return filing.cells


@pytest.mark.parametrize("suffix", ["xlsx", "csv", "json"])
def test_export_then_import_changes_nothing(preparer, people, suffix):
    cells = {"SUPPORT.storm.no_exposure": "X", "PR002.2": "=1+1", "CAPITAL.9.1": "103.4%"}
    filing = make_draft(people.company, people.preparer, cells=cells | {"PR027A.2.2": -5})
    preview = upload(preparer, filing, download(preparer, filing, suffix))
    assert "Nothing would change" in preview.text
    assert preview.context["incoming"].notes == preview.context["incoming"].mismatches == []


def test_an_import_is_previewed_applied_logged_and_undone(preparer, draft):
    cells = {"PR027A.2.2": "31m", "PR002.4": None, "PR002.3": "<b>None.</b>"}
    preview = upload(preparer, draft, document(cells))
    # Earthquake becomes 31,180,000: the root of 31.18² + 40.36² + 12.09² million.
    for shown in ("30,000,000", "31,000,000", "51,825,960", "52,414,598", "&lt;b&gt;None."):
        assert shown in preview.text
    assert cells_of(draft) == complete_cells()

    assert "3 cells were changed" in apply(preparer, preview).text
    expected = complete_cells() | {"PR027A.2.2": 31_000_000, "PR002.3": "<b>None.</b>"}
    del expected["PR002.4"]
    assert cells_of(draft) == expected
    assert (
        "Imported from losses.json"
        in preparer.get(reverse("filings:history", args=[draft.pk])).text
    )

    assert "3 cells put back" in undo(preparer, preview).text
    assert cells_of(draft) == complete_cells()


def test_second_clicks_do_nothing_more(preparer, draft):
    preview = upload(preparer, draft, document({"PR027A.2.2": 1}))
    answers = [step(preparer, preview).status_code for step in (apply, apply, undo, undo, apply)]
    assert answers == [200, 200, 200, 200, 409]
    assert (cells_of(draft), draft.revision) == (complete_cells(), 3)


def test_nothing_is_applied_if_a_cell_changed_after_the_preview(preparer, people, draft):
    preview = upload(preparer, draft, document({"PR027A.2.2": 1, "PR027A.1.2": 1}))
    save_cells(draft, people.signer, {"PR027A.2.2": 777})
    refused = apply(preparer, preview)
    assert (refused.status_code, cells_of(draft)) == (409, complete_cells() | {"PR027A.2.2": 777})
    assert "777" in refused.text
    save_cells(draft, people.signer, {"PR027B.1.1": 2})
    apply(preparer, refused)
    assert (cells_of(draft)["PR027A.2.2"], draft.cells["PR027B.1.1"]) == (1, 2)


def test_undo_keeps_later_edits_and_restores_origins(preparer, people, draft):
    source = Source("model", "A model run")
    save_cells(draft, people.preparer, {"PR027A.1.2": 9}, source=source)
    preview = upload(preparer, draft, document({"PR027A.2.2": 1, "PR027A.1.2": 1}))
    apply(preparer, preview)
    save_cells(draft, people.signer, {"PR027A.2.2": 777})
    assert "left as they are: PR027A.2.2" in undo(preparer, preview).text
    assert cells_of(draft) == complete_cells() | {"PR027A.2.2": 777, "PR027A.1.2": 9}
    assert origins_from_json(draft.origins)["PR027A.1.2"].source == source


def test_the_rest_is_emptied_only_if_that_was_previewed(preparer, draft):
    preview = upload(preparer, draft, document({"PR027A.2.2": 1}))
    assert apply(preparer, preview, "?rest=empty").status_code == 409
    emptying = preparer.get(preview.request["PATH_INFO"] + "?rest=empty")
    apply(preparer, emptying, "?rest=empty")
    assert cells_of(draft) == {"PR027A.2.2": 1}


@pytest.mark.parametrize("company", [{"code": "99902"}, {"name": "Sample Casualty"}])
def test_another_companys_file_says_so_and_needs_confirming(preparer, draft, company):
    preview = upload(preparer, draft, document({"PR027A.2.2": 1}, **company))
    assert "for another company" in preview.text
    assert (apply(preparer, preview).status_code, cells_of(draft)) == (422, complete_cells())
    apply(preparer, preview, accept_mismatch="on")
    assert cells_of(draft)["PR027A.2.2"] == 1


def test_another_years_file_is_matched_by_meaning(preparer, draft):
    cells = {"PR027B.5.5": "Y", "PR002.7.date": "2024-02-01"}
    preview = upload(preparer, draft, document(cells, year=2023))
    assert "for another year: 2023, not 2026" in preview.text
    assert "left out: PR002.7.date" in preview.text
    apply(preparer, preview, accept_mismatch="on")
    assert cells_of(draft) == complete_cells() | {"PR027B.6.5": "Y"}


@pytest.mark.parametrize(
    ("content", "causes"),
    [
        (
            document({"PR027A.1.1": 1, "PR027A.2.2": "x", "PR9.1": 1}),
            ["PR027A.2.2", "no cell PR9.1"],
        ),
        (b"x" * (6 * 2**20), ["more than 5 MB"]),
        (b"", ["is empty"]),
    ],
    ids=["values", "large", "empty"],
)
def test_an_unreadable_file_lists_its_problems_and_keeps_nothing(preparer, draft, content, causes):
    response = upload(preparer, draft, content)
    assert response.status_code == 422
    assert all(cause in response.text for cause in causes)
    assert not Import.objects.exists()


def test_a_submitted_filing_takes_no_import_and_no_undo(preparer, people, draft):
    applied, pending = (
        upload(preparer, draft, document({at: "New."})) for at in ("PR002.4", "PR002.5")
    )
    apply(preparer, applied)
    submit_draft(draft, people.signer)
    refusals = (
        apply(preparer, pending),
        undo(preparer, applied),
        upload(preparer, draft, document({})),
    )
    assert [response.status_code for response in refusals] == [409] * 3
    assert cells_of(draft) == complete_cells() | {"PR002.4": "New."}


def test_a_reviewer_exports_the_version_and_sees_no_import(client_for, preparer, people):
    filing = make_submitted(people.company, people.signer)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Look again.")
    apply(preparer, upload(preparer, filing, document({"PR002.4": "Private."})))
    reviewer = client_for(people.reviewer)
    assert json.loads(download(reviewer, filing, "json"))["cells"] == complete_cells()
    assert download(preparer, filing, "json", "?version=1") == download(reviewer, filing, "json")
    assert "losses.json" not in reviewer.get(reverse("transfer:files", args=[filing.pk])).text


def test_only_previews_are_forgotten_and_only_after_a_day(preparer, draft):
    apply(preparer, upload(preparer, draft, document({"PR027A.2.2": 1}), "applied"))
    upload(preparer, draft, document({}), "old")
    Import.objects.update(at=timezone.now() - timedelta(hours=25))
    upload(preparer, draft, document({}), "new")
    forget_old_previews()
    assert {each.name for each in Import.objects.all()} == {"applied", "new"}


def from_last_year(client, filing):
    return client.post(reverse("transfer:last_year", args=[filing.pk]), follow=True)


def test_last_years_words_carry_over_marked_and_its_figures_do_not(preparer, people):
    make_submitted(people.company, people.signer, 2023)
    filing = make_draft(people.company, people.preparer, 2024, {"PR002.2": "Already written."})
    assert "Start from last year" in preparer.get(filing.get_absolute_url()).text
    preview = from_last_year(preparer, filing)
    apply(preparer, preview)
    carried = {at: complete_cells(2023)[at] for at in ("PR002.4", "PR002.5", "PR002.6")} | {
        "SUPPORT.earthquake.models": "RMS",
        "SUPPORT.hurricane.models": "RMS",
        "PR027A.5.5": "N",
        # Line 5 in 2023.
        "PR027B.6.5": "N",
    }
    assert cells_of(filing) == carried | {"PR002.2": "Already written."}
    kinds = {at: origin.source.kind for at, origin in origins_from_json(filing.origins).items()}
    assert kinds == dict.fromkeys(carried, CARRIED)
    assert "Start from last year" not in preparer.get(filing.get_absolute_url()).text
    page = preparer.get(reverse("filings:page", args=[filing.pk, "PR027B"])).text
    assert "Carried over" in page
    assert "61,000,000" in page

    undo(preparer, preview)
    assert cells_of(filing) == {"PR002.2": "Already written."}
    assert origins_from_json(filing.origins) == {}


def test_exemptions_carry_over_from_a_draft_but_not_what_held_for_one_year(preparer, people):
    lasting = {"PR027INT.12": "X", "PR027INTA.1": "Two layers."}
    passing = {"PR027INTA.2": "Y", "PR027INTA.2a": "A new layer.", "PR027INTA.3": "2025-07-01"}
    passing |= {"SUPPORT.surplus": 5, "CAPFACTORS.set": "A set", "CAPITAL.9.1": "0.9"}
    make_draft(people.company, people.preparer, 2025, lasting | passing)
    filing = make_draft(people.company, people.preparer, cells={})
    apply(preparer, from_last_year(preparer, filing))
    assert cells_of(filing) == lasting


def test_without_last_years_filing_there_is_nothing_to_start_from(preparer, people, draft):
    make_draft(people.other_company, people.other_signer, 2025)
    assert from_last_year(preparer, draft).status_code == 409


def test_a_versions_workbook_keeps_its_figures_when_the_rules_are_corrected(
    people, preparer, monkeypatch
):
    filing = make_submitted(people.company, people.signer)

    def rcat(**options):
        data = preparer.get(reverse("transfer:export", args=[filing.pk, "xlsx"])).getvalue()
        return cell_at(opened(data, **options), "PR027.5.1").value

    def corrected(result):
        compute_totals(result)
        result.values["PR027.5.1"] += 1

    assert rcat().startswith("=")
    monkeypatch.setattr("rbccalc.formula.computing.compute_totals", corrected)
    assert rcat(data_only=True) == rcat() == RCAT_2026


def test_a_version_does_not_say_that_last_year_has_a_draft(people, preparer, client_for):
    make_draft(people.company, people.preparer, 2025)
    filing = make_draft(people.company, people.preparer, cells=complete_cells() | {"PR002.4": None})
    apply(preparer, from_last_year(preparer, filing))
    submit_draft(filing, people.signer)
    cell = client_for(people.reviewer).get(reverse("filings:cell", args=[filing.pk, "PR002.4"]))
    assert "2025 draft" not in cell.text and "Carried over from 2025" in cell.text

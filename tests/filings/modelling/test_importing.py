import hashlib

import pytest
from django.urls import reverse

from core.jobs import Job
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from filings.modelling.tower.storage import save_tower
from tests.support.filings import make_draft, submit_draft
from tests.support.model_output import ladder, layer, table, tower
from tests.support.modelling import Wizard, as_shown, uploads

MILLION = 1_000_000
OWN_COLUMNS = ladder().replace(b"year,event,loss", b"Trial,Peril id,Amount")
STORMS = table(
    "year,event,loss,category,wind_loss",
    *(f"{n},{n},{n * 100_000},{n % 5 + 1},{n * 80_000}" for n in range(1, 301)),
)


def millions(*amounts):
    return tuple(None if amount is None else amount * MILLION for amount in amounts)


def test_a_gross_table_fills_four_columns_the_basis_and_the_model(wizard):
    wizard.upload(gross=ladder()).answer(model1__model="KCC", basis="oep")
    assert wizard.filing.cells == {}
    assert "11,000,000" in wizard.text
    wizard.fill()
    assert wizard.line(2) == millions(11, 8, 3, 1)
    assert wizard.line(4) == (*millions(19, 14, 5), 1_666_667)
    assert wizard.filing.cells["PR027A.5.5"] == "Y"
    assert wizard.filing.cells["SUPPORT.earthquake.models"] == "KCC"
    assert draft_snapshot(wizard.filing).result.values["PR027A.10.7"] == 8_036_000


def test_a_cell_remembers_its_source_and_overtyping_marks_it(wizard, people, client_for):
    filing = make_draft(people.company, people.preparer, 2023)
    Wizard(wizard.client, filing).upload(gross=ladder()).answer(model1__net_from="tower").fill()
    save_cells(filing, people.preparer, {"PR027A.2.2": 10_500_000, "PR027A.2.3": 500_000})
    submit_draft(filing, people.signer)

    def trace(address):
        url = reverse("filings:cell", args=[filing.pk, address])
        return client_for(people.reviewer).get(url).content.decode()

    assert hashlib.sha256(ladder()).hexdigest() in trace("PR027A.2.1")
    assert "Years simulated" in trace("PR027A.2.1")
    assert "Overridden" not in trace("PR027A.2.1")
    assert "Overridden" in trace("PR027A.2.2")


def test_nothing_is_worked_out_until_the_exclusions_are_confirmed(wizard):
    wizard.upload(gross=ladder()).answer(confirmed=None)
    assert (wizard.step, wizard.seen.status_code) == ("questions", 422)
    assert "Confirm this to go on" in wizard.text


def test_net_equal_to_gross_must_be_chosen(client, filing):
    wizard = Wizard(client, filing).upload(gross=ladder()).answer()
    assert "net_from" in wizard.seen.context["questions"].runs[0].errors
    assert wizard.answer(model1__net_from="tower").fill().line(2) == millions(11, 11, 0, 0)


@pytest.mark.parametrize(
    ("name", "answers", "reason"),
    [
        ("gul_S1_splt.csv", {}, "not ground-up"),
        ("rl_S1_splt.csv", {}, "not ceded"),
        ("a.csv", {"model1__years": "10"}, "more than the 10 given"),
        ("a.csv", {"model1__years": "20"}, "reach none of the return periods"),
        ("a.csv", {"model1__years": "60,000,000"}, "more than the 50,000,000"),
        ("a.csv", {"pool_share": "40"}, "up to 100%"),
    ],
)
def test_answers_that_cannot_be_right_come_back_with_the_reason(wizard, name, answers, reason):
    wizard.upload(gross=(name, ladder())).answer(**answers)
    assert wizard.step == "questions"
    assert reason in wizard.text


def test_amounts_beyond_what_a_cell_holds_are_not_filled(wizard):
    wizard.upload(gross=ladder(10**9)).answer(model1__units="millions").fill()
    assert "Check the units" in wizard.text
    assert wizard.filing.cells == {}


def test_a_curve_must_be_given_its_basis_and_cannot_go_through_the_tower(wizard):
    curve = table("return_period,gross,net", "50,5,4", "100,9,6")
    wizard.upload(gross=curve).answer(model1__net_from="tower")
    assert "A curve has no events" in wizard.text
    assert "basis" in wizard.seen.context["questions"].method.errors
    wizard.answer(model1__net_from="model", basis="aep", model1__units="millions").fill()
    assert (wizard.line(2), wizard.line(3)) == (millions(9, 6, 3, None), (None,) * 4)


def test_cells_without_an_answer_keep_what_was_typed_and_lose_an_earlier_imports(wizard, people):
    wizard.upload(gross=ladder()).answer().fill()
    save_cells(wizard.filing, people.preparer, {"PR027A.3.4": 77})
    wizard.upload(gross=ladder(), net=ladder(500_000)).answer().fill()
    assert wizard.line(2) == (11 * MILLION, 5_500_000, 5_500_000, None)
    assert wizard.line(3)[3] == 77
    assert {"PR027A.2.4", "PR027A.3.4"}.isdisjoint(draft_snapshot(wizard.filing).origins)


def test_oasis_files_in_each_others_places_are_put_right(wizard):
    wizard.upload(gross=("ri_S1.csv", ladder(500_000)), net=("il_S1.csv", ladder()))
    assert wizard.answer().fill().line(2)[:2] == (11 * MILLION, 5_500_000)


def test_only_the_pages_peril_is_ticked_in_a_file_of_several(wizard):
    rows = table("year,event,loss,peril", "1,1,70,Earthquake", "1,2,900,Hurricane")
    assert wizard.upload(gross=rows).answer(model1__years="100").fill().line(2)[0] == 70


def test_a_blend_with_a_pool_share(wizard):
    wizard.upload(gross=ladder()).add_model(gross=ladder(2 * MILLION))
    models = {"model1__model": "RMS", "model2__model": "AIR", "model2__years": "1000"}
    wizard.answer(**models, model1__weight="75%", model2__weight="20%", pool_share="40%")
    assert "add up to 95%" in wizard.text
    wizard.answer(model2__weight="25%").fill()
    # Gross 11m and 22m, net 8m and 17m: three quarters of one and a quarter of the other, at 40%.
    assert wizard.line(2)[:3] == (5_500_000, 4_100_000, 1_400_000)
    assert wizard.filing.cells["SUPPORT.earthquake.models"] == "AIR, RMS"
    assert "75% RMS" in wizard.text


def test_a_mapping_is_remembered_for_the_company_and_no_other(wizard, people, client_for):
    wizard.upload(gross=OWN_COLUMNS)
    assert wizard.step == "mapping"
    wizard.post(wizard.here, as_shown(wizard.seen.context["form"], year="Trial", gross="Trial"))
    assert "A column is chosen twice" in wizard.text
    wizard.post(wizard.here, {"year": "Trial", "gross": "Amount"})
    assert wizard.answer().fill().line(2)[0] == 11 * MILLION

    halved = OWN_COLUMNS.replace(b"000000\n", b"00000\n")
    assert wizard.upload(gross=OWN_COLUMNS, net=halved).answer().fill().line(2)[1] == 1_100_000
    theirs = make_draft(people.other_company, people.other_signer, cells={})
    assert (
        Wizard(client_for(people.other_signer), theirs).upload(gross=OWN_COLUMNS).step == "mapping"
    )


def test_an_unreadable_file_is_explained_and_can_be_replaced(wizard):
    wizard.upload(gross=ladder() + b"21,21,lots\n")
    assert wizard.step == "unreadable"
    assert "row 22, column loss" in wizard.text
    wizard.post(f"{wizard.here}files/?replace=1", uploads({"gross": ladder()}))
    assert wizard.answer().fill().line(2)[0] == 11 * MILLION


def test_an_upload_over_the_limit_is_refused_before_it_is_stored(wizard, monkeypatch):
    monkeypatch.setattr("filings.modelling.wizard.forms.LARGE_FILE_BYTES", 10)
    assert "which is the limit" in wizard.upload(gross=ladder()).text
    assert not wizard.filing.loss_imports.exists()


def test_a_job_shows_progress_and_can_be_cancelled_and_run_again(wizard, monkeypatch):
    with monkeypatch.context() as no_worker:
        no_worker.setattr("core.jobs._enqueue", lambda job: None)
        wizard.upload(gross=ladder())
    assert "<progress" in wizard.text
    url = wizard.here
    assert "Try again" in wizard.post(f"{url}cancel/", {}).text
    assert wizard.post(f"{url}retry/", {}).step == "questions"


def test_an_entry_made_since_the_preview_is_not_overwritten(wizard, people):
    wizard.upload(gross=ladder()).answer()
    save_cells(wizard.filing, people.signer, {"PR027A.2.2": 5})
    assert "Someone changed PR027A.2.2" in wizard.fill().text
    assert wizard.filing.cells == {"PR027A.2.2": 5}
    assert "was 5" in wizard.text
    assert wizard.fill().line(2)[1] == 8 * MILLION


def test_a_preview_through_a_tower_that_has_since_changed_is_not_filled(wizard, people):
    wizard.upload(gross=ladder()).answer()
    save_tower(wizard.filing, people.signer, tower(layer("10m", "5m")))
    assert "The tower has changed" in wizard.fill().text
    assert wizard.filing.cells == {}
    assert wizard.post(wizard.here, {"again": ""}).fill().line(2) == millions(11, 10, 1, 0)


def test_a_second_click_fills_nothing_more(wizard, people):
    preview = wizard.upload(gross=ladder()).answer().seen
    wizard.fill()
    save_cells(wizard.filing, people.preparer, {"PR027A.2.2": 5})
    wizard.seen = preview
    assert "already been filled" in wizard.fill().text
    assert wizard.line(2)[1] == 5


def test_a_submitted_filing_takes_no_import(client, people):
    filing = make_draft(people.company, people.preparer)
    wizard = Wizard(client, filing).upload(gross=ladder()).answer(model1__net_from="tower")
    before = dict(filing.cells)
    submit_draft(filing, people.signer)
    assert "has been submitted" in wizard.fill().text
    assert filing.cells == before


def test_another_filings_import_is_not_found(wizard, people, client_for):
    theirs = make_draft(people.other_company, people.other_signer, cells={})
    ours = wizard.upload(gross=ladder()).seen.context["loss_import"]
    url = reverse("modelling:import", args=[theirs.pk, ours.pk])
    assert client_for(people.other_signer).get(url).status_code == 404


def test_discarding_leaves_nothing(wizard):
    wizard.upload(gross=ladder()).answer().post(wizard.here, {"discard": ""})
    assert (wizard.step, wizard.filing.loss_imports.count(), wizard.filing.cells) == (
        "start",
        0,
        {},
    )
    assert not Job.objects.filter(status="queued").exists()


def test_one_hurricane_table_fills_the_frequency_pages_too(wizard):
    wizard = Wizard(wizard.client, wizard.filing, "PR027B").upload(gross=STORMS).answer().fill()
    base, ten, fifty = (wizard.line(2, page) for page in ("PR027B", "PR027BIII", "PR027BIV"))
    assert base[0] == 29_100_000 <= ten[0] < fifty[0]
    assert fifty[0] == fifty[1] + fifty[2]
    details = dict(draft_snapshot(wizard.filing).origins["PR027BIV.2.1"].source.details)
    assert details["Frequency"] == "+50% for wind losses of category 3 and above"
    assert details["Random seed"] == "1"


def test_the_frequency_pages_can_follow_later_from_the_same_events(wizard):
    base = Wizard(wizard.client, wizard.filing, "PR027C").upload(gross=STORMS)
    base.answer(frequency=None).fill()
    assert "PR027CIV.2.1" not in base.filing.cells
    later = Wizard(wizard.client, wizard.filing, "PR027CIII")
    later.post(later.start_url, {"reuse": "base"}).fill()
    assert later.line(2, "PR027CIV")[0] > later.line(2, "PR027C")[0] == 29_100_000


def test_without_categories_the_base_page_fills_and_the_lack_is_named(wizard):
    wizard = Wizard(wizard.client, wizard.filing, "PR027B").upload(gross=ladder()).answer()
    assert "PR027BIII and PR027BIV cannot be worked out. gross.csv has no category" in wizard.text
    assert wizard.fill().line(5, "PR027B")[0] == 20 * MILLION
    assert wizard.line(2, "PR027BIII") == (None,) * 4


@pytest.mark.parametrize(("page", "answers"), [("PR027BI", {}), ("PR027BIV", {"frequency": False})])
def test_a_climate_run_fills_its_own_page_on_the_base_pages_basis(wizard, people, page, answers):
    save_cells(wizard.filing, people.preparer, {"PR027B.6.5": "Y"})
    wizard = Wizard(wizard.client, wizard.filing, page).upload(gross=ladder())
    assert "a climate page must match it" in wizard.answer(basis="aep", **answers).text
    assert wizard.answer(basis="oep").fill().line(2, page) == millions(11, 8, 3, None)
    assert {address.partition(".")[0] for address in wizard.filing.cells} == {"PR027B", page}

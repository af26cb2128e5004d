import re

import pytest
from django.urls import reverse

from filings import lifecycle
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from filings.modelling.drafts import draft_for
from filings.modelling.samples import fill_from_samples, sample_tower
from filings.modelling.tower.diagram import draw, drawings, packet_section
from filings.modelling.tower.storage import carried_from, current_tower, save_tower, tower_in
from tests.support.cells import ATTESTATION, no_exposure_cells
from tests.support.filings import make_draft, submit_draft
from tests.support.model_output import ladder, layer, table, tower
from tests.support.modelling import ONE_LAYER, Wizard, as_shown, uploads


def url(name, filing, *arguments):
    return reverse(f"modelling:{name}", args=[filing.pk, *arguments])


def press(client, page, at=None, **changes):
    shown = page.context["editor"].forms
    hidden = {"kind": [form.kind for form in shown], "seen": page.context.get("seen", "")}
    data = as_shown(*shown, **changes) | hidden
    return client.post(at or page.request["PATH_INFO"], data, follow=True)


def test_treaties_are_added_corrected_removed_and_saved(client, filing):
    page = press(client, client.get(url("edit", filing)), add="quota_share")
    page = press(client, page, t0__share="20%", add="aggregate")
    page = press(client, page, add="excess")
    page = press(client, page, t2__attachment="50m", t2__limit="lots", remove="1")
    page = press(client, page)
    assert page.status_code == 422
    assert set(page.context["editor"].forms[1].errors) == {"limit", "reinstatements"}
    assert not current_tower(filing).treaties
    press(client, page, t1__limit="100,000,000", t1__reinstatements="1", t1__perils=["hurricane"])
    assert current_tower(filing) == tower(
        {"name": "Quota share 1", "kind": "quota_share", "share": 0.2},
        layer(50e6, 100e6, name="Per-occurrence layer 1", inuring=2, reinstatements=1, perils="hu"),
    )
    history = client.get(reverse("filings:history", args=[filing.pk])).content.decode()
    assert "Quota share 1 was added" in history


def test_opening_and_saving_changes_nothing(client, filing, people):
    program = tower(
        layer(0, 5, share=0.3333, aggregate_deductible=2), layer(5, 5, reinstatements=0)
    )
    save_tower(filing, people.preparer, program)
    revision = filing.revision
    assert press(client, client.get(url("edit", filing))).redirect_chain
    filing.refresh_from_db()
    assert (current_tower(filing), filing.revision) == (program, revision)


def test_a_tower_that_could_recover_too_much_is_not_saved(client, filing, people):
    save_tower(filing, people.preparer, sample_tower())
    page = press(client, client.get(url("edit", filing)), t0__inuring="2", t0__share="50%")
    assert "could recover more than the loss" in page.content.decode()
    assert current_tower(filing) == sample_tower()


def test_a_colleagues_change_is_not_overwritten_unseen(wizard, client, filing, people):
    page = client.get(url("edit", filing))
    theirs = tower(layer("9m", "5m", name="Layer 1"))
    save_tower(filing, people.signer, theirs)
    page = press(client, page, t0__limit="7m")
    assert "limit went from $5m to $7m" in page.content.decode()
    assert current_tower(filing) == theirs
    press(client, page)
    assert current_tower(filing).treaties[0].limit == 7_000_000


@pytest.mark.parametrize("suffix", ["csv", "json"])
def test_a_downloaded_tower_uploads_again(client, filing, suffix):
    example = b"".join(client.get(url("export", filing, suffix) + "?example").streaming_content)
    page = client.post(url("edit", filing), {"upload": "", **uploads({"file": ("t", example)})})
    assert not current_tower(filing).treaties
    press(client, page)
    assert current_tower(filing) == sample_tower()


def test_a_bad_treaty_list_is_explained(client, filing):
    listed = uploads({"file": table("kind,attachment,limit", "excess,5m,")})
    page = client.post(url("edit", filing), {"upload": "", **listed})
    assert page.status_code == 422
    assert "limit: This is needed" in page.content.decode()


def test_a_version_keeps_its_tower_and_the_reviewer_never_sees_the_drafts(people, client_for):
    filing = make_draft(people.company, people.preparer)
    save_tower(filing, people.preparer, ONE_LAYER)
    version = submit_draft(filing, people.signer)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Check the layer.")
    save_tower(filing, people.preparer, tower(layer("77m", "5m", name="Layer 1")))
    version.refresh_from_db()
    assert tower_in(version.snapshot).treaties[0].attachment == 8_000_000
    reviewer = client_for(people.reviewer)
    for address in (url("tower", filing), reverse("filings:page", args=[filing.pk, "PR027INTA"])):
        text = reviewer.get(address).content.decode()
        assert "$5m xs $8m" in text and "$77m" not in text
    submit_draft(filing, people.signer)
    assert "went from $8m to $77m" in reviewer.get(url("tower", filing)).content.decode()


def test_the_tower_is_carried_into_the_next_year_and_its_changes_drafted(people, client):
    last_year = make_draft(people.company, people.preparer, 2025)
    save_tower(last_year, people.preparer, sample_tower(15_000_000))
    filing = make_draft(people.company, people.preparer)
    assert (current_tower(filing), carried_from(filing)) == (sample_tower(15_000_000), 2025)
    assert "carried over from 2025" in client.get(url("tower", filing)).content.decode()
    assert not current_tower(make_draft(people.other_company, people.other_signer)).treaties
    assert "same as in 2025" in client.get(url("draft", filing, "PR027INTA.2a")).content.decode()

    save_tower(filing, people.preparer, sample_tower())
    assert (current_tower(last_year), carried_from(filing)) == (sample_tower(15_000_000), None)
    page = client.get(url("draft", filing, "PR027INTA.2a"))
    offered = page.context["offered"].text
    assert offered == (
        "Since 2025:\n"
        "- First layer: attachment went from $15m to $20m; limit went from $35m to $30m."
    )
    typed = {"text": offered + " Rates rose.", "seen": page.context["seen"]}
    client.post(url("draft", filing, "PR027INTA.2a"), typed)
    filing.refresh_from_db()
    assert (filing.cells["PR027INTA.2a"], filing.cells["PR027INTA.2"]) == (typed["text"], "Y")


def test_the_signer_sees_the_tower_and_whether_anyone_checked_it(people, client, client_for):
    save_tower(make_draft(people.company, people.preparer, 2025), people.preparer, ONE_LAYER)
    filing, signer = make_draft(people.company, people.preparer), client_for(people.signer)
    text = signer.get(reverse("filings:certify", args=[filing.pk])).content.decode()
    assert "1. Layer 1" in text and "carried over from 2025" in text
    press(client, client.get(url("edit", filing)))
    text = signer.get(reverse("filings:certify", args=[filing.pk])).content.decode()
    assert "carried over from 2025" not in text
    assert filing.events().last().kind == "tower_confirmed"


def test_a_draft_does_not_replace_an_answer_typed_meanwhile(wizard, client, filing, people):
    page = client.get(url("draft", filing, "PR027INTA.1"))
    save_cells(filing, people.signer, {"PR027INTA.1": "Ours."})
    typed = {"text": "My edit.", "seen": page.context["seen"]}
    text = client.post(url("draft", filing, "PR027INTA.1"), typed).content.decode()
    filing.refresh_from_db()
    assert "My edit." in text and filing.cells["PR027INTA.1"] == "Ours."


def test_a_description_that_predates_the_tower_is_pointed_out(wizard, client, filing, people):
    def is_pointed_out():
        page = client.get(reverse("filings:page", args=[filing.pk, "PR027INTA"]))
        return '<p class="notice warn">The tower changed after' in page.content.decode()

    save_cells(filing, people.preparer, {"PR027INTA.1": "One layer above $8m."})
    assert not is_pointed_out()
    save_tower(filing, people.preparer, tower(layer("9m", "5m")))
    assert is_pointed_out()


def test_the_method_is_drafted_from_what_each_page_used(wizard, client, filing):
    wizard.upload(gross=ladder()).answer(ceded_method="own-curve", pool_share="40%").fill()
    other = Wizard(client, filing, "PR027B").upload(gross=ladder(), net=ladder(5))
    other.answer(ceded_method="difference", pool_share="100%").fill()
    first, second = draft_for("PR002.6", filing, draft_snapshot(filing)).text.split("\n\n")
    assert first.startswith("PR027A: The treaties were applied")
    assert "curve of the recoveries" in first and first.endswith("share, 40%.")
    assert second.startswith("PR027B: Net losses were taken from the catastrophe model")
    assert "gross loss less the net loss" in second


def test_a_changed_tower_raises_a_query_until_the_page_is_worked_out_again(wizard, filing, people):
    def raised():
        return [each.key for each in draft_snapshot(filing).findings if each.id == "tower-changed"]

    wizard.upload(gross=ladder()).answer().fill()
    same = ONE_LAYER.document()["treaties"][0] | {"name": "Renamed"}
    save_tower(filing, people.preparer, tower(same, layer("20m", "5m", perils="wildfire")))
    assert raised() == []
    save_tower(filing, people.preparer, tower(layer("10m", "5m")))
    assert raised() == ["tower-changed:PR027A"]
    assert "now: $5m xs $10m" in "".join(f.message for f in draft_snapshot(filing).findings)
    assert wizard.post(wizard.start_url, {"reuse": "own"}).fill().line(2)[1] == 10_000_000
    assert raised() == []


def test_a_what_if_moves_rcat_and_leaves_the_filing_alone(wizard, client, filing, people):
    assert "Nothing to try it on" in client.get(url("try", filing)).content.decode()
    others = {at: mark for at, mark in no_exposure_cells().items() if at.endswith("no_exposure")}
    save_cells(filing, people.preparer, others | {"SUPPORT.earthquake.no_exposure": None})
    wizard.upload(gross=ladder()).answer().fill()
    before = (dict(filing.cells), filing.revision, current_tower(filing))
    page = press(client, client.get(url("try", filing)), t0__attachment="5m")
    # Net 8m with 2m of credit risk becomes net 6m with two thirds of 5m, each at 0.018.
    rcat = {"before": 8_036_000, "after": 6_060_000, "change": -1_976_000}
    assert page.context["what_if"].job.result["rcat"] == rcat
    assert "-1,976,000" in page.content.decode()
    filing.refresh_from_db()
    assert (filing.cells, filing.revision, current_tower(filing)) == before


def test_a_layer_after_a_quota_share_is_drawn_at_the_gross_loss_that_reaches_it():
    program = tower({"kind": "quota_share", "share": 0.5}, layer("10m", "10m", inuring=2))
    svg = draw("Tower", program, "hurricane", {"1-in-100": 20e6, "1-in-250": 40e6})
    number = r'"([\d.]+)"'
    boxes = re.findall(
        f"<rect x={number} y={number} width={number} height={number}[^>]* stroke", svg
    )
    (_, _, whole, _), _, (_, top, width, height) = ([float(n) for n in box] for box in boxes)
    marked = [float(y) for y in re.findall(r'points="[\d.]+,([\d.]+) [^>]*dasharray', svg)]
    assert marked == pytest.approx([top + height, top], abs=0.2)
    assert width == pytest.approx(whole / 2, abs=0.1)


def test_treaties_that_overlap_without_passing_the_loss_are_pointed_out(filing):
    overlapping = tower({"kind": "quota_share", "share": 0.2}, layer("50m", "100m"))
    assert "more than 100%" in drawings(draft_snapshot(filing), overlapping)[0].note
    assert "more than 100%" not in drawings(draft_snapshot(filing), sample_tower())[0].note


def test_a_pools_tower_is_marked_with_the_pools_losses(wizard, filing):
    wizard.upload(gross=ladder()).answer(pool_share="40%").fill()
    note = drawings(draft_snapshot(filing), ONE_LAYER)[0].note
    assert wizard.line(2)[0] == 4_400_000
    assert "1-in-100 $11,000,000 and 1-in-250 $17,000,000" in note


def test_model_output_and_a_treaty_list_are_enough_to_file(people):
    own_words = {at: text for at, text in ATTESTATION.items() if at != "PR002.6"}
    cells = own_words | {"PR027INTA.2": "N", "PR027INTA.3": "2026-07-01"}
    filing = make_draft(people.company, people.preparer, cells=cells)
    fill_from_samples(filing, people.preparer)
    assert draft_snapshot(filing).findings == []
    [section] = packet_section(submit_draft(filing, people.signer).snapshot)
    assert section.after == "PR027INTA"
    assert ["1-in-250" in drawing.svg for drawing in section.blocks[2:]] == [True] * 4

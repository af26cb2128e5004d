import json
import re

import pytest

from filings.editing import fingerprint, save_cells
from tests.support.editing import form_for, page_url
from tests.support.filings import make_draft, make_submitted


@pytest.fixture
def filing(people):
    return make_draft(people.company, people.preparer, cells={"PR027A.1.1": 100})


@pytest.fixture
def post(client_for, people, filing):
    def send(form, page="PR027A", **headers):
        response = client_for(people.preparer).post(page_url(filing, page), form, headers=headers)
        filing.refresh_from_db()
        return response

    return send


def test_a_field_left_alone_does_not_undo_a_colleagues_change(post, people, filing):
    save_cells(filing, people.signer, {"PR027A.1.1": 200})
    post(form_for({"PR027A.1.1": "100", "PR027A.1.2": "50"}, seen={"PR027A.1.1": 100}))
    assert filing.cells == {"PR027A.1.1": 200, "PR027A.1.2": 50}


def test_a_save_sent_twice_is_no_conflict_and_is_logged_once(post, filing):
    form = form_for({"PR027A.1.1": "300"}, seen={"PR027A.1.1": 100})
    before = filing.events().count()
    assert [post(form).status_code, post(form).status_code] == [302, 302]
    assert filing.events().count() == before + 1


def test_keeping_mine_does_not_overwrite_a_third_value_unseen(post, people, filing):
    save_cells(filing, people.signer, {"PR027A.1.1": 999})
    choice = {"keep": "PR027A.1.1", "theirs:PR027A.1.1": fingerprint(200)}
    response = post(form_for({"PR027A.1.1": "7"}, seen={"PR027A.1.1": 100}) | choice)
    assert filing.cells["PR027A.1.1"] == 999
    assert "Keep mine" in response.text


def test_an_unticked_box_is_cleared(post, filing):
    post(form_for({"PR027INT.2": "X"}), "PR027INT")
    assert filing.cells["PR027INT.2"] == "X"
    post({"seen:PR027INT.2": fingerprint("X")}, "PR027INT")
    assert "PR027INT.2" not in filing.cells


def test_computed_cells_and_other_pages_cannot_be_posted(post, filing):
    post(form_for({"PR027A.10.7": "1", "PR027B.1.1": "1"}))
    assert filing.cells == {"PR027A.1.1": 100}


def test_a_background_save_answers_with_the_new_charge(post):
    cells = {"PR027A.2.1": "105k", "PR027A.2.2": "75k", "PR027A.2.3": "30k", "PR027A.5.5": "Y"}
    text = post(form_for(cells), **{"HX-Request": "true"}).text
    news = json.loads(text.split("hidden>")[-1].removesuffix("</div>").replace("&quot;", '"'))
    assert news["computed"]["PR027A.10.7"] == "75,540"
    assert news["entered"]["PR027A.2.2"]["text"] == "75,000"


def test_no_exposure_puts_a_page_away_and_keeps_what_was_typed(post, people, client_for, filing):
    post(form_for({"PR027BI.6b": "Catalog 7"}), "PR027BI")
    response = post({"no_exposure": "mark"}, "PR027B")
    assert response.url == page_url(filing, "PR027C")
    page = client_for(people.preparer).get(page_url(filing, "PR027BI")).text
    assert "This page is not needed" in page
    assert "Catalog 7" in page


def test_text_typed_into_a_locked_filing_is_shown_back(people, client_for):
    filing = make_submitted(people.company, people.signer)
    form = form_for({"PR002.3": "A long <b>thought</b>"})
    response = client_for(people.preparer).post(page_url(filing, "PR002"), form)
    assert response.status_code == 409
    assert "A long &lt;b&gt;thought" in response.text


def test_a_percentage_in_the_thousands_survives_the_next_save(people, client_for):
    """A company in run-off has almost no premium, and so such a combined ratio."""
    filing = make_draft(people.company, people.preparer, cells={"CAPITAL.9.1": "1250%"})
    client, url = client_for(people.preparer), page_url(filing, "CAPITAL")
    shown = re.search(r'name="CAPITAL.9.1" value="([^"]+)"', client.get(url).text)[1]
    assert client.post(url, form_for({"CAPITAL.9.1": shown}, filing.cells)).status_code == 302
    filing.refresh_from_db()
    assert filing.cells == {"CAPITAL.9.1": "12.5"}

from django.utils import timezone

from tests.support.cells import complete_cells
from tests.support.editing import page_url
from tests.support.filings import make_draft, make_submitted


def press_shortcut(client, filing, page_id):
    client.post(page_url(filing, page_id), {"shortcut": "1"})
    filing.refresh_from_db()
    return {at: value for at, value in filing.cells.items() if at.startswith(f"{page_id}.")}


def test_my_details_fill_line_7_and_nothing_of_a_colleagues(people, client_for):
    people.preparer.name = "Demo Claims Actuary"
    people.preparer.save()
    make_submitted(people.company, people.signer, 2025)
    filing = make_draft(people.company, people.preparer, cells={})
    assert press_shortcut(client_for(people.preparer), filing, "PR002") == {
        "PR002.7.behalf": people.company.name,
        "PR002.7.first": "Demo Claims",
        "PR002.7.last": "Actuary",
        "PR002.7.email": people.preparer.email,
        "PR002.7.date": timezone.localdate().isoformat(),
    }


def test_my_title_comes_from_last_year_if_i_completed_it(people, client_for):
    mine = {"PR002.7.email": people.preparer.email, "PR002.7.title": "Chief actuary"}
    make_submitted(people.company, people.signer, 2025, complete_cells(2025) | mine)
    filing = make_draft(people.company, people.preparer, cells={})
    filled = press_shortcut(client_for(people.preparer), filing, "PR002")
    assert filled["PR002.7.title"] == "Chief actuary"


def test_a_climate_page_takes_anothers_answers_but_not_its_losses(people, client_for):
    cells = {"PR027BI.1.1": "5m", "PR027BI.6a": "Y", "PR027BI.6b": "Catalog 23"}
    filing = make_draft(people.company, people.preparer, cells=cells)
    client = client_for(people.preparer)
    assert "Use the answers of PR027BI<" in client.get(page_url(filing, "PR027CII")).text
    filled = press_shortcut(client, filing, "PR027CII")
    assert filled == {"PR027CII.6a": "Y", "PR027CII.6b": "Catalog 23"}


def test_a_section_that_was_begun_is_left_alone(people, client_for):
    cells = {"PR027BI.6a": "Y", "PR027BI.6b": "Catalog 23", "PR027BII.6a": "N"}
    filing = make_draft(people.company, people.preparer, cells=cells)
    assert press_shortcut(client_for(people.preparer), filing, "PR027BII") == {"PR027BII.6a": "N"}

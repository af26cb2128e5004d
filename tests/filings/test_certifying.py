"""A signer certifies only what they were shown."""

import pytest
from django.urls import reverse

from core.errors import Refused
from filings import lifecycle, plugins
from filings.drafts import draft_snapshot
from filings.editing import answer_queries, save_cells
from filings.models import CertificationWording, Version
from filings.origins import Source
from filings.review.wording import remove_wording, set_wording
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Kind
from tests.support.cells import complete_cells, grid, no_exposure_cells
from tests.support.filings import make_draft, make_submitted, submit_draft


@pytest.fixture
def certification(client_for, people):
    signer = client_for(people.signer)
    return lambda filing: signer.get(reverse("filings:certify", args=[filing.pk]))


def test_entries_on_pages_that_were_put_away_are_shown(people, certification):
    blank = blank_for(2026)
    base_pages = {peril.page for peril in blank.edition.perils}
    left = {
        address: 7_000_000 + number if cell.kind is Kind.AMOUNT else f"Left over {number}."
        for number, (address, cell) in enumerate(blank.cells.items())
        if cell.kind in (Kind.AMOUNT, Kind.TEXT, Kind.NARRATIVE)
        and not cell.computed
        and cell.page not in base_pages
    }
    page = certification(
        make_draft(people.company, people.signer, cells=no_exposure_cells() | left)
    )
    assert "PR027BI" not in page.context["viewing"].snapshot.result.applicable
    shown = {at: f"{value:,}" if isinstance(value, int) else value for at, value in left.items()}
    assert [address for address, text in shown.items() if text not in page.text] == []


def test_a_source_is_shown_with_the_figure_that_was_typed_over(people, certification):
    filing = make_draft(people.company, people.signer)
    source = Source("model", "first try.csv", (("Years", "10,007"),), lasting=True)
    save_cells(filing, people.signer, {"PR027A.2.2": 31_415_926}, source=source)
    save_cells(filing, people.signer, {"PR027A.2.2": 30_000_000})
    page = certification(filing).text
    assert [text for text in ("first try.csv", "10,007", "31,415,926") if text not in page] == []


def test_the_version_holds_the_very_parts_that_were_sealed(people, certification, monkeypatch):
    """Another app's part is not under the filing's lock, so it can change between two reads."""
    reads = iter(["shown", "shown", "changed"])
    monkeypatch.setitem(plugins.parts, "outside", lambda filing: next(reads))
    filing = make_draft(people.company, people.signer)
    seal = certification(filing).context["seal"]
    lifecycle.submit(filing, people.signer, revision=filing.revision, seal=seal)
    assert Version.objects.get().content["parts"]["outside"] == "shown"


@pytest.mark.parametrize("change", ["set", "set for all", "remove"])
def test_new_wording_stops_a_submission_by_revision_alone(people, change):
    set_wording(people.admin, 2026, None, "As it was read.")
    filing = make_draft(people.company, people.signer)
    read_at = filing.revision
    if change == "remove":
        remove_wording(people.admin, CertificationWording.objects.get())
    else:
        set_wording(people.admin, 2026, people.state if change == "set" else None, "Stricter.")
    with pytest.raises(Refused, match="changed since"):
        lifecycle.submit(filing, people.signer, revision=read_at)


def test_another_states_wording_stops_nothing(people):
    filing = make_draft(people.company, people.signer)
    read_at = filing.revision
    set_wording(people.admin, 2026, people.other_state, "Stricter.")
    assert lifecycle.submit(filing, people.signer, revision=read_at).number == 1


def test_an_answer_lapses_when_its_query_asks_something_else(people):
    def with_net(year, net):
        return complete_cells(year) | grid("PR027D", net, 1_000_000, zero_charge=1_000_000)

    key = "prior-year-swing:PR027D"
    earlier = make_submitted(people.company, people.signer, 2025, with_net(2025, 2_000_000))
    filing = make_draft(people.company, people.signer)
    answer_queries(filing, people.signer, {key: "The book grew."})
    assert key in draft_snapshot(filing).answers
    lifecycle.withdraw(earlier, people.signer, version=1)
    save_cells(earlier, people.signer, grid("PR027D", 9_000_000, 1_000_000))
    submit_draft(earlier, people.signer)
    assert [finding.key for finding in draft_snapshot(filing).open_findings] == [key]

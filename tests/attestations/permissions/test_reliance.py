import pytest
from django.core.exceptions import PermissionDenied

from attestations.models import Reliance
from attestations.permissions import reliance
from attestations.samples import add_sample_attachment
from core.errors import Refused
from filings import lifecycle
from filings.editing import save_cells
from filings.packet.issuing import request_packet
from filings.verification import verify_site
from filings.viewing import view_filing
from tests.support.attestations import form_group, granted, own_cells, revoke
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.pdfs import needs_pango, pdf_text


def listed(permission, user):
    rows = reliance.relying_filings(permission, user)
    return [(row.filing, row.can_reopen and row.may_require) for row in rows]


def require(permission, reviewer, filing, version=1):
    reliance.require_refiling(permission, reviewer, filing, version=version, comment="Use RMS.")


@needs_pango
def test_the_packet_prints_the_permission_as_it_was_frozen(people):
    permission = granted(people, 2021)
    filing = make_draft(people.company, people.signer, 2021, own_cells(2021))
    add_sample_attachment(filing, people.signer)
    submit_draft(filing, people.signer)
    revoke(permission, people.reviewer)
    packet = request_packet(view_filing(people.reviewer, filing.pk))
    packet.refresh_from_db()
    text = pdf_text(packet.file.read())
    for words in ("Own-model permissions", "House View 4", "From 2021", "geocoding-summary.csv"):
        assert words in text


def test_revoking_lists_the_filings_that_relied_and_reopens_only_those_chosen(people):
    vendor = make_submitted(people.company, people.signer, 2023)
    permission = granted(people, 2024)
    first, second = (
        make_submitted(people.company, people.signer, year, own_cells(year))
        for year in (2024, 2025)
    )
    make_draft(people.company, people.signer, 2026, own_cells())
    lifecycle.sign_off(first, people.reviewer, version=1)
    with pytest.raises(Refused):
        require(permission, people.reviewer, first)
    revoke(permission, people.reviewer)
    assert listed(permission, people.reviewer) == [(second, True), (first, True)]
    with pytest.raises(Refused):
        require(permission, people.reviewer, vendor)

    require(permission, people.reviewer, first)
    second.refresh_from_db()
    assert (first.status, second.status) == ("returned", "submitted")
    with pytest.raises(lifecycle.OpenFindings):
        submit_draft(first, people.signer)
    save_cells(first, people.signer, {"SUPPORT.hurricane.models": "RMS"})
    assert submit_draft(first, people.signer).content["parts"]["own_models"] == []
    assert listed(permission, people.reviewer) == [(second, True), (first, False)]
    with pytest.raises(Refused):
        require(permission, people.reviewer, first)
    assert verify_site().problems == []
    Reliance.objects.filter(version__filing=second).delete()
    assert "list of permissions" in verify_site().problems[0]


def test_each_state_reopens_only_what_it_received(people, mailoutbox, client_for):
    form_group(people)
    permission = granted(people, for_group=True)
    ours = make_submitted(people.company, people.signer, cells=own_cells())
    theirs = make_submitted(people.other_company, people.other_signer, cells=own_cells())
    mailoutbox.clear()
    revoke(permission, people.other_reviewer)
    assert [people.reviewer.email] in [mail.to for mail in mailoutbox]
    assert listed(permission, people.other_reviewer) == [(ours, False), (theirs, True)]
    assert listed(permission, people.reviewer) == [(ours, True)]
    assert listed(permission, people.signer) == [(ours, False)]
    connecticut = client_for(people.reviewer)
    assert "relies on it" in connecticut.get("/").text
    assert "has been revoked since" in connecticut.get(ours.get_absolute_url()).text

    with pytest.raises(PermissionDenied):
        require(permission, people.other_reviewer, ours)
    require(permission, people.other_reviewer, theirs)
    require(permission, people.reviewer, ours)
    for client in (connecticut, client_for(people.signer)):
        page = client.get(permission.get_absolute_url()).text
        assert "Refiling required: Example Mutual" in page and "Sample Casualty" not in page

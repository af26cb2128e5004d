"""Reading what is to be certified, submitting it, and the receipt."""

from typing import Any

from django import forms
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_http_methods

from companies.access import SignedInRequest, allow
from core.errors import Refused
from filings import lifecycle, plugins, rights
from filings.certification import seal_of, wording_for
from filings.editor.fields import fields_of, sections_of
from filings.editor.progress import unconfirmed
from filings.history import Change, edits_since, entry_for
from filings.models import Action, Filing
from filings.origins import CARRIED, Source
from filings.snapshot import Snapshot
from filings.viewing import Viewing, any_reader, company_staff, panels, view_filing
from filings.views.overview import peril_rows
from rbccalc.errors import InputError
from rbccalc.formula.layout import Page


class CertifyForm(forms.Form):
    revision = forms.IntegerField(min_value=0, max_value=2**31 - 1)
    seal = forms.CharField()
    certify = forms.BooleanField(required=False)


@allow(company_staff)
@require_http_methods(["GET", "POST"])
def certify(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    filing = viewing.filing
    if request.method == "GET":
        return _show(request, viewing) if viewing.can_edit else redirect(filing)
    rights.require_signer(request.user, filing)
    form = CertifyForm(request.POST)
    if not form.is_valid():
        raise InputError("The form was incomplete. Open the certification again.")
    revision, seal = form.cleaned_data["revision"], form.cleaned_data["seal"]
    try:
        if not form.cleaned_data["certify"]:
            raise InputError("Check the box to certify the filing.")
        lifecycle.submit(filing, request.user, revision=revision, seal=seal)
    except (InputError, Refused) as error:
        if filing.is_open:
            trouble = {"reason": str(error), "edits": edits_since(filing, revision)}
            response = _show(request, view_filing(request.user, filing.pk), trouble)
            response.status_code = 409 if isinstance(error, Refused) else 422
            return response
        if not _submitted_by_a_double_click(request, filing, revision):
            raise
    return redirect("filings:receipt", filing.pk, filing.versions.count())


@allow(any_reader)
@require_GET
def receipt(request: SignedInRequest, viewing: Viewing, number: int) -> HttpResponse:
    version = viewing.filing.versions.filter(number=number).first()
    if version is None:
        raise Http404
    if version != viewing.version:
        viewing = Viewing(request.user, viewing.filing, version, pinned=True)
    decisions = [entry_for(event, viewing.filing.year) for event in version.decisions()[1:]]
    context = {"viewing": viewing, "version": version, "decisions": decisions}
    return render(request, "filings/receipt.html", context)


def _submitted_by_a_double_click(request: SignedInRequest, filing: Filing, revision: int) -> bool:
    version = filing.latest_version
    return (
        version is not None
        and version.snapshot.revision == revision
        and lifecycle.just_did(filing, request.user, Action.SUBMITTED, version.number)
    )


def _show(
    request: SignedInRequest, viewing: Viewing, trouble: dict[str, Any] | None = None
) -> HttpResponse:
    snapshot, wording = viewing.snapshot, wording_for(viewing.filing)
    result = snapshot.result
    # A page that was put away keeps its entries, and the state can read them.
    pages = [
        page
        for page in result.blank.pages.values()
        if page.id in result.applicable or result.has_entries(page.id)
    ]
    context = {
        "viewing": viewing,
        "wording": wording,
        "seal": seal_of(snapshot, wording),
        "trouble": trouble,
        "perils": peril_rows(result),
        "carried": unconfirmed(snapshot),
        "pages": [(page, _sections_to_read(viewing, page)) for page in pages],
        "sources": _sources(snapshot),
        "signers": rights.signers_of(viewing.filing),
        "panels": panels(plugins.certify_panels, request, viewing),
    }
    return render(request, "filings/certify.html", context)


def _sections_to_read(viewing: Viewing, page: Page) -> list[dict[str, Any]]:
    """Of a page that was put away, only the sections that hold entries."""
    result = viewing.snapshot.result
    sections = sections_of(page, fields_of(viewing, page), result, with_companion=False)
    return [
        section
        for section in sections
        if page.id in result.applicable
        or any(each.text and not each.cell.computed for each in section["fields"])
    ]


def _sources(snapshot: Snapshot) -> list[tuple[Source, list[str], list[Change]]]:
    """Each source of figures, with the pages that it filled and what was typed over it."""
    result = snapshot.result
    sources: dict[Source, list[Change]] = {}
    pages: dict[Source, set[str]] = {}
    for address, origin in snapshot.origins.items():
        if origin.source.kind != CARRIED:
            overridden = sources.setdefault(origin.source, [])
            pages.setdefault(origin.source, set()).add(address.partition(".")[0])
            if origin.is_overridden(value := result.values.get(address)):
                overridden.append(Change(result.blank.cells[address], origin.value, value))
    return [(source, sorted(pages[source]), changes) for source, changes in sources.items()]

"""Offering a drafted answer, to be edited and then saved as if typed."""

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render

from companies.access import SignedInRequest, allow
from core.errors import Refused
from core.forms import add_problems, posted
from filings.editing import Conflict, fingerprint, save_cells
from filings.modelling.drafts import CHANGES, DRAFTED, PROGRAM_CHANGED, draft_for
from filings.viewing import Viewing, company_staff
from rbccalc.errors import InputError
from rbccalc.formula.parsing import parse_cells


class DraftForm(forms.Form):
    text = forms.CharField(label="Draft, for you to edit", widget=forms.Textarea({"rows": 16}))


@allow(company_staff)
def draft(request: SignedInRequest, viewing: Viewing, address: str) -> HttpResponse:
    filing, blank = viewing.filing, viewing.snapshot.result.blank
    cell = blank.cells.get(address)
    if cell is None or address not in DRAFTED.get(cell.page, ()):
        raise Http404
    page_url = viewing.url("filings:page", cell.page)
    if not viewing.can_edit and request.method != "POST":
        return redirect(page_url)
    offered = draft_for(address, filing, viewing.snapshot)
    form = DraftForm(posted(request), initial={"text": offered.text})
    seen = request.POST.get("seen", "")
    if form.is_valid():
        typed = {address: form.cleaned_data["text"]}
        typed |= {PROGRAM_CHANGED: "Y"} if address == CHANGES else {}
        try:
            save_cells(filing, request.user, parse_cells(blank, typed), seen={address: seen})
        except InputError as error:
            add_problems(form, error, "text")
        except Conflict:
            form.add_error(None, "Someone changed this answer meanwhile. Save again to replace it.")
        except Refused as refusal:
            form.add_error(None, refusal.message)
        else:
            messages.success(request, f"Saved {cell.place}.")
            return redirect(page_url)
    current = filing.cells.get(address)
    context = {
        "viewing": viewing,
        "cell": cell,
        "offered": offered,
        "form": form,
        "current": current,
        "seen": fingerprint(current),
        "marks_changed": address == CHANGES,
    }
    return render(
        request, "filings/modelling/draft.html", context, status=422 if form.errors else 200
    )

"""The tower's pages: its diagram, its editor and its what-ifs."""

import json
from typing import Any

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_POST, require_safe

from companies.access import SignedInRequest, allow
from core.errors import Refused
from core.files import download
from core.forms import as_field_errors, posted
from filings.modelling.models import WhatIf
from filings.modelling.samples import sample_tower
from filings.modelling.sources import outdated_pages
from filings.modelling.tower import storage
from filings.modelling.tower.diagram import HOW_TO_READ, drawings, treaty_table
from filings.modelling.tower.forms import TowerEditor
from filings.modelling.tower.what_if import NOTHING_TO_MOVE, movable_imports, try_tower
from filings.modelling.views.access import staff_on_what_if
from filings.viewing import Viewing, any_reader, company_staff
from rbccalc.catloss.narratives import changes
from rbccalc.catloss.tower import Tower
from rbccalc.catloss.tower_file import load_tower, read_tower, treaty_list
from rbccalc.tabular.source import SMALL_FILE_BYTES


class TreatyListForm(forms.Form):
    file = forms.FileField(
        label="Treaty list",
        help_text="CSV or Excel with one row a treaty, or a tower's JSON. It opens in the editor "
        "for you to check, and replaces the tower only when you save.",
    )

    def clean_file(self) -> Tower:
        upload = self.cleaned_data["file"]
        with as_field_errors():
            return load_tower(upload.read(SMALL_FILE_BYTES + 1), upload.name)


def diagram_context(viewing: Viewing, tower: Tower) -> dict[str, Any]:
    return {
        "viewing": viewing,
        "treaties": treaty_table(tower),
        "drawings": drawings(viewing.snapshot, tower),
        "how_to_read": HOW_TO_READ,
    }


@allow(any_reader)
@require_safe
def show(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    return _tower_page(request, viewing, TreatyListForm())


def _tower_page(request: SignedInRequest, viewing: Viewing, form: TreatyListForm) -> HttpResponse:
    snapshot, filing = viewing.snapshot, viewing.filing
    tower = storage.tower_in(snapshot)
    context = diagram_context(viewing, tower)
    if viewing.can_edit:
        context |= {
            "form": form,
            "carried_from": storage.carried_from(filing),
            "earlier": storage.earlier_tower(filing),
            "outdated": outdated_pages(snapshot.result, snapshot.origins, tower),
        }
    elif viewing.version:
        previous = filing.versions.filter(number=viewing.version.number - 1).first()
        if previous:
            before = storage.tower_in(previous.snapshot)
            context |= {"previous": previous, "changes": changes(before, tower)}
    status = 422 if form.errors else 200
    return render(request, "filings/modelling/tower.html", context, status=status)


@allow(any_reader)
@require_safe
def export(request: SignedInRequest, viewing: Viewing, suffix: str) -> HttpResponseBase:
    tower = storage.tower_in(viewing.snapshot)
    name = f"tower-{viewing.snapshot.company.code}-{viewing.filing.year}"
    if "example" in request.GET:
        tower, name = sample_tower(), "example-treaty-list"
    if suffix == "csv":
        return download(treaty_list(tower), f"{name}.csv")
    if suffix == "json":
        return download(json.dumps(tower.document(), indent=2).encode(), f"{name}.json")
    raise Http404


@allow(company_staff)
def edit(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    filing = viewing.filing
    if not viewing.can_edit and request.method != "POST":
        return redirect("modelling:tower", filing.pk)
    saved = storage.current_tower(filing)
    seen = storage.tower_fingerprint(saved)
    if request.method != "POST":
        editor = TowerEditor(_starting_point(request, viewing, saved))
    elif "upload" in request.POST:
        form = TreatyListForm(request.POST, request.FILES)
        if not form.is_valid():
            return _tower_page(request, viewing, form)
        context = {"seen": seen, "uploaded": request.FILES["file"]}
        return _editor_page(request, viewing, TowerEditor(form.cleaned_data["file"]), context)
    else:
        editor = TowerEditor(saved, request.POST)
        try:
            if editor.tower is not None:
                typed_over = request.POST.get("seen", "")
                storage.save_tower(filing, request.user, editor.tower, seen=typed_over)
                messages.success(request, "Saved the tower.")
                return _after_saving(request, viewing)
            seen = request.POST.get("seen", "")
        except storage.TowerOvertaken as refusal:
            advice = "Saving again replaces theirs with yours, which differs like this:"
            editor.problems = [f"{refusal} {advice}", *changes(saved, editor.tower or saved)]
        except Refused as refusal:
            editor.problems = [refusal.message]
    return _editor_page(request, viewing, editor, {"seen": seen})


def _starting_point(request: SignedInRequest, viewing: Viewing, saved: Tower) -> Tower:
    """The editor may open on another tower, which is saved only if the person saves it."""
    start = request.GET.get("from", "")
    if start == "sample" and settings.DEMO:
        return sample_tower()
    if start == "earlier" and (earlier := storage.earlier_tower(viewing.filing)):
        return earlier[1]
    if start.isdecimal() and len(start) < 10:
        tried = get_object_or_404(WhatIf, filing=viewing.filing, pk=int(start))
        return read_tower(tried.job.arguments["tried"])
    return saved


def _after_saving(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    """Back to the import that sent the person here, if one did."""
    wanted = request.GET.get("import")
    for each in viewing.filing.loss_imports.filter(applied=None) if wanted else ():
        if str(each.pk) == wanted:
            return redirect(each)
    return redirect("modelling:tower", viewing.filing.pk)


@allow(company_staff)
def try_change(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    filing = viewing.filing
    start = _starting_point(request, viewing, storage.current_tower(filing))
    editor = TowerEditor(start, posted(request))
    movable = [each.page for each in movable_imports(filing)]
    if movable and editor.tower is not None:
        return redirect(try_tower(filing, request.user, editor.tower))
    context = {"trying": True, "movable": movable, "nothing_to_move": NOTHING_TO_MOVE}
    return _editor_page(request, viewing, editor, context)


def _editor_page(
    request: SignedInRequest, viewing: Viewing, editor: TowerEditor, context: dict[str, Any]
) -> HttpResponse:
    context = context | {"viewing": viewing, "editor": editor}
    status = 422 if editor.problems else 200
    return render(request, "filings/modelling/editor.html", context, status=status)


@allow(staff_on_what_if)
@require_safe
def what_if(request: SignedInRequest, viewing: Viewing, what_if: WhatIf) -> HttpResponse:
    saved, tried = (read_tower(what_if.job.arguments[name]) for name in ("saved", "tried"))
    context = diagram_context(viewing, tried) | {
        "what_if": what_if,
        "changes": changes(saved, tried),
    }
    return render(request, "filings/modelling/what_if.html", context)


@allow(staff_on_what_if)
@require_POST
def cancel_what_if(request: SignedInRequest, viewing: Viewing, what_if: WhatIf) -> HttpResponse:
    what_if.job.cancel()
    return redirect(what_if)

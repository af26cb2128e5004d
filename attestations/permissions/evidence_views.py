"""Gathering evidence, sending it, and downloading it."""

from collections.abc import Callable
from functools import partial
from typing import Any

from django.contrib import messages
from django.http import FileResponse, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from attestations import uploads
from attestations.models import Outcome, Permission
from attestations.permissions import asking, rights
from attestations.permissions.items import ITEMS, gaps_in
from attestations.permissions.views import evidence_in, reader
from companies.access import SignedInRequest, allow
from core.errors import Refused
from filings.editing import fingerprint
from rbccalc.errors import InputError
from rbccalc.formula.parsing import parse_text


def asker(request: SignedInRequest, **arguments: Any) -> dict[str, Any]:
    loaded = reader(request, **arguments)
    rights.require_asker(request.user, loaded["permission"])
    return loaded


@allow(asker)
@require_http_methods(["GET", "POST"])
def evidence(request: SignedInRequest, permission: Permission) -> HttpResponse:
    problems = _save(request, permission) if request.method == "POST" else {}
    dossier = permission.dossiers.latest("number")
    is_draft = dossier.outcome == Outcome.DRAFT
    if not problems and not is_draft:
        return redirect(permission)
    gaps = gaps_in(dossier) if "send" in request.POST and is_draft else []
    if request.method == "POST" and not problems and not gaps:
        if "send" not in request.POST:
            messages.success(request, "Saved. The state sees nothing until you send it.")
            return redirect(request.path)
        asking.send(permission, request.user)
        messages.success(request, f"Sent to {permission.state}.")
        return redirect(permission)
    items = [
        {
            "item": item,
            "saved": text,
            "typed": request.POST.get(f"text:{item.number}", "")
            if item.number in problems
            else text,
            "seen": fingerprint(text or None),
            "files": files,
            "problems": problems.get(item.number),
        }
        for item, text, files in evidence_in(dossier)
    ]
    context = {
        "permission": permission,
        "dossier": dossier,
        "items": items,
        "problems": problems,
        "gaps": gaps,
        "state": permission.state or rights.deciding_state(permission.company, permission.group),
        "uploads": uploads,
    }
    return render(request, "attestations/evidence.html", context)


@allow(asker)
@require_POST
def renew(request: SignedInRequest, permission: Permission) -> HttpResponse:
    asking.start_renewal(permission, request.user)
    return redirect("attestations:evidence", permission.pk)


@allow(reader)
@require_GET
def download(request: SignedInRequest, permission: Permission, file_id: int) -> FileResponse:
    dossiers = rights.readable_dossiers(request.user, permission)
    files = (file for each in dossiers for item in each.files.values() for file in item)
    return uploads.download_from(files, file_id)


def _save(request: SignedInRequest, permission: Permission) -> dict[str, list[str]]:
    """Save every change that can be saved. Gives the reasons for the others, by item."""
    problems: dict[str, list[str]] = {}
    for item in ITEMS:
        for change in _changes(request, permission, item.number):
            try:
                change()
            except (InputError, Refused) as error:
                problems.setdefault(item.number, []).append(str(error))
    return problems


def _changes(
    request: SignedInRequest, permission: Permission, item: str
) -> list[Callable[[], None]]:
    form, place = request.POST, (permission, request.user, item)

    def save_text() -> None:
        typed, seen = form.get(f"text:{item}"), form.get(f"seen:{item}", "")
        if typed is not None and fingerprint(parse_text(typed) or None) != seen:
            asking.save_text(*place, typed, seen=seen)

    removed = (
        each for each in form.getlist(f"remove:{item}") if each.isdecimal() and len(each) < 20
    )
    return [
        save_text,
        *(partial(asking.remove_file, *place, int(each)) for each in removed),
        *(
            partial(asking.add_file, *place, each)
            for each in request.FILES.getlist(f"files:{item}")
        ),
    ]

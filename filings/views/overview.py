"""A filing at a glance, with the steps of its life that are open to this person."""

from collections.abc import Callable
from typing import Any, NamedTuple

from django import forms
from django.contrib import messages
from django.http import Http404, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET, require_POST

from companies.access import SignedInRequest, allow
from core.errors import Refused
from filings import lifecycle, plugins, rights
from filings.editing import mark_no_exposure
from filings.editor import chrome
from filings.editor.progress import next_page, unconfirmed
from filings.history import edits_since
from filings.models import Action, Filing
from filings.viewing import Viewing, any_reader, company_staff, panels, view_filing
from rbccalc.errors import InputError
from rbccalc.formula import Result


class Step(NamedTuple):
    take: Callable[..., None]
    action: Action
    done: str


STEPS = {
    "withdraw": Step(lifecycle.withdraw, Action.WITHDRAWN, "Withdrawn. It is a draft again."),
    "return": Step(lifecycle.return_for_correction, Action.RETURNED, "Returned to the company."),
    "sign-off": Step(lifecycle.sign_off, Action.SIGNED_OFF, "Signed off."),
    "amend": Step(lifecycle.amend, Action.AMENDED, "Reopened. Make the changes, then submit."),
}


class StepForm(forms.Form):
    version = forms.IntegerField(min_value=1, max_value=10_000)


@allow(any_reader)
@require_GET
def overview(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    return _show(request, viewing)


@allow(any_reader)
@require_POST
def take_step(request: SignedInRequest, viewing: Viewing, name: str) -> HttpResponse:
    form, filing = StepForm(request.POST), viewing.filing
    if name not in STEPS:
        raise Http404
    step, comment = STEPS[name], request.POST.get("comment", "")
    version = form.cleaned_data["version"] if form.is_valid() else 0
    try:
        step.take(filing, request.user, version=version, comment=comment)
    except (InputError, Refused) as error:
        if not lifecycle.just_did(filing, request.user, step.action, version):
            refused = {"step": name, "reason": str(error), "comment": comment}
            response = _show(request, view_filing(request.user, filing.pk), refused)
            response.status_code = 409 if isinstance(error, Refused) else 422
            return response
    else:
        messages.success(request, step.done)
    return redirect(filing)


@allow(company_staff)
@require_POST
def no_exposure(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    marking = "mark" in request.POST
    chosen = request.POST.get("mark" if marking else "clear", "").split()
    perils = [each.peril for key, each in viewing.snapshot.result.perils.items() if key in chosen]
    mark_no_exposure(viewing.filing, request.user, perils, marking)
    return redirect(viewing.filing)


def peril_rows(result: Result) -> list[dict[str, Any]]:
    parts = result.parts_of_rcat()
    return [
        {
            "facts": facts,
            "charge": result.charge(facts.peril),
            "part": parts.get(facts.peril),
            "informational": facts.peril in result.blank.edition.informational,
        }
        for facts in result.perils.values()
    ]


def _is_as_last_submitted(filing: Filing) -> bool:
    version = filing.latest_version
    return version is not None and not edits_since(filing, version.snapshot.revision)


def _show(
    request: SignedInRequest, viewing: Viewing, refused: dict[str, str] | None = None
) -> HttpResponse:
    filing, snapshot = viewing.filing, viewing.snapshot
    steps = list(filing.events().filter(kind__in=Action.values))
    last_steps = {step.data.get("version"): Action(step.kind).label for step in steps}
    perils = snapshot.result.perils
    context = {
        "viewing": viewing,
        "perils": peril_rows(snapshot.result),
        "unanswered": [key for key, facts in perils.items() if facts.unanswered],
        "page_list": chrome.page_list(viewing),
        "next_page": next_page(snapshot),
        "carried": unconfirmed(snapshot),
        "unchanged": viewing.can_edit and _is_as_last_submitted(filing),
        "next_steps": panels(plugins.next_steps, request, viewing),
        "last_step": steps[-1],
        "last_step_label": Action(steps[-1].kind).label,
        "signers": rights.signers_of(filing),
        "versions": [
            (version, last_steps[version.number])
            for version in filing.versions.select_related("submitted_by").order_by("-number")
        ],
        "conflict": viewing.can_decide and rights.conflict_of_interest(request.user, filing),
        "refused": refused,
        "panels": panels(plugins.overview_panels, request, viewing),
    }
    return render(request, "filings/overview.html", context)

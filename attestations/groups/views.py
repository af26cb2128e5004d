"""The page on which a member publishes its answer or adopts another's."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import FileResponse, Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.urls import reverse
from django.views.decorators.http import require_GET, require_http_methods

from attestations.groups import answers
from attestations.models import GroupAnswer
from attestations.uploads import Listed, download_from
from companies.access import SignedInRequest, allow
from core.errors import Refused
from filings.models import Filing
from filings.viewing import Viewing, company_staff
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Page
from rbccalc.formula.wording import show

DONE = {
    "publish": "Published. The group's other members can now read and adopt this answer.",
    "unpublish": "The answer is no longer on offer.",
    "adopt": "PR027INTA now holds the group's answer.",
    "release": "The answer is now this company's own.",
}


class StepForm(forms.Form):
    step = forms.ChoiceField(choices=list(DONE.items()))
    revision = forms.IntegerField(min_value=0)
    answer = forms.IntegerField(required=False)


def member(request: SignedInRequest, **arguments: Any) -> dict[str, Any]:
    loaded = company_staff(request, **arguments)
    if not _concerns(loaded["viewing"].filing):
        raise Http404
    return loaded


@allow(member)
@require_http_methods(["GET", "POST"])
def group_answer(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    filing = viewing.filing
    if request.method == "POST":
        return _take_step(request, viewing)
    cells, files = answers.own_answer(filing)
    others = answers.on_offer(filing).exclude(company=filing.company_id)
    context = {
        "viewing": viewing,
        "own": _shown(filing, cells, files, "attestations:attachment"),
        "offers": [
            (each, _shown_offer(filing, each), answers.matches(filing, each)) for each in others
        ],
        **_standing(filing),
    }
    return render(request, "attestations/group_answer.html", context)


@allow(member)
@require_GET
def download(request: SignedInRequest, viewing: Viewing, file_id: int) -> FileResponse:
    offered = answers.on_offer(viewing.filing)
    return download_from((file for answer in offered for file in answer.attachments), file_id)


def page_tool(request: HttpRequest, viewing: Viewing, page: Page) -> str:
    filing = viewing.filing
    if page.id != answers.PAGE or not viewing.is_staff or viewing.pinned or not _concerns(filing):
        return ""
    offered = answers.on_offer(filing).exclude(company=filing.company_id).exists()
    context = {"viewing": viewing, "offered": offered, **_standing(filing)}
    return render_to_string("attestations/group_tool.html", context, request)


def _take_step(request: SignedInRequest, viewing: Viewing) -> HttpResponse:
    filing, form = viewing.filing, StepForm(request.POST)
    if not form.is_valid():
        raise InputError("That step is not known. Go back, reload the page and try again.")
    step, revision = form.cleaned_data["step"], form.cleaned_data["revision"]
    try:
        if step == "publish":
            answers.publish(filing, request.user, revision=revision)
        elif step == "adopt":
            answers.adopt(filing, request.user, form.cleaned_data["answer"], revision=revision)
        elif step == "unpublish":
            answers.unpublish(filing, request.user)
        else:
            answers.release(filing, request.user)
    except (InputError, Refused) as error:
        messages.error(request, str(error))
        return redirect(request.path)
    messages.success(request, DONE[step])
    return redirect(viewing.url("filings:page", answers.PAGE))


def _concerns(filing: Filing) -> bool:
    """A company that has left its group still has to let go of the group's answer."""
    if answers.PAGE not in blank_for(filing.year).pages:
        return False
    return bool(filing.company.group_id or answers.adopted_by(filing))


def _standing(filing: Filing) -> dict[str, Any]:
    published, adopted = answers.published_by(filing), answers.adopted_by(filing)
    if adopted and adopted.company_id == filing.company_id:
        adopted = None
    return {
        "group": filing.company.group,
        "published": published,
        "changed_since": published and not answers.matches(filing, published),
        "adopted": adopted,
        "outdated": adopted and adopted not in answers.on_offer(filing),
    }


def _shown_offer(filing: Filing, answer: GroupAnswer) -> dict[str, Any]:
    return _shown(filing, answer.cells, answer.attachments, "attestations:group_file")


def _shown(
    filing: Filing, cells: dict[str, Any], files: list[Listed], url_name: str
) -> dict[str, Any]:
    return {
        "lines": [
            (cell, show(cell, cells[cell.address]))
            for cell in answers.answer_cells(filing.year)
            if cells.get(cell.address) is not None
        ],
        "files": [
            each | {"url": reverse(url_name, args=[filing.pk, each["file"]])} for each in files
        ],
    }

"""The calls. Their docstrings are published in the OpenAPI document."""

from typing import Any

from django.db import transaction
from django.http import HttpResponse, HttpResponseBase, JsonResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from ninja import NinjaAPI, Query

from companies.access import SignedInRequest, roles_of
from companies.models import Company
from core.errors import Refused
from core.files import download
from filings import lifecycle, rights
from filings.api import schemas
from filings.api.gate import BODY, StrictJson, Token
from filings.api.refusals import answer_refusals
from filings.certification import wording_for
from filings.editing import save_cells
from filings.packet.issuing import find_packet, request_packet
from filings.viewing import Viewing, view_filing
from rbccalc.documents import read_document
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.parsing import parse_cells
from rbccalc.formula.report import to_json
from rbccalc.tabular.values import parse_company_code
from rbccalc.tabular.writers import XLSX_TYPE

VIA = "Through the API"
_FILE = {"schema": {"type": "string", "format": "binary"}}

api = NinjaAPI(
    title="rbcweb",
    version="1",
    description="Prepare, submit and review catastrophe risk-based capital filings.",
    urls_namespace="api",
    auth=Token(),
    parser=StrictJson(),
    # Ninja's own page loads its scripts from another origin.
    docs_url=None,
)
answer_refusals(api)


def _answers(success: dict[int, Any], *refusals: int) -> dict[int, Any]:
    return success | dict.fromkeys((401, *refusals, 429), schemas.Problem)


_READ = _answers({200: schemas.Detail}, 404)
_CHANGED = _answers({200: schemas.Detail}, 403, 404, 409, 413, 422)


@api.get("/filings", response=_answers({200: schemas.Summaries}, 422), url_name="filings")
def list_filings(request: SignedInRequest, wanted: Query[schemas.Listing]) -> dict[str, Any]:
    """The filings that you may see, latest year first. `count` is of all that match."""
    filters = {
        "company__code": parse_company_code(wanted.company) if wanted.company else None,
        "year": wanted.year,
        "status": wanted.status,
    }
    given = {name: value for name, value in filters.items() if value is not None}
    filings = rights.visible_filings(request.user).filter(**given)
    rows = filings.values_list(
        "pk", "company__code", "company__name", "year", "status", "latest_version__number"
    )
    items = [
        {"id": pk, "company": {"code": code, "name": name}, "year": year, "status": status}
        | {"version": version}
        for pk, code, name, year, status, version in rows[wanted.offset :][: wanted.limit]
    ]
    return {"items": items, "count": filings.count()}


def _document_schema() -> dict[str, Any]:
    schema = schemas.Document.model_json_schema(ref_template="#/components/schemas/{model}")
    return {name: part for name, part in schema.items() if name != "$defs"}


@api.post(
    "/filings",
    response=_answers({201: schemas.Created}, 404, 409, 413, 422),
    url_name="filings",
    openapi_extra={
        "requestBody": {
            "required": True,
            "content": {
                "application/json": {"schema": _document_schema()},
                "text/csv": _FILE,
                XLSX_TYPE: _FILE,
            },
        }
    },
)
def create_filing(request: SignedInRequest) -> HttpResponse:
    """Start a draft from a filing document, sent as JSON, CSV or a workbook. 409 if it exists."""
    document = read_document(request.body, BODY)
    if not document.code:
        raise InputError("The document gives no company code, so it is not known whose it is.")
    own = Company.objects.filter(pk__in=list(roles_of(request.user).companies))
    company = get_object_or_404(own, code=document.code)
    with transaction.atomic():
        filing = lifecycle.start(company, document.year, request.user)
        save_cells(filing, request.user, document.cells, via=VIA)
    viewing = view_filing(request.user, filing.pk)
    created = _detail(viewing) | {"notes": document.notes(viewing.snapshot.result)}
    location = reverse("api:filing", args=[filing.pk])
    return JsonResponse(created, status=201, headers={"Location": location})


@api.get("/filings/{int:id}", response=_READ, url_name="filing")
def get_filing(
    request: SignedInRequest, id: int, which: Query[schemas.WhichVersion]
) -> HttpResponse:
    """The cells, results and findings: of the draft for the company's own people while it is
    open, and otherwise of the latest version or the one asked for."""
    return JsonResponse(_detail(view_filing(request.user, id, which.version)))


@api.patch("/filings/{int:id}/cells", response=_CHANGED, url_name="cells")
def change_cells(request: SignedInRequest, id: int, body: schemas.CellChanges) -> HttpResponse:
    """Save all of these cells or none. 409 if one of them changed after `revision`, or the
    filing is locked; 422 if a value cannot be read."""
    filing = view_filing(request.user, id).filing
    rights.require_staff(request.user, filing)
    cells = parse_cells(blank_for(filing.year), body.cells)
    save_cells(filing, request.user, cells, since_revision=body.revision, via=VIA)
    return _as_it_stands(request, id)


@api.post("/filings/{int:id}/submit", response=_CHANGED, url_name="submit")
def submit(request: SignedInRequest, id: int, body: schemas.Submission) -> HttpResponse:
    """Certify and submit the draft, as a signer. 409 if it has moved on from `revision` or is
    already submitted; 422 with the findings that are still open."""
    filing = view_filing(request.user, id).filing
    rights.require_signer(request.user, filing)
    if not body.certify:
        raise InputError('A filing is submitted only with its certification: "certify": true.')
    lifecycle.submit(filing, request.user, revision=body.revision, answers=body.answers)
    return _as_it_stands(request, id)


@api.post("/filings/{int:id}/return", response=_CHANGED, url_name="return")
def return_filing(request: SignedInRequest, id: int, body: schemas.Decision) -> HttpResponse:
    """Return the latest version for correction, as a reviewer, saying why."""
    filing = view_filing(request.user, id).filing
    lifecycle.return_for_correction(
        filing, request.user, version=body.version, comment=body.comment
    )
    return _as_it_stands(request, id)


@api.post("/filings/{int:id}/sign-off", response=_CHANGED, url_name="sign_off")
def sign_off(request: SignedInRequest, id: int, body: schemas.Decision) -> HttpResponse:
    """Sign off the latest version, as a reviewer."""
    filing = view_filing(request.user, id).filing
    lifecycle.sign_off(filing, request.user, version=body.version, comment=body.comment)
    return _as_it_stands(request, id)


@api.get(
    "/filings/{int:id}/packet",
    response=_answers({200: None, 202: schemas.Problem}, 404, 409, 422),
    url_name="packet",
    openapi_extra={"responses": {200: {"content": {"application/pdf": _FILE}}}},
)
def get_packet(
    request: SignedInRequest, id: int, which: Query[schemas.WhichVersion]
) -> HttpResponseBase:
    """The PDF packet, or 202 while it is being made. 409 if the last try at making it failed."""
    viewing = view_filing(request.user, id, which.version)
    earlier = find_packet(viewing)
    packet = earlier if earlier and earlier.file else request_packet(viewing)
    if packet.file:
        return download(packet.file)
    if earlier and earlier.job and earlier.job.can_retry:
        raise Refused(
            f"The packet could not be made, and is being tried again. {earlier.job.error}"
        )
    waiting = {"detail": "The packet is being made. Ask again in a moment."}
    return JsonResponse(waiting, status=202, headers={"Retry-After": "2"})


def _as_it_stands(request: SignedInRequest, filing_id: int) -> HttpResponse:
    return JsonResponse(_detail(view_filing(request.user, filing_id)))


def _detail(viewing: Viewing) -> dict[str, Any]:
    filing, snapshot = viewing.filing, viewing.snapshot
    version = viewing.version or filing.latest_version
    return {
        "id": filing.pk,
        "company": {"code": snapshot.company.code, "name": snapshot.company.name},
        "status": filing.status,
        # The draft's revision would tell a reviewer that the company is editing.
        "revision": filing.revision
        if viewing.is_staff and not viewing.pinned
        else snapshot.revision,
        "version": version.number if version else None,
        "sha256": snapshot.sha256 or None,
        **to_json(snapshot.result, snapshot.findings),
        "answers": snapshot.answers,
        "certification": (
            snapshot.certification.wording if snapshot.certification else wording_for(filing)
        ),
    }

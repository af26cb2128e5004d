"""Loaders for `allow`. Model output belongs to the draft, so only the company's people reach it."""

from typing import Any

from django.http import Http404
from django.shortcuts import get_object_or_404

from companies.access import SignedInRequest
from filings.modelling.models import LossImport, WhatIf
from filings.modelling.pages import loss_pages
from filings.viewing import company_staff


def staff_on_page(request: SignedInRequest, filing_id: int, page_id: str) -> dict[str, Any]:
    loaded = company_staff(request, filing_id)
    if (page := loss_pages(loaded["viewing"].filing.year).get(page_id)) is None:
        raise Http404
    return loaded | {"page": page}


def staff_on_import(
    request: SignedInRequest, filing_id: int, import_id: int, **rest: Any
) -> dict[str, Any]:
    loaded = company_staff(request, filing_id, **rest)
    filing = loaded["viewing"].filing
    imports = LossImport.objects.filter(filing=filing).select_related("job")
    loss_import = get_object_or_404(imports, pk=import_id)
    loss_import.filing = filing
    return loaded | {"loss_import": loss_import}


def staff_on_what_if(request: SignedInRequest, filing_id: int, what_if_id: int) -> dict[str, Any]:
    loaded = company_staff(request, filing_id)
    return loaded | {"what_if": get_object_or_404(WhatIf, filing_id=filing_id, pk=what_if_id)}

"""What the administrator's views share."""

from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render


def search_of(request: HttpRequest) -> str:
    return request.GET.get("q", "").strip()[:200]


def form_page(
    request: HttpRequest, form: BaseForm, title: str, button: str, back: str, **context: Any
) -> HttpResponse:
    context.update(form=form, title=title, button=button, back=back)
    return render(request, "companies/form.html", context)

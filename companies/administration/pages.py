"""What the administrator's views share."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from django.forms import BaseForm
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render

from core.errors import Refused
from core.forms import add_problems
from rbccalc.errors import InputError


def posted(request: HttpRequest) -> QueryDict | None:
    return request.POST if request.method == "POST" else None


def search_of(request: HttpRequest) -> str:
    return request.GET.get("q", "").strip()[:200]


@contextmanager
def errors_on(form: BaseForm) -> Iterator[None]:
    """Put a refusal on the form, so that it is shown again with what was typed."""
    try:
        yield
    except InputError as error:
        add_problems(form, error)
    except Refused as error:
        form.add_error(None, error.message)


def form_page(
    request: HttpRequest, form: BaseForm, title: str, button: str, back: str, **context: Any
) -> HttpResponse:
    context.update(form=form, title=title, button=button, back=back)
    return render(request, "companies/form.html", context)

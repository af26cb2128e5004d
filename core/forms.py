"""Binding a form to a request, and showing the product's own errors on it."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.forms import BaseForm, ValidationError
from django.http import HttpRequest, QueryDict

from core.errors import Refused
from rbccalc.errors import InputError


def posted(request: HttpRequest) -> QueryDict | None:
    """Unlike `request.POST or None`, this binds a form to an empty post too."""
    return request.POST if request.method == "POST" else None


def add_problems(form: BaseForm, error: InputError, field: str | None = None) -> None:
    for problem in error.problems:
        form.add_error(field, problem)


@contextmanager
def errors_on(form: BaseForm) -> Iterator[None]:
    """Put a refusal on the form, so that it is shown again with what was typed."""
    try:
        yield
    except InputError as error:
        add_problems(form, error)
    except Refused as error:
        form.add_error(None, error.message)


@contextmanager
def as_field_errors() -> Iterator[None]:
    """For cleaning a field with a parser that raises InputError."""
    try:
        yield
    except InputError as error:
        raise ValidationError(error.problems) from None

"""Showing the product's own errors on a form."""

from django.forms import BaseForm

from rbccalc.errors import InputError


def add_problems(form: BaseForm, error: InputError, field: str | None = None) -> None:
    for problem in error.problems:
        form.add_error(field, problem)

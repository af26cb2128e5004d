"""What the three forms share."""

from collections.abc import Callable
from typing import Any, ClassVar

from django import forms

from companies.models import User
from core.forms import as_field_errors
from filings.capital.factor_sets import sets_for
from rbccalc.capital.factors import FactorSet
from rbccalc.errors import InputError
from studies.forms import RunForm
from studies.owners import Owner
from studies.runs import InputFile

UPLOAD = "upload"


class CheckedText(forms.CharField):
    """Text that `parse` accepts. It is stored as typed, so "Change settings" shows it again."""

    def __init__(self, parse: Callable[[str], object], **options: Any) -> None:
        super().__init__(max_length=500, **options)
        self.parse = parse

    def validate(self, value: str) -> None:
        super().validate(value)
        with as_field_errors():
            if value:
                self.parse(value)


def switch(label: str, help_text: str = "") -> forms.BooleanField:
    return forms.BooleanField(label=label, help_text=help_text, required=False, initial=True)


class SourceForm(RunForm):
    """A form whose `source` is either UPLOAD, with `uploads`, or data that the site already has."""

    no_file: ClassVar[str]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        # Choosing a file is choosing to use it. If the form comes back without the file, it must
        # not fall back on the other source.
        if self.files.get("uploads"):
            self.data = self.data.copy()  # type: ignore[attr-defined]
            self.data["source"] = UPLOAD

    def clean(self) -> None:
        wanted = self.cleaned_data.get("source") == UPLOAD
        if wanted and "uploads" not in self.errors and not self.input_files("uploads"):
            self.add_error("uploads", self.no_file)

    def run_inputs(self) -> list[InputFile]:
        return super().run_inputs() if self.cleaned_data["source"] == UPLOAD else []


def choices_of(user: User) -> list[tuple[str, str]]:
    return [(key, factor_set.name) for key, factor_set in sets_for(user).items()]


def set_for_owner(user: User, owner: Owner, key: str) -> FactorSet:
    """Someone with two roles must not show one's private set to the other's people."""
    shared = sets_for(user, state=owner.state, company=owner.company)
    if key not in shared:
        raise not_shared(dict(choices_of(user)).get(key, "That factor set"), owner)
    return shared[key]


def not_shared(name: str, owner: Owner) -> InputError:
    return InputError(f"{name} is private to others, so a run for {owner} cannot use it.")

"""Choosing files, and mapping the columns of one that is in no known layout."""

from typing import Any

from django import forms
from django.core.files.uploadedfile import UploadedFile

from core.files import StoredFile, store
from core.forms import add_problems
from filings.modelling.models import ModelFile
from rbccalc.catloss.layouts import MAPPABLE, NEEDED_ROLES, mapped_layout, suggest_headers
from rbccalc.errors import InputError
from rbccalc.tabular.source import LARGE_FILE_BYTES, too_large

_LIMITED = forms.FileInput({"data-most-bytes": LARGE_FILE_BYTES})


def _within_limit(upload: UploadedFile) -> None:
    if (upload.size or 0) > LARGE_FILE_BYTES:
        raise forms.ValidationError(str(too_large(upload.name or "The file", LARGE_FILE_BYTES)))


class FilesForm(forms.Form):
    gross = forms.FileField(
        label="Gross losses",
        help_text="Direct and assumed, before reinsurance. "
        "CSV, gzip, Parquet or Excel, up to 1 GB.",
        validators=[_within_limit],
        widget=_LIMITED,
    )
    net = forms.FileField(
        label="Net losses",
        required=False,
        help_text="Only if the model applied your reinsurance and wrote the net to a second file. "
        "Otherwise the tower gives the net.",
        validators=[_within_limit],
        widget=_LIMITED,
    )

    def stored(self) -> tuple[StoredFile, StoredFile | None]:
        gross, net = self.cleaned_data["gross"], self.cleaned_data["net"]
        return store(gross.name, gross), store(net.name, net) if net else None


class MappingForm(forms.Form):
    def __init__(self, file: ModelFile, kind: str, data: Any = None) -> None:
        header = [name for name in file.head[0] if name]
        chosen = file.mapping.get("headers") or suggest_headers(kind, header)
        super().__init__(data, initial=chosen)
        self.kind = kind
        choices = [("", "Not in the file"), *((name, name) for name in header)]
        for role, label in MAPPABLE[kind].items():
            required = (role,) in NEEDED_ROLES[kind] or role == "gross"
            self.fields[role] = forms.ChoiceField(label=label, choices=choices, required=required)

    @property
    def headers(self) -> dict[str, str]:
        return {role: header for role, header in self.cleaned_data.items() if header}

    def clean(self) -> None:
        if not self.errors:
            try:
                mapped_layout(self.kind, self.headers)
            except InputError as error:
                add_problems(self, error)

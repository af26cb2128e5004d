"""The form with which an administrator loads a factor set."""

from dataclasses import replace

from django import forms

from core.forms import as_field_errors
from filings.capital.models import LONGEST_NAME
from rbccalc.capital import FactorSet
from rbccalc.formula.parsing import LINE_LIMIT

LARGEST_FILE = 2_000_000


class LoadForm(forms.Form):
    file = forms.FileField(
        help_text="A CSV file or workbook with a row for each line, and the columns line, "
        "premium_factor, reserve_factor, premium_investment and reserve_investment."
    )
    name = forms.CharField(max_length=LONGEST_NAME, help_text="Filers choose the set by this name.")
    source = forms.CharField(
        max_length=LINE_LIMIT, help_text="The document and page that the factors come from."
    )
    notes = forms.CharField(
        required=False, max_length=2000, widget=forms.Textarea(attrs={"rows": 3})
    )
    includes_catastrophes = forms.BooleanField(
        label="The premium factors include catastrophe losses",
        required=False,
        help_text="Filers are then warned that those losses count twice beside Rcat.",
    )

    def clean_file(self) -> FactorSet:
        from rbccalc.capital.factor_files import read_factor_set

        upload = self.cleaned_data["file"]
        if upload.size > LARGEST_FILE:
            raise forms.ValidationError("This file is over 2 MB. A factor set has only 19 rows.")
        with as_field_errors():
            return read_factor_set(upload.read(), upload.name)

    def factor_set(self) -> FactorSet:
        described = {name: value for name, value in self.cleaned_data.items() if name != "file"}
        return replace(self.cleaned_data["file"], **described)

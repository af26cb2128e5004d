"""The desk's filters, and the administrator's certification wording."""

from typing import Any

from django import forms
from django.db.models import BigIntegerField

from companies.models import State, User
from filings.review.desk import FLAGGED, MINE, NOBODY, SORTS, Selection
from filings.review.models import Standing
from rbccalc.formula.edition import reporting_years


def year_choices() -> list[tuple[int, int]]:
    return [(year, year) for year in reversed(reporting_years())]


class SelectionForm(forms.Form):
    search = forms.CharField(required=False, max_length=100)
    show = forms.ChoiceField(required=False, choices=[(FLAGGED, "Flagged"), *Standing.choices])
    reviewer = forms.ChoiceField(required=False)
    sort = forms.ChoiceField(
        required=False, choices=[(sign + key, key) for key in SORTS for sign in ("", "-")]
    )

    def __init__(self, data: Any, reviewers: list[User]) -> None:
        super().__init__(data)
        self.reviewer_choices = [
            ("", "Anyone"),
            (MINE, "Me"),
            (NOBODY, "Nobody yet"),
            *((str(reviewer.pk), str(reviewer)) for reviewer in reviewers),
        ]
        self.fields["reviewer"] = forms.ChoiceField(required=False, choices=self.reviewer_choices)

    def selection(self) -> Selection:
        """A filter that cannot be read is left off, and the page shows it as unset."""
        self.is_valid()
        return Selection(**self.cleaned_data)


class AssignForm(forms.Form):
    reviewer = forms.ModelChoiceField(User.objects.all(), required=False)
    company = forms.Field(
        widget=forms.MultipleHiddenInput,
        error_messages={"required": "Choose at least one company to assign."},
    )

    def clean_company(self) -> set[int]:
        an_id = forms.IntegerField(min_value=1, max_value=BigIntegerField.MAX_BIGINT)
        return {an_id.clean(pk) for pk in self.cleaned_data["company"]}


class ShareForm(forms.Form):
    state = forms.ModelChoiceField(
        State.objects.all(),
        to_field_name="code",
        error_messages=dict.fromkeys(("required", "invalid_choice"), "Choose a state."),
    )


class WordingForm(forms.Form):
    year = forms.TypedChoiceField(label="Reporting year", choices=year_choices, coerce=int)
    state = forms.ModelChoiceField(
        State.objects.all(),
        required=False,
        to_field_name="code",
        empty_label="Every state without its own",
    )
    text = forms.CharField(label="What the signer certifies", widget=forms.Textarea({"rows": 7}))

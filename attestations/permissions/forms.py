"""The forms of a request, of a step, and of refiling."""

from collections.abc import Iterable, Sequence
from typing import Any

from django import forms

from attestations.models import Lapse, Permission
from attestations.permissions import asking, deciding
from attestations.permissions.offers import Offer
from attestations.permissions.reliance import Relying
from attestations.permissions.rights import deciding_state
from companies.models import Company
from filings.season import current_year
from rbccalc.formula.edition import reporting_years
from rbccalc.formula.perils import PERILS


def _year_field(label: str, years: Iterable[int], initial: int) -> forms.Field:
    choices = [(year, str(year)) for year in sorted(years, reverse=True)]
    return forms.TypedChoiceField(label=label, choices=choices, coerce=int, initial=initial)


def _comment_field(label: str) -> forms.Field:
    widget = forms.Textarea(attrs={"rows": 4})
    return forms.CharField(label=label or "Comment", required=bool(label), widget=widget)


class RequestForm(forms.Form):
    peril = forms.ChoiceField(
        choices=[(key, peril.title) for key, peril in PERILS.items()],
        widget=forms.RadioSelect,
        help_text="Each peril needs a request of its own.",
    )
    model_name = forms.CharField(label="Name of the model", max_length=asking.LONGEST_NAME)

    def __init__(self, company: Company, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        years = {year for peril in PERILS for year in asking.years_for(peril)}
        self.fields["first_year"] = _year_field("First reporting year", years, current_year())
        if group := company.group:
            self.fields["for_group"] = forms.TypedChoiceField(
                label="Whose charge will the model work out?",
                choices=[
                    ("company", f"This company's alone. {deciding_state(company, None)} decides."),
                    ("group", f"All of {group}'s. {group.lead_state} decides, as lead state."),
                ],
                coerce=lambda choice: choice == "group",
                widget=forms.RadioSelect,
            )
        self.fields["accepted_abroad"] = forms.BooleanField(
            label="A lead supervisor outside the United States has accepted this model for "
            "regulatory capital",
            required=False,
        )


class StepForm(forms.Form):
    seen = forms.IntegerField(widget=forms.HiddenInput)

    def __init__(self, offer: Offer, permission: Permission, examines: bool, data: Any) -> None:
        super().__init__(data, initial={"seen": permission.revision})
        if offer.take is deciding.grant:
            years = asking.years_for(permission.peril)
            self.fields["year"] = _year_field(offer.year, years, permission.first_year)
        elif offer.year:
            later = range(permission.first_year, reporting_years()[-1] + 2)
            initial = permission.return_asked or current_year()
            self.fields["year"] = _year_field(offer.year, later, initial)
        if offer.take is deciding.record_lapse:
            causes = [Lapse.EXAMINATION] * examines + [Lapse.MODEL_CHANGE, Lapse.EXPOSURE_CHANGE]
            self.fields["cause"] = forms.ChoiceField(
                choices=[(cause.value, cause.label.capitalize()) for cause in causes],
                widget=forms.RadioSelect,
            )
        self.fields["comment"] = _comment_field(offer.reason)


class RefilingForm(forms.Form):
    versions = forms.MultipleChoiceField(
        label="Filings to be filed again", widget=forms.CheckboxSelectMultiple
    )
    comment = _comment_field("What the company must do")

    def __init__(self, rows: Sequence[Relying], data: Any = None) -> None:
        super().__init__(data)
        self.rows = {
            f"{row.filing.pk}:{row.number}": row
            for row in rows
            if row.can_reopen and row.may_require
        }
        self.fields["versions"].choices = [  # type: ignore[attr-defined]
            (key, f"{row.filing}, version {row.number}") for key, row in self.rows.items()
        ]

    def chosen(self) -> list[Relying]:
        return [self.rows[key] for key in dict.fromkeys(self.cleaned_data["versions"])]

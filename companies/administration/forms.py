import calendar
from typing import Any

from django import forms

from companies.loading import parse_fein, parse_group_code, tidy_name
from companies.models import Company, Group, Role, State, User
from core.forms import as_field_errors

REVIEWER, ADMINISTRATOR = "reviewer", "administrator"
ROLES = {
    Role.PREPARER.value: "Preparer: fills in a company's filing",
    Role.SIGNER.value: "Signer: also certifies and submits it",
    REVIEWER: "Reviewer: reads and signs off the filings submitted to a state",
    ADMINISTRATOR: "Administrator: manages this site, and reads no filing",
}


class ParsedField(forms.CharField):
    """Text read by the same function as in a spreadsheet."""

    def __init__(self, parser: Any, **options: Any) -> None:
        self.parser = parser
        super().__init__(**options)

    def to_python(self, value: Any) -> str:
        text = super().to_python(value)
        with as_field_errors():
            return self.parser(text) if text else ""


def _state_field(label: str, **options: Any) -> forms.ModelChoiceField:
    return forms.ModelChoiceField(
        State.objects.all(), label=label, empty_label="Choose a state", **options
    )


def _short() -> forms.TextInput:
    return forms.TextInput({"class": "short"})


class CompanyForm(forms.Form):
    name = ParsedField(tidy_name)
    code = forms.RegexField(
        r"\A[0-9]{5}\Z",
        label="NAIC company code",
        strip=True,
        widget=_short(),
        error_messages={"invalid": "A company code is five digits."},
    )
    state = _state_field("State of domicile")
    fein = ParsedField(parse_fein, label="FEIN", required=False, widget=_short())
    group = forms.ModelChoiceField(
        Group.objects.all(),
        required=False,
        empty_label="No group",
        help_text="The reviewers of a group's lead state can read its members' submitted filings.",
    )
    non_us = forms.BooleanField(label="Non-US insurer", required=False)
    active = forms.BooleanField(
        required=False, initial=True, help_text="Clear this for a company that no longer files."
    )


class ExistingCompanyForm(CompanyForm):
    """A move to another state has a page of its own, which says what follows from it."""

    state = None  # type: ignore[assignment]


class DomicileForm(forms.Form):
    state = _state_field("New state of domicile")


class GroupForm(forms.Form):
    name = ParsedField(tidy_name)
    code = ParsedField(parse_group_code, label="NAIC group code", widget=_short())
    lead_state = _state_field(
        "Lead state", help_text="Its reviewers can read every member's submitted filings."
    )


class DueDateForm(forms.Form):
    month = forms.TypedChoiceField(
        choices=list(enumerate(calendar.month_name))[1:],
        coerce=int,
        widget=forms.Select({"class": "short"}),
    )
    day = forms.IntegerField(min_value=1, max_value=31)


class SettingsForm(forms.Form):
    organization = ParsedField(
        tidy_name,
        label="Who runs this site",
        max_length=100,
        required=False,
        help_text="Shown at the foot of every page.",
    )
    support_email = forms.EmailField(label="Address to write to for help", required=False)
    require_two_factor = forms.BooleanField(
        label="Require two-factor sign-in of everyone",
        required=False,
        help_text="People without it are signed out at once, and must set it up when they next "
        "sign in. Their API tokens do not work until they have.",
    )


class NameForm(forms.Form):
    name = ParsedField(tidy_name, max_length=150)


class UploadForm(forms.Form):
    file = forms.FileField(label="Spreadsheet", help_text="Excel or CSV, up to 5 MB.")


class GrantForm(forms.Form):
    """Asks only for what the page that it was opened from has not settled."""

    email = forms.EmailField(max_length=254)
    name = ParsedField(
        tidy_name, max_length=150, required=False, help_text="Needed for someone new to the site."
    )
    role = forms.ChoiceField(choices=ROLES, widget=forms.RadioSelect)
    company = forms.ModelChoiceField(
        Company.objects.all(),
        to_field_name="code",
        required=False,
        widget=_short(),
        label="NAIC company code",
        help_text="For a preparer or a signer.",
        error_messages={"invalid_choice": "No company on this site has that code."},
    )
    state = _state_field("State", required=False, help_text="For a reviewer.")

    def __init__(self, data: Any, **settled: Any) -> None:
        super().__init__(data)
        self.settled = settled
        for name in ("name", "company", "state"):
            self.fields[name].widget.attrs["data-needed-sometimes"] = True
        if "person" in settled:
            del self.fields["email"], self.fields["name"]
        if settled.keys() & {"company", "state"}:
            del self.fields["company"], self.fields["state"]
            offered = Role.values if "company" in settled else [REVIEWER]
            self.fields["role"] = forms.ChoiceField(
                choices={role: ROLES[role] for role in offered},
                initial=offered[0],
                widget=forms.RadioSelect,
            )

    def clean(self) -> dict[str, Any]:
        values = {**self.cleaned_data, **self.settled}
        if email := values.get("email"):
            values["person"] = User.objects.filter(email=email.lower()).first()
            if values["person"] is None and values.get("name") == "":
                self.add_error("name", "This person is new to the site, so give their name.")
        needed = {Role.PREPARER: "company", Role.SIGNER: "company", REVIEWER: "state"}
        place = needed.get(values.get("role", ""))
        if place and not values.get(place) and place not in self.errors:
            self.add_error(place, f"Say which {place} the role is for.")
        return values

"""The form that starts a run. Each study adds its own fields to it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar

from django import forms
from django.core.files.uploadedfile import UploadedFile
from django.http import QueryDict
from django.utils.html import escape

from companies.models import User
from rbccalc.errors import InputError
from studies.models import Run
from studies.owners import Owner, owners_for
from studies.runs import InputFile, start_run
from studies.study import Study

MOST_PROBLEMS_SHOWN = 20


@dataclass(frozen=True)
class Group:
    title: str
    fields: Sequence[str]
    folded: bool = False
    help: str = ""


@dataclass(frozen=True)
class BoundGroup:
    title: str
    fields: list[forms.BoundField]
    folded: bool = False
    help: str = ""

    @property
    def needs_attention(self) -> bool:
        return any(field.errors for field in self.fields)


class _ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class FilesField(forms.FileField):
    """Takes several files, and cleans to a list."""

    widget = _ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[UploadedFile]:
        clean_one = super().clean
        uploads = data if isinstance(data, list | tuple) else [data]
        return list(filter(None, (clean_one(upload) for upload in uploads or [None])))


class RunForm(forms.Form):
    groups: ClassVar[Sequence[Group]] = ()
    submit_label = "Run"
    intro_template = ""

    name = forms.CharField(
        label="Name of this run",
        max_length=120,
        required=False,
        help_text="It helps you find the run again.",
    )
    owner = forms.ChoiceField(
        label="Private to", help_text="Only people with a role there can open the run."
    )
    keep_files = forms.BooleanField(required=False, initial=True)

    def __init__(self, *args: Any, user: User, earlier: Run | None = None, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.user = user
        self._owners = {owner.key: owner for owner in owners_for(user)}
        self._earlier_files = earlier.inputs() if earlier else []
        self._read: dict[str, list[InputFile]] = {}
        if earlier:
            carried = {"name": earlier.name, "owner": earlier.owner.key}
            self.initial = {**earlier.settings, **carried, **self.initial}
        self._offer_owners()
        self._offer_earlier_files()

    def _offer_owners(self) -> None:
        field = self.fields["owner"]
        assert isinstance(field, forms.ChoiceField)
        field.choices = [(key, str(owner)) for key, owner in self._owners.items()]
        if len(self._owners) == 1:
            field.widget, field.required = forms.HiddenInput(), False

    def _offer_earlier_files(self) -> None:
        names = [file.name for file in self._earlier_files if file.role in self._file_fields()]
        if not names:
            del self.fields["keep_files"]
            return
        self.fields["keep_files"].label = "Use the earlier run's files, unless I choose others"
        self.fields["keep_files"].help_text = escape(", ".join(names))

    def _file_fields(self) -> list[str]:
        return [name for name, field in self.fields.items() if isinstance(field, forms.FileField)]

    def clean_owner(self) -> Owner:
        return self._owners[self.cleaned_data["owner"] or next(iter(self._owners))]

    def full_clean(self) -> None:
        try:
            super().full_clean()
        except InputError as error:
            self.add_problems(error.problems)

    def add_problems(self, problems: Sequence[str]) -> None:
        for problem in problems[:MOST_PROBLEMS_SHOWN]:
            self.add_error(None, problem)
        if len(problems) > MOST_PROBLEMS_SHOWN:
            self.add_error(None, f"There are {len(problems) - MOST_PROBLEMS_SHOWN} more problems.")

    def input_files(self, role: str) -> list[InputFile]:
        """The field's uploads, or else the files that the earlier run had there."""
        if role not in self._read:
            chosen = self.cleaned_data.get(role) or []
            files = chosen if isinstance(chosen, list) else [chosen]
            for upload in files:
                upload.seek(0)
            if not files and self.cleaned_data.get("keep_files"):
                files = [file for file in self._earlier_files if file.role == role]
            self._read[role] = [InputFile(role, file.name, file.read()) for file in files]
        return self._read[role]

    def run_inputs(self) -> list[InputFile]:
        return [file for role in self._file_fields() for file in self.input_files(role)]

    def run_settings(self) -> dict[str, Any]:
        left_out = {*RunForm.base_fields, *self._file_fields()}
        return {name: value for name, value in self.cleaned_data.items() if name not in left_out}

    def prefill(self, query: QueryDict) -> None:
        for name in (self.fields.keys() & query.keys()) - {*self._file_fields()}:
            self.initial[name] = self.fields[name].widget.value_from_datadict(query, {}, name)

    def untouched_data(self) -> dict[str, Any]:
        """What a browser sends when this form is submitted as it first appears."""
        data = {}
        for bound in self:
            value, widget = bound.value(), bound.field.widget
            if value is None and type(widget) is forms.Select:
                value = next(iter(widget.choices), [None])[0]
            if value is not None and value is not False:
                data[bound.name] = value if isinstance(value, list | tuple) else str(value)
        return data

    def start(self, kind: str) -> Run:
        if not self.is_valid():
            raise InputError(
                f"{self[name].label}: {error}" if name in self.fields else str(error)
                for name, errors in self.errors.items()
                for error in errors
            )
        return start_run(
            self.user,
            self.cleaned_data["owner"],
            kind,
            name=self.cleaned_data["name"],
            settings=self.run_settings(),
            inputs=self.run_inputs(),
        )

    def bound_groups(self) -> list[BoundGroup]:
        """Ungrouped fields, the study's groups, and then what every run is asked."""
        common = ("keep_files", "name", "owner")
        grouped = {*common, *(name for group in self.groups for name in group.fields)}
        loose = Group("", [name for name in self.fields if name not in grouped])
        visible = {field.name: field for field in self.visible_fields()}
        return [
            BoundGroup(group.title, fields, group.folded, group.help)
            for group in (loose, *self.groups, Group("", common))
            if (fields := [visible[name] for name in group.fields if name in visible])
        ]


def default_form(study: Study, user: User, **overrides: Any) -> RunForm:
    """The study's form, filled in with its defaults and then `overrides`."""
    return study.form(study.form(user=user).untouched_data() | overrides, {}, user=user)

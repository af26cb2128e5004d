"""The tower editor: one small form a treaty, added and removed without saving."""

from collections.abc import Mapping, Sequence
from typing import Any

from django import forms
from django.http import QueryDict

from rbccalc.catloss.narratives import TERM_LABELS
from rbccalc.catloss.terms import PERILS
from rbccalc.catloss.tower import COMMON_TERMS, KIND_TERMS, KINDS, Tower, Treaty
from rbccalc.catloss.tower_file import AMOUNT_TERMS, MAX_TREATIES, TreatyError, read_treaty
from rbccalc.errors import InputError

_OPTIONAL = ("aggregate_deductible", "occurrence_limit", "zero_charge_share")
_EXAMPLES = {
    "attachment": "50m",
    "limit": "100m",
    "share": "95%",
    "zero_charge_share": "0%",
    "reinstatements": "1, or unlimited",
}
# The usual order: quota share first, then the layers, then the aggregate.
_NEW = {
    "quota_share": {"inuring": "1"},
    "excess": {"inuring": "2", "share": "100%"},
    "aggregate": {"inuring": "3", "share": "100%"},
}


class TreatyForm(forms.Form):
    treaty: Treaty

    def __init__(self, kind: str, position: int, **options: Any) -> None:
        super().__init__(prefix=f"t{position}", use_required_attribute=False, **options)
        self.kind, self.title = kind, KINDS[kind]
        for term, label in TERM_LABELS.items():
            if term in ("name", *COMMON_TERMS, *KIND_TERMS[kind]):
                example = {"placeholder": f"e.g. {_EXAMPLES[term]}"} if term in _EXAMPLES else {}
                self.fields[term] = forms.CharField(
                    label="Share ceded" if (term, kind) == ("share", "quota_share") else label,
                    required=term not in _OPTIONAL,
                    max_length=200,
                    widget=forms.TextInput(example),
                )
        self.fields["perils"] = forms.MultipleChoiceField(
            label="Perils covered",
            choices=[(key, name.capitalize()) for key, name in PERILS.items()],
            widget=forms.CheckboxSelectMultiple,
        )

    def typed(self) -> dict[str, Any]:
        return {"kind": self.kind} | {field.name: field.value() for field in self}

    def clean(self) -> None:
        try:
            self.treaty = read_treaty(self.cleaned_data | {"kind": self.kind}, "")
        except TreatyError as error:
            for term, problem in error.by_term.items():
                if term not in self.errors:
                    self.add_error(term, problem)


class TowerEditor:
    """`tower` is set once what was posted makes a whole tower; `problems` say why it does not."""

    def __init__(self, start: Tower, posted: QueryDict | None = None) -> None:
        self.tower: Tower | None = None
        self.problems: list[str] = []
        if posted is None:
            self._show([_as_typed(treaty) for treaty in start.treaties])
            return
        kinds = posted.getlist("kind")
        if len(kinds) > MAX_TREATIES or not set(kinds) <= set(KINDS):
            raise InputError(f"A tower has up to {MAX_TREATIES} treaties, each of a known kind.")
        self.forms = [TreatyForm(kind, index, data=posted) for index, kind in enumerate(kinds)]
        typed = [form.typed() for form in self.forms]
        if (kind := posted.get("add", "")) in KINDS:
            name = f"{KINDS[kind]} {kinds.count(kind) + 1}"
            new = {"kind": kind, "name": name, "perils": list(PERILS), **_NEW[kind]}
            self._show([*typed, new][:MAX_TREATIES])
            self.forms[-1].fields["name"].widget.attrs["autofocus"] = True
        elif "remove" in posted:
            self._show([each for index, each in enumerate(typed) if str(index) != posted["remove"]])
        else:
            self._validate()

    @property
    def addable(self) -> Mapping[str, str]:
        return KINDS if len(self.forms) < MAX_TREATIES else {}

    def _show(self, treaties: Sequence[dict[str, Any]]) -> None:
        self.forms = [
            TreatyForm(typed["kind"], index, initial=typed) for index, typed in enumerate(treaties)
        ]

    def _validate(self) -> None:
        if faulty := [str(n) for n, form in enumerate(self.forms, 1) if not form.is_valid()]:
            self.problems = [f"Correct what is marked in treaty {', '.join(faulty)}."]
            return
        try:
            self.tower = Tower(tuple(form.treaty for form in self.forms))
        except InputError as error:
            self.problems = error.problems


def _as_typed(treaty: Treaty) -> dict[str, Any]:
    typed = treaty.document()
    for term in typed.keys() & set(AMOUNT_TERMS):
        typed[term] = f"{typed[term]:,}" if typed[term] or term == "attachment" else ""
    if treaty.kind == "excess" and treaty.reinstatements is None:
        typed["reinstatements"] = "unlimited"
    return typed

"""Asking what the files cannot tell. Only the questions that these files raise are put."""

from collections.abc import Iterable
from math import isclose
from typing import Any

from django import forms

from core.forms import as_field_errors
from filings.modelling.models import LossImport, ModelFile, Run
from filings.modelling.pages import frequency_pages, loss_pages
from filings.origins import origins_from_json
from rbccalc.catloss.terms import (
    BASES,
    DEFAULT_SEED,
    DEFAULT_SIMULATED_YEARS,
    UNITS,
    Answers,
    groups_named,
    percent,
)
from rbccalc.catloss.tower import Tower
from rbccalc.errors import InputError
from rbccalc.formula.edition import edition_for
from rbccalc.formula.pages.support import APPROACH, TIME
from rbccalc.formula.perils import HURRICANE, MODEL_NAMES
from rbccalc.formula.wording import join
from rbccalc.tabular.values import parse_number, parse_ratio

# What is taken where a question is not put.
RUN_DEFAULTS: dict[str, Any] = {
    **dict.fromkeys(("years", "samples", "variant")),
    "model": "",
    "weight": 1.0,
    "units": "dollars",
    "groups": [],
    "repeats": "",
    "wind_only": False,
}
DEFAULTS = {
    "ceded_method": "difference",
    "pool_share": 1.0,
    "seed": DEFAULT_SEED,
    "frequency": False,
}

_PERSPECTIVES = {
    "gross": "Gross: after policy terms, before reinsurance",
    "net": "Net: after all reinsurance",
    "ground-up": "Ground-up: before deductibles and policy limits",
    "ceded": "Ceded: what reinsurers pay",
}
_MODEL_OF_LAYOUT = {"verisk": "AIR", "rms": "RMS"}


class ShareField(forms.CharField):
    def prepare_value(self, value: Any) -> Any:
        return percent(value) if isinstance(value, float) else value

    def clean(self, value: Any) -> float:
        with as_field_errors():
            share = float(parse_ratio(super().clean(value)))
        if not 1e-9 < share <= 1:
            raise forms.ValidationError("Give a share above 0% and up to 100%, like 40%.")
        return share


class CountField(forms.CharField):
    """A whole number, which people write with thousands separators."""

    def prepare_value(self, value: Any) -> Any:
        return f"{value:,}" if isinstance(value, int) else value

    def clean(self, value: Any) -> int:
        with as_field_errors():
            count = parse_number(super().clean(value))
        if count < 1 or count != int(count):
            raise forms.ValidationError("Give a whole number, 1 or more.")
        return int(count)


def _radio(label: str, choices: Iterable[tuple[Any, str]], **options: Any) -> forms.ChoiceField:
    return forms.ChoiceField(
        label=label, choices=list(choices), widget=forms.RadioSelect, **options
    )


class RunForm(forms.Form):
    """The questions about one model's files."""

    def __init__(self, loss_import: LossImport, run: Run, tower: Tower, data: Any = None) -> None:
        earlier = dict(loss_import.answers.get("runs", {}).get(str(run.number), {}))
        super().__init__(data, prefix=f"model{run.number}", initial=earlier)
        self.run, self.peril = run, loss_import.loss_page.peril
        self._ask_model(loss_import)
        for file in run.files:
            self._ask_perspective(file)
        self._ask_years()
        self.fields["units"] = forms.ChoiceField(
            label="The losses are in", choices=[(unit, unit) for unit in UNITS], initial="dollars"
        )
        self._ask_which_rows()
        self._ask_net(len(tower.for_peril(self.peril.key).treaties))

    @property
    def answers(self) -> dict[str, Any]:
        return RUN_DEFAULTS | self.cleaned_data

    def _ask_model(self, loss_import: LossImport) -> None:
        approved = edition_for(loss_import.filing.year).approved_models[self.peril.key]
        is_blend = len(loss_import.runs) > 1
        self.fields["model"] = forms.ChoiceField(
            label="Model",
            choices=[("", "Choose"), *((name, MODEL_NAMES[name]) for name in approved)],
            initial=_MODEL_OF_LAYOUT.get(self.run.gross.survey["family"]),
            required=is_blend,
            help_text="The filing must name its models, here or on the peril's page.",
        )
        if is_blend:
            self.fields["weight"] = ShareField(label="Weight in the blend", help_text="Like 50%.")
            if self.initial.get("weight") == 1:
                del self.initial["weight"]

    def _ask_perspective(self, file: ModelFile) -> None:
        if not file.survey["perspectives"]:
            named = file.survey["named_perspective"]
            self.fields[f"{file.role}_holds"] = forms.ChoiceField(
                label=f"The losses in {file} are",
                choices=list(_PERSPECTIVES.items()),
                initial=named or file.role,
                help_text=f"By Oasis's file names they are {named}." if named else "",
            )

    def _ask_years(self) -> None:
        surveys = [file.survey for file in self.run.files]
        if guesses := [each["years_guess"] for each in surveys if each["years_guess"]]:
            last = max(each["last_year"] or 0 for each in surveys)
            self.fields["years"] = CountField(
                label="Years that the model simulated",
                initial=max(guesses),
                help_text=f"A guess from the last year with a loss, {last:,}. Check it against the "
                "model's settings: years without a loss have no row, and too few years overstate "
                "every loss.",
            )
        elif any(each["kind"] == "events" for each in surveys):
            self.fields["years"] = CountField(
                label="Years to simulate from the event rates",
                initial=DEFAULT_SIMULATED_YEARS,
                help_text="More years give a smaller sampling error.",
            )
        if samples := [each["samples_guess"] for each in surveys if each["samples_guess"]]:
            self.fields["samples"] = CountField(
                label="Samples of each year",
                initial=max(samples),
                help_text="A guess from the highest sample with a loss.",
            )

    def _ask_which_rows(self) -> None:
        survey = self.run.gross.survey
        if len(survey["variants"]) > 1:
            self.fields["variant"] = forms.TypedChoiceField(
                label="Calculation to use",
                choices=[(number, name.capitalize()) for number, name in survey["variants"]],
                coerce=int,
                initial=survey["variants"][0][0],
            )
        if groups := survey["groups"]:
            self.fields["groups"] = forms.MultipleChoiceField(
                label=f"Which of {survey['group_header']} are {self.peril.name} losses?",
                choices=[(group, group) for group in groups],
                initial=list(groups_named(self.peril.key, groups)),
                widget=forms.CheckboxSelectMultiple,
                help_text="Choose one: curves cannot be added."
                if survey["kind"] == "curve"
                else "The losses of those ticked are added, event by event.",
            )
        if any(file.survey["has_repeats"] for file in self.run.files):
            self.fields["repeats"] = _radio(
                "Some years list one event twice. Are those rows parts of one occurrence?",
                [("added", "Yes: add them up"), ("separate", "No: each is an occurrence")],
            )
        headers = survey["headers"].keys()
        if self.peril is HURRICANE and "category" in headers and not headers & {"wind", "subperil"}:
            self.fields["wind_only"] = forms.BooleanField(
                label="These losses are from wind alone, with no storm surge or flood",
                required=False,
                help_text="Needed only for the frequency-based climate pages.",
            )

    def _ask_net(self, treaties: int) -> None:
        run, choices = self.run, {}
        self._tower_cannot_apply = treaties and run.gross.survey["kind"] == "curve"
        if run.net or "net" in run.gross.survey["perspectives"]:
            choices["model"] = f"The model's own, in {run.net or run.gross}. You enter column 4"
        if treaties:
            count = "1 treaty covers" if treaties == 1 else f"{treaties} treaties cover"
            choices["tower"] = f"The tower, where {count} {self.peril.name}"
        else:
            choices["tower"] = f"No reinsurance covers {self.peril.name}: net equals gross"
        # Net equal to gross is never taken without being chosen.
        usual = "model" if "model" in choices else None
        if treaties and not run.net and not self._tower_cannot_apply:
            usual = "tower"
        self.fields["net_from"] = _radio("Net losses come from", choices.items(), initial=usual)

    def clean(self) -> None:
        answers = self.answers
        for file in self.run.files:
            holds = answers.get(f"{file.role}_holds", file.role)
            if holds != file.role and (file.role == "gross" or answers.get("net_from") == "model"):
                self.add_error(
                    f"{file.role}_holds",
                    f"The page needs {file.role} losses here, not {holds}. Choose other files; "
                    "Oasis names gross ones il and net ones ri.",
                )
        if answers.get("net_from") == "tower" and self._tower_cannot_apply:
            self.add_error(
                "net_from",
                "A curve has no events to put through the tower. Use the model's year table or "
                "event table, or give its net losses too.",
            )
        try:
            Answers(answers["years"], answers["samples"])
        except InputError as error:
            self.add_error("years" if "years" in self.fields else None, str(error))


class MethodForm(forms.Form):
    """The questions about the whole import."""

    ceded_method = _radio(
        "Ceded amounts (columns 3 and 4)",
        [
            ("difference", "Gross curve less net curve, so that each line foots"),
            ("own-curve", "The curve of the recoveries themselves"),
        ],
        help_text="The instructions allow either, and they can differ widely.",
    )
    pool_share = ShareField(
        label="The company's share of the losses",
        help_text="100%, unless the files and the tower are a whole intercompany pool's.",
    )

    def __init__(self, loss_import: LossImport, data: Any = None) -> None:
        filing, page = loss_import.filing, loss_import.loss_page
        applied = filing.loss_imports.filter(applied__isnull=False).order_by("-applied").first()
        usual = (
            {name: applied.answers[name] for name in ("ceded_method", "pool_share")}
            if applied
            else {}
        )
        initial = DEFAULTS | {"frequency": _frequency_is_wanted(loss_import)} | usual
        super().__init__(data, initial=initial | loss_import.answers)
        self.page = page
        surveys = [file.survey for run in loss_import.runs for file in run.files]
        self._ask_basis(surveys, filing.cells.get(page.basis_cell))
        stressed = [each.id for each in frequency_pages(filing.year, page.peril)]
        if page.increase:
            self.fields["frequency"] = forms.TypedChoiceField(
                label="Do the files already include the higher frequency?",
                choices=[
                    (True, f"No: add the events here, and fill {join(stressed)}"),
                    (False, f"Yes: fill {page.id} from them as they are"),
                ],
                coerce=lambda choice: choice == "True",
                widget=forms.RadioSelect,
            )
        elif page.is_base and stressed:
            self.fields["frequency"] = forms.BooleanField(
                label=f"Also work out the +10% and +50% frequency pages, {join(stressed)}",
                required=False,
            )
        if "frequency" in self.fields or any(each["kind"] == "events" for each in surveys):
            self.fields["seed"] = forms.IntegerField(
                label="Random seed",
                min_value=0,
                max_value=2**31,
                help_text="For simulated events. The same seed gives the same figures.",
            )
        self.fields["confirmed"] = forms.BooleanField(
            label="The losses exclude loss adjustment expense, tax effects and reinstatement "
            "premiums",
            error_messages={"required": "The page takes losses alone. Confirm this to go on."},
        )
        self.order_fields(["basis"])

    def _ask_basis(self, surveys: list[dict[str, Any]], is_oep: str | None) -> None:
        self._page_basis = {"Y": "oep", "N": "aep"}.get(is_oep or "")
        possible = [b for b in BASES if all(b in (each["bases"] or BASES) for each in surveys)]
        unsaid = any(each["kind"] == "curve" and not each["bases"] for each in surveys)
        usual = self._page_basis if self._page_basis in possible else next(iter(possible), None)
        self.fields["basis"] = _radio(
            "Basis",
            [(basis, BASES[basis]) for basis in possible or BASES],
            initial=None if unsaid else usual,
            help_text="The curve does not say which it is." if unsaid else "",
        )

    def clean_basis(self) -> str:
        basis = self.cleaned_data["basis"]
        if not self.page.is_base and self._page_basis not in (None, basis):
            raise forms.ValidationError(
                f"{self.page.peril.page} is on the other basis, and a climate page must match it."
            )
        return basis


def _frequency_is_wanted(loss_import: LossImport) -> bool:
    """Not where the company takes the time-based approach, or has typed figures of its own."""
    filing, page = loss_import.filing, loss_import.loss_page
    if not page.is_base:
        return bool(page.increase)
    origins = origins_from_json(filing.origins)
    climate = [
        p for p in loss_pages(filing.year).values() if p.peril is page.peril and not p.is_base
    ]
    return filing.cells.get(APPROACH) != TIME and all(
        each.increase and each.charged.gross in origins
        for each in climate
        if each.charged.gross in filing.cells
    )


class Questions:
    def __init__(self, loss_import: LossImport, tower: Tower, data: Any = None) -> None:
        self.runs = [RunForm(loss_import, run, tower, data) for run in loss_import.runs]
        self.method = MethodForm(loss_import, data)

    @property
    def forms(self) -> list[forms.Form]:
        return [*self.runs, self.method]

    @property
    def has_errors(self) -> bool:
        return any(form.errors for form in self.forms)

    def answers(self) -> dict[str, Any] | None:
        """None until every form is bound and valid."""
        if self.has_errors or not self.method.is_bound:
            return None
        total = sum(form.answers["weight"] for form in self.runs)
        if not isclose(total, 1, abs_tol=1e-6):
            self.runs[-1].add_error("weight", f"The weights add up to {percent(total)}, not 100%.")
            return None
        runs = {str(form.run.number): form.answers for form in self.runs}
        return DEFAULTS | self.method.cleaned_data | {"runs": runs}

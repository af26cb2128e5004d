"""The forms of the mortality studies. The assumption fields are made from the model's own list."""

from collections.abc import Callable, Collection
from typing import Any, ClassVar

from django import forms

from core.forms import as_field_errors
from rbccalc.mortality.assumptions import MIX_SECTION, PARAMETERS, RUN_SECTION, SIZE_SECTION
from rbccalc.mortality.categories import BLOCKS, RISKS, SIZES
from rbccalc.mortality.factor_sets import CATEGORIES
from rbccalc.mortality.limits import LARGEST_IN_FORCE_FILE, MOST_COHORTS, MOST_DRAWS
from rbccalc.mortality.parameters import Parameter
from rbccalc.mortality.table_uses import FAMILIES, USES
from rbccalc.mortality.worksheet import ENTRIES, c2_worksheet
from rbccalc.tabular.values import parse_amount
from studies.forms import Group, RunForm
from studies.mortality.jobs import (
    IN_FORCE,
    OWN_BLOCK,
    TABLE_FIELDS,
    Files,
    Settings,
    exhibits_job,
    single_job,
)
from studies.runs import InputFile

LIMIT_HELP = (
    f"A run is refused if it needs more than {MOST_DRAWS // 10**9} billion draws (cohorts × years "
    "× scenarios). The large individual block over five years needs about 0.3 billion, and eight "
    "times that with attribution."
)
TABLES_HELP = (
    "Each file replaces the published table for the use that you choose, and the narrowest use "
    "wins. Give yearly rates per unit: mortality by age, with or without a select table; "
    "improvement by age; lapses by duration. Of several such tables in a file, the first is read. "
    "The published ones are: "
    + "; ".join(f"{family.title} ({family.origin.lower()})" for family in FAMILIES.values())
    + "."
)
SECTION_HELP = dict.fromkeys((SIZE_SECTION, MIX_SECTION), "Not used for an in-force file.")


class AmountField(forms.CharField):
    """Whole dollars, typed in any usual way."""

    def __init__(self, label: str, help_text: str = "", least: int = 0) -> None:
        super().__init__(label=label, help_text=help_text, required=False)
        self.least = least

    def clean(self, value: Any) -> int | None:
        text = super().clean(value)
        with as_field_errors():
            amount = parse_amount(text) if text else None
        if amount is not None and amount < self.least:
            raise forms.ValidationError(f"Give an amount of {self.least} or more.")
        return amount

    def prepare_value(self, value: Any) -> Any:
        return f"{value:,}" if isinstance(value, int) else value


class AssumptionField(forms.CharField):
    """Cleans to the assumption's usual text. Left empty, it is the standard value."""

    def __init__(self, parameter: Parameter) -> None:
        standard = parameter.format(parameter.default)
        super().__init__(
            label=parameter.label,
            initial=standard,
            required=False,
            help_text=f"{parameter.origin}: {standard}. {parameter.note}".strip(),
        )
        self.parameter = parameter

    def clean(self, value: Any) -> str:
        with as_field_errors():
            return self.parameter.format(self.parameter.parse(super().clean(value) or self.initial))


def _basis_groups(left_out: Collection[str] = ()) -> list[Group]:
    sections: dict[str, list[str]] = {}
    for name, parameter in PARAMETERS.items():
        if name not in left_out:
            sections.setdefault(parameter.section, []).append(name)
    tables = [name for pair in TABLE_FIELDS.items() for name in pair]
    return [
        Group(RUN_SECTION, [*sections.pop(RUN_SECTION), "risks"], help=LIMIT_HELP),
        *(
            Group(title, names, folded=True, help=SECTION_HELP.get(title, ""))
            for title, names in sections.items()
        ),
        Group("Your own XTbML tables", tables, folded=True, help=TABLES_HELP),
    ]


class BasisForm(RunForm):
    """Every assumption and table, and a check of the job's size."""

    build_job: ClassVar[Callable[[Settings, Files], object]]

    risks = forms.MultipleChoiceField(
        label="Risks",
        choices=list(RISKS.items()),
        initial=list(RISKS),
        widget=forms.CheckboxSelectMultiple,
        error_messages={"required": "Choose at least one risk."},
    )

    def files_in_use(self) -> list[str]:
        return [role for role, use in TABLE_FIELDS.items() if self.cleaned_data.get(use)]

    def run_inputs(self) -> list[InputFile]:
        return [file for role in self.files_in_use() for file in self.input_files(role)]

    def clean(self) -> None:
        self.check_files()
        if not self.errors:
            type(self).build_job(self.run_settings(), self.input_files)

    def check_files(self) -> None:
        taken = set()
        for role, use_field in TABLE_FIELDS.items():
            use = self.cleaned_data.get(use_field)
            if not use and self.cleaned_data.get(role):
                self.add_error(use_field, "Choose what this table is used for.")
            elif use and role not in self.errors and not self.input_files(role):
                self.add_error(role, "Choose the file, or set its use to “Not used”.")
            elif use and use in taken:
                self.add_error(use_field, "Another table already has this use.")
            taken.add(use)


def _basis_fields() -> dict[str, forms.Field]:
    fields: dict[str, forms.Field] = {
        name: AssumptionField(parameter) for name, parameter in PARAMETERS.items()
    }
    uses = [("", "Not used"), *USES.items()]
    for number, (role, use) in enumerate(TABLE_FIELDS.items(), start=1):
        fields[role] = forms.FileField(label=f"Table {number}", required=False)
        fields[use] = forms.ChoiceField(
            label=f"Use of table {number}", choices=uses, required=False
        )
    return fields


# Declared on the class, since RunForm looks for file fields as it is built.
BasisForm.declared_fields.update(_basis_fields())


class SingleRunForm(BasisForm):
    build_job = single_job
    submit_label = "Run the model"
    intro_template = "studies/mortality/in_force_help.html"
    groups = [
        Group("The block", ["block", "size", IN_FORCE, "retention", "attribution"]),
        *_basis_groups(),
    ]

    block = forms.ChoiceField(
        label="Business",
        choices=[*BLOCKS.items(), (OWN_BLOCK, "My own in-force file")],
        initial="individual",
    )
    size = forms.ChoiceField(
        label="Size of a standard block", choices=list(SIZES.items()), initial="large"
    )
    in_force = forms.FileField(
        label="In-force file",
        required=False,
        help_text=f"CSV, Excel or Parquet, up to {LARGEST_IN_FORCE_FILE // 2**20} MB and "
        f"{MOST_COHORTS:,} different cohorts.",
    )
    retention = AmountField(
        "Retention a policy, $",
        "A standard block has its size's retention, and your own has none.",
        least=1,
    )
    attribution = forms.BooleanField(
        label="Attribute the factor to its risks", required=False, initial=True
    )

    def files_in_use(self) -> list[str]:
        own = [IN_FORCE] if self.cleaned_data.get("block") == OWN_BLOCK else []
        return own + super().files_in_use()

    def check_files(self) -> None:
        super().check_files()
        if IN_FORCE not in self.files_in_use():
            if self.cleaned_data.get(IN_FORCE):
                self.add_error("block", "To run your file, choose “My own in-force file”.")
        elif IN_FORCE not in self.errors and not self.input_files(IN_FORCE):
            self.add_error(IN_FORCE, "Choose your in-force file, or a standard block.")


class ExhibitsForm(BasisForm):
    build_job = exhibits_job
    submit_label = "Run the exhibits"
    groups = [Group("Exhibits", ["extras"]), *_basis_groups(left_out=["years"])]

    years = None
    extras = forms.MultipleChoiceField(
        label="Also run",
        choices=[
            ("attribution", "Attribution by risk"),
            ("sensitivities", "Sensitivities 1 to 14"),
        ],
        initial=["attribution", "sensitivities"],
        required=False,
        widget=forms.CheckboxSelectMultiple,
        help_text="The 15 factors, the comparison with 2020 and the equivalent mortality increase "
        "are always included. With both of these, the run takes about six times as long.",
    )


class WorksheetForm(RunForm):
    submit_label = "Work out the charge"
    groups = [
        Group(
            "Net amount at risk, $",
            list(CATEGORIES),
            help="Net of reinsurance ceded. Count reinsurance assumed as direct, industrial "
            "life as individual, and credit life as group. Leave empty any that you lack.",
        ),
        Group("Credit and longevity, $", [key for key in ENTRIES if key not in CATEGORIES]),
    ]

    flexible = AmountField(ENTRIES["flexible"], "The 2021 report's “all other life”.")
    term = AmountField(ENTRIES["term"], "The 2021 report's “term life”.")
    permanent = AmountField(
        ENTRIES["permanent"], "The 2021 report's “universal life with secondary guarantees”."
    )
    group_short = AmountField(ENTRIES["group_short"], "By the rate term that remains.")
    group_long = AmountField(ENTRIES["group_long"])
    stabilization_reserves = AmountField(
        ENTRIES["stabilization_reserves"], "Half of them is credited against the group charge."
    )
    longevity = AmountField(
        ENTRIES["longevity"],
        "The pre-tax C-2 longevity charge, to combine with this one.",
    )

    def run_settings(self) -> dict[str, Any]:
        return {key: value for key, value in super().run_settings().items() if value is not None}

    def clean(self) -> None:
        if not self.errors:
            c2_worksheet(self.run_settings())

"""The impact study: its form and its calculation."""

from collections.abc import Iterator
from dataclasses import asdict
from typing import Any

from django import forms

from filings.capital.worksheets import worksheets_for
from filings.season import current_year
from rbccalc.capital.factors import FactorSet
from rbccalc.capital.worksheet import FIRST_YEAR
from rbccalc.errors import InputError
from rbccalc.underwriting.company_list import read_company_list
from rbccalc.underwriting.impact import Company, measure_impact
from rbccalc.underwriting.options import LAST_YEAR
from studies.forms import Group
from studies.models import Run
from studies.study import Progress
from studies.underwriting.fields import UPLOAD, SourceForm, choices_of, set_for_owner

WORKSHEETS = "worksheets"
MOST_SETS = 4
_COMPANIES_A_STEP = 200


class ImpactForm(SourceForm):
    intro_template = "studies/underwriting/company_list_help.html"
    submit_label = "Measure the impact"
    no_file = "Choose your list of companies, or choose the capital worksheets."
    groups = (
        Group("Factor sets", ("base", "others")),
        Group("Companies", ("source", "year", "uploads")),
    )

    base = forms.ChoiceField(label="Measure from", initial="in-force-2016")
    others = forms.MultipleChoiceField(
        label="Compare with",
        widget=forms.CheckboxSelectMultiple,
        initial=["scenario-2"],
        help_text=f"Up to {MOST_SETS} sets.",
    )
    source = forms.ChoiceField(
        label="Companies to measure",
        widget=forms.RadioSelect,
        initial=WORKSHEETS,
        choices=[
            (WORKSHEETS, "The capital worksheets filed on this site"),
            (UPLOAD, "My own list"),
        ],
        help_text="A state's run reads each company's latest submitted version, never a draft. "
        "A company's run reads its own worksheet.",
    )
    year = forms.IntegerField(
        label="Reporting year of the worksheets",
        initial=current_year,
        min_value=FIRST_YEAR,
        max_value=LAST_YEAR,
    )
    uploads = forms.FileField(
        label="List of companies", required=False, help_text="CSV or Excel, in dollars, up to 5 MB."
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        choices = choices_of(self.user)
        for name in ("base", "others"):
            self.fields[name].choices = choices  # type: ignore[attr-defined]

    def clean_others(self) -> list[str]:
        others = list(dict.fromkeys(self.cleaned_data["others"]))
        if self.cleaned_data.get("base") in others:
            raise forms.ValidationError("One of these is the set measured from. Choose another.")
        if len(others) > MOST_SETS:
            raise forms.ValidationError(f"Choose at most {MOST_SETS} sets.")
        return others

    def run_settings(self) -> dict[str, Any]:
        data = self.cleaned_data
        keys = (data["base"], *data["others"])
        sets = [set_for_owner(self.user, data["owner"], key).to_data() for key in keys]
        return super().run_settings() | {"sets": sets}


def compute(run: Run, progress: Progress) -> dict[str, Any]:
    progress(0, "Reading the companies")
    versions: list[tuple[str, str, str]] = []
    if run.settings["source"] == UPLOAD:
        (file,) = run.inputs()
        source = file.name
        with file.stored.local_path() as path:
            companies = read_company_list(path, file.name)
    else:
        source = f"the {run.settings['year']} capital worksheets"
        companies, versions = _worksheets(run)

    def reporting() -> Iterator[Company]:
        for index, company in enumerate(companies):
            if index % _COMPANIES_A_STEP == 0:
                progress(0.2 + 0.7 * index / len(companies), "Working out each company's ACL")
            yield company

    base, *others = map(FactorSet.from_data, run.settings["sets"])
    impact = measure_impact(reporting(), base, others)
    return asdict(impact) | {"sets": run.settings["sets"], "source": source, "versions": versions}


def _worksheets(run: Run) -> tuple[list[Company], list[tuple[str, str, str]]]:
    year = run.settings["year"]
    filed = worksheets_for(run.created_by, year, state=run.state, company=run.company)
    if not filed:
        raise InputError(
            f"There is no {year} capital worksheet that {run.owner} can see. "
            "A company fills one in on its filing's Capital tab. Change the settings to choose "
            "another year, or upload a list of companies."
        )
    companies = [Company(each.company.code, each.company.name, each.worksheet) for each in filed]
    versions = [
        (
            each.company.code,
            each.company.name,
            f"Version {each.version}" if each.version else "Draft",
        )
        for each in filed
    ]
    return companies, versions

"""The capping study: its form, its calculation, and saving its result as a factor set."""

from collections.abc import Mapping
from dataclasses import asdict, replace
from decimal import Decimal
from typing import Any

from django import forms
from django.utils import timezone

from companies.models import User
from core.jobs import Job
from filings.capital.factor_sets import save_private_set
from filings.capital.models import StoredFactorSet
from rbccalc.capital.factor_files import factor_set_csv
from rbccalc.capital.factors import FactorSet
from rbccalc.underwriting.capping import EXPENSE_RATIO, Capping, cap_factors, factors_of
from rbccalc.underwriting.options import LIMITED_VOLUME, RISKS, parse_percent
from studies.forms import RunForm
from studies.models import Run
from studies.study import Progress
from studies.underwriting.fields import CheckedText, choices_of, not_shared, set_for_owner
from studies.underwriting.reports.common import number

_SCENARIOS = {
    "10% cap": Decimal("0.1"),
    "20% cap": Decimal("0.2"),
    "35% cap": Decimal("0.35"),
    "Uncapped": None,
}


class CappingForm(RunForm):
    submit_label = "Cap the factors"

    current = forms.ChoiceField(
        label="Current factors",
        initial="in-force-2016",
        help_text="Changes are measured from this set, with its investment offsets.",
    )
    indicated = forms.ChoiceField(
        label="Indicated factors",
        initial="indicated",
        help_text="A factor set, or one of your finished calibrations.",
    )
    cap = CheckedText(
        parse_percent,
        label="Cap (%)",
        initial="20",
        required=False,
        help_text="The most that a line's charge may change. The Academy tried 10, 20 and 35. "
        "Leave it empty for no cap.",
    )
    expense_ratio = CheckedText(
        parse_percent,
        label="Industry underwriting expense ratio (%)",
        initial=f"{float(EXPENSE_RATIO * 100):g}",
        help_text="The Academy prints none. The starting value fits its table, and is unconfirmed.",
    )
    halve_limited = forms.BooleanField(
        label="Halve the cap where a calibration has limited data",
        required=False,
        initial=True,
        help_text=f"Under ${LIMITED_VOLUME // 1000} million kept. The factors that the Academy "
        "gave a half cap always get one.",
    )

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        runs = Run.objects.visible_to(self.user).filter(
            kind="calibration", job__status=Job.Status.DONE
        )
        self._calibrations = {str(run.pk): run for run in runs.defer("result_json")}
        sets = choices_of(self.user)
        calibrations = [(key, _label(run)) for key, run in self._calibrations.items()]
        self.fields["current"].choices = sets  # type: ignore[attr-defined]
        self.fields["indicated"].choices = [*sets, *calibrations]  # type: ignore[attr-defined]

    def run_settings(self) -> dict[str, Any]:
        """With the factors themselves, so that the run can be repeated whatever becomes of them."""
        data = self.cleaned_data
        current = set_for_owner(self.user, data["owner"], data["current"])
        return super().run_settings() | {"from": current.to_data(), "to": self._indicated()}

    def _indicated(self) -> dict[str, Any]:
        key, owner = self.cleaned_data["indicated"], self.cleaned_data["owner"]
        if key not in self._calibrations:
            chosen = set_for_owner(self.user, owner, key)
            cats = chosen.includes_catastrophes
            return {"name": chosen.name, "lines": factors_of(chosen), "limited": [], "cats": cats}
        run = self._calibrations[key]
        if run.owner != owner:
            raise not_shared(run.name, owner)
        lines = run.result["lines"]
        return {
            "name": _label(run),
            "lines": {line: {risk: lines[line][risk]["value"] for risk in RISKS} for line in lines},
            "limited": [(n, risk) for n in lines for risk in RISKS if lines[n][risk]["limited"]],
            "cats": True,
        }


def _label(run: Run) -> str:
    return f"{run.name} (run of {timezone.localtime(run.created):%Y-%m-%d %H:%M})"


def compute(run: Run, progress: Progress) -> dict[str, Any]:
    settings = run.settings
    cap = parse_percent(settings["cap"]) if settings["cap"] else None
    capping = _capping(settings, cap)
    limit = "" if cap is None else f"{float(cap * 100):g}%"
    current, indicated = capping.current, settings["to"]
    source = (
        f"{indicated['name']}, {f'capped at {limit}' if limit else 'uncapped,'} against "
        f"{current.name}, with an expense ratio of {capping.expense_ratio}"
    )
    factor_set = capping.factor_set(
        run.name, source, current.includes_catastrophes or indicated["cats"]
    )
    run.save_output("capped-factors.csv", factor_set_csv(factor_set), "The capped factor set")
    return {
        "current": current.name,
        "indicated": indicated["name"],
        "cap": limit,
        "expense_ratio": capping.expense_ratio,
        "lines": {
            line: {risk: asdict(factors[risk]) for risk in RISKS}
            for line, factors in capping.lines.items()
        },
        "warnings": capping.warnings,
        "caution": capping.caution,
        "set": factor_set.to_data(),
        "scenarios": {
            label: factors_of(_capping(settings, each).factor_set(label, ""))
            for label, each in _SCENARIOS.items()
        },
    }


def _capping(settings: Mapping[str, Any], cap: Decimal | None) -> Capping:
    indicated = settings["to"]
    return cap_factors(
        FactorSet.from_data(settings["from"]),
        {
            line: {risk: number(factors[risk]) for risk in RISKS}
            for line, factors in indicated["lines"].items()
        },
        cap,
        parse_percent(settings["expense_ratio"]),
        [(line, risk) for line, risk in indicated["limited"] if settings["halve_limited"]],
    )


def save_capped_set(user: User, run: Run, name: str) -> StoredFactorSet:
    """The set is private to the run's own state or company."""
    factor_set = replace(FactorSet.from_data(run.result["set"]), name=name)
    return save_private_set(user, factor_set, state=run.state, company=run.company)

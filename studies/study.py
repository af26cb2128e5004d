"""What a study provides. Each package's `catalog.STUDIES` lists its own."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Any

from rbccalc.extras import studies_installed
from studies.report import Report

if TYPE_CHECKING:
    from studies.forms import RunForm
    from studies.models import Run

CATALOGS = ("studies.underwriting.catalog", "studies.mortality.catalog")

# Takes the fraction done and the step's name, and raises once the run is canceled.
Progress = Callable[[float, str], None]


@dataclass(frozen=True)
class Study:
    """A `quick` study is computed within the request that starts it."""

    kind: str
    title: str
    summary: str
    topic: str
    form: type["RunForm"]
    compute: Callable[["Run", Progress], Mapping[str, Any]]
    report: Callable[["Run"], Report]
    quick: bool = False
    needs_extra: bool = True
    actions_template: str = ""
    # A button on the catalog that runs the form's defaults, with these settings on top.
    one_click: str = ""
    one_click_settings: Mapping[str, Any] = field(default_factory=dict)

    @property
    def available(self) -> bool:
        return not self.needs_extra or studies_installed()


def all_studies() -> dict[str, Study]:
    return {study.kind: study for name in CATALOGS for study in import_module(name).STUDIES}

"""From a run's stored settings and files to the model's job. Forms use it to refuse early."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from rbccalc.mortality.assumptions import PARAMETERS, Assumptions
from rbccalc.mortality.categories import RISKS
from studies.runs import InputFile

if TYPE_CHECKING:
    from rbccalc.mortality.exhibits import Exhibits
    from rbccalc.mortality.simulation import Run
    from rbccalc.mortality.single import SingleRun

OWN_BLOCK = "own"
IN_FORCE = "in_force"
# Enough for all ten individual mortality tables and two more. Each is a file and its use.
TABLE_FIELDS = {f"table_{number}": f"table_{number}_use" for number in range(1, 13)}

Settings = Mapping[str, Any]
Files = Callable[[str], Sequence[InputFile]]


def single_job(settings: Settings, files: Files) -> "SingleRun":
    from rbccalc.mortality import StandardBlock, read_in_force
    from rbccalc.mortality.single import SingleRun

    run = replace(_template(settings, files), retention=settings.get("retention"))
    if settings["block"] == OWN_BLOCK:
        (file,) = files(IN_FORCE)
        run = replace(run, block=read_in_force(file.content, file.name))
    else:
        run = replace(run, block=StandardBlock(settings["block"], settings["size"]))
    return SingleRun(run, settings.get("attribution", False))


def exhibits_job(settings: Settings, files: Files) -> "Exhibits":
    from rbccalc.mortality.exhibits import Exhibits

    return Exhibits(_template(settings, files), settings.get("extras", ()))


def _template(settings: Settings, files: Files) -> "Run":
    from rbccalc.mortality import Run, StandardBlock
    from rbccalc.mortality.tables import Tables

    own_tables = {
        settings[use]: (file.name, file.content)
        for role, use in TABLE_FIELDS.items()
        if settings.get(use)
        for file in files(role)
    }
    return Run(
        StandardBlock("individual", "large"),
        Assumptions.from_text({name: settings[name] for name in PARAMETERS if name in settings}),
        frozenset(settings.get("risks", RISKS)),
        tables=Tables(own_tables),
    )

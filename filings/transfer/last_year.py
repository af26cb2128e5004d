"""What a filing can take from the year before: words and choices, and never a figure."""

from typing import NamedTuple

from filings.models import Filing
from rbccalc.formula import Result
from rbccalc.formula.computing import compute_parsed, translate
from rbccalc.formula.layout import Cell, Kind, Value
from rbccalc.formula.pages.attestation import COMPLETED_BY

_CARRIED_KINDS = (Kind.NARRATIVE, Kind.MODELS, Kind.MARK, Kind.CHOICE, Kind.YES_NO)
# Who attested and when, and what had changed since the year before, are true of one year only.
ONE_YEAR_ONLY = frozenset((*COMPLETED_BY, "PR027INTA.2", "PR027INTA.2a"))


class Carried(NamedTuple):
    name: str
    cells: dict[str, Value]


def carried_cells(filing: Filing) -> Carried | None:
    """From last year's latest version, or from its draft if it was never submitted."""
    earlier = Filing.objects.filter(company_id=filing.company_id, year=filing.year - 1).first()
    if earlier is None:
        return None
    if version := earlier.latest_version:
        name = f"the {earlier.year} filing, version {version.number}"
        result = version.snapshot.result
    else:
        name, result = f"the {earlier.year} draft", compute_parsed(earlier.year, earlier.cells)
    cells = result.blank.cells
    kept = {at: value for at, value in result.entered.items() if _carries(cells[at], result)}
    return Carried(name, translate(kept, earlier.year, filing.year)[0])


def _carries(cell: Cell, earlier: Result) -> bool:
    return (
        cell.kind in _CARRIED_KINDS
        and cell.address not in ONE_YEAR_ONLY
        and cell.page in earlier.applicable
    )

"""Changing a filing's worksheet as a whole, and finding the worksheets that a person may see."""

from dataclasses import dataclass

from django.db.models import Q

from companies.access import roles_of
from companies.models import Company, State, User
from filings.capital.factor_sets import sets_for
from filings.editing import editing, save_cells, write_cells
from filings.models import Filing
from filings.origins import Source
from filings.rights import is_staff_of, visible_filings
from rbccalc.capital import Worksheet
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.capital.cells import PAGES
from rbccalc.formula.capital.filling import factor_cells
from rbccalc.formula.capital.reading import worksheet_of
from rbccalc.formula.computing import compute_parsed

FACTORS = "factors"


@dataclass(frozen=True)
class FiledWorksheet:
    company: Company
    year: int
    # None for a draft.
    version: int | None
    worksheet: Worksheet


def use_factor_set(filing: Filing, actor: User, key: str) -> None:
    """Copy the set into the filing's own cells, so that no later change to it reaches them."""
    factor_set = sets_for(actor, company=filing.company).get(key)
    if factor_set is None:
        raise InputError("That factor set is not available. Choose one from the list.")
    details = (("Source", factor_set.source), ("Notes", factor_set.notes))
    source = Source(FACTORS, factor_set.name, tuple(x for x in details if x[1]), lasting=True)
    save_cells(filing, actor, factor_cells(factor_set), source=source)


def clear_worksheet(filing: Filing, actor: User) -> None:
    pages = blank_for(filing.year).pages
    nothing = dict.fromkeys(sorted(address for page in PAGES for address in pages[page].entered))
    with editing(filing, actor):
        write_cells(filing, actor, nothing, origins=nothing, via="Clearing the capital worksheet")


def worksheets_for(
    user: User,
    year: int | None = None,
    *,
    state: State | None = None,
    company: Company | None = None,
) -> list[FiledWorksheet]:
    """With `state` or `company`, only what every one of its people may see."""
    filings = visible_filings(user).select_related("company", "latest_version")
    if year is not None:
        filings = filings.filter(year=year)
    roles = roles_of(user)
    if company:
        filings = filings.filter(company=company, company__in=roles.companies)
    if state:
        shared = state.shared_filings.values("pk")
        reach = Q(state=state) | Q(company__group__lead_state=state) | Q(pk__in=shared)
        filings = filings.filter(reach) if state.pk in roles.states else filings.none()
    found = []
    for filing in filings.order_by("-year", "company__name").iterator(chunk_size=100):
        version = filing.latest_version
        if filing.is_open and is_staff_of(user, filing) and not state:
            number, result = None, compute_parsed(filing.year, filing.cells)
        elif version:
            number, result = version.number, version.snapshot.result
        else:
            continue
        if worksheet := worksheet_of(result):
            found.append(FiledWorksheet(filing.company, filing.year, number, worksheet))
    return found

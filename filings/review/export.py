"""The desk as a spreadsheet. It holds no comments."""

from collections.abc import Iterator

from django.utils import timezone

from filings.review.desk import Desk, Row, Selection
from rbccalc.capital.levels import LEVEL_NAMES
from rbccalc.tabular.writers import Sheet

HEADER = (
    *("NAIC code", "Company", "Group", "Year", "Status", "Version", "Submitted", "Rcat"),
    *("Last year's Rcat", "Change", "RBC ratio", "Action level", "Perils exempt"),
    *("Queries answered", "Unresolved comments", "Reviewer", "Why it needs a look"),
)
FORMATS = {"Rcat": "#,##0", "Last year's Rcat": "#,##0", "Change": "0.0%", "RBC ratio": "0.0%"}


def desk_sheet(desk: Desk, selection: Selection) -> Sheet:
    rows = desk.rows(desk.listing(selection).ids)
    lines = [list(_cells(desk, row)) for row in rows]
    return Sheet(f"{desk.state.code} {desk.year}", HEADER, lines, FORMATS)


def _cells(desk: Desk, row: Row) -> Iterator[object]:
    company = row.company
    yield from (company.code, company.name, company.group_name, desk.year, row.standing.label)
    yield company.number
    yield timezone.localdate(company.submitted_at) if company.submitted_at else None
    yield from (company.rcat, company.prior_rcat)
    yield None if company.change is None else round(company.change, 4)
    yield from (company.rbc_ratio, LEVEL_NAMES.get(company.action_level))
    yield from (company.exemptions, company.queries, row.unresolved if company.number else None)
    yield str(row.reviewer or "")
    yield "; ".join(reason.text for reason in row.reasons)

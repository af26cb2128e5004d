"""Writing a filing as a workbook: a cover sheet, then a sheet for each page of the blank."""

import io
import re
from collections.abc import Mapping

from rbccalc.documents.document import HEADING_PAGE, FilingDocument
from rbccalc.documents.entries import UNKNOWN
from rbccalc.documents.workbook.formulas import formulas_for
from rbccalc.documents.workbook.sheet import PageSheet, Spot, write_value
from rbccalc.documents.workbook.styles import Styles
from rbccalc.formula.layout import Kind, Page, Questions, Value, ask
from rbccalc.formula.result import Result
from rbccalc.tabular.workbook import column_letters

_FIXED_FIGURES = (
    "The gray figures on this sheet are as they stood when the workbook was made. They do not "
    "follow what is typed: import the workbook to have them worked out again."
)
_HOW_TO_USE = (
    "Type in the yellow cells. The gray cells on the PR027 pages are formulas, and show "
    f'"{UNKNOWN}" until what they need is filled in. Blank is not zero.',
    "Fill in the pages that apply, save as .xlsx, and import the file into the filing. The checks "
    "run there, and you see each change before it is made.",
    "Rows and sheets of your own may be added. Keep each table's heading row and its Address "
    "column, by which the cells are found. The sheets are protected without a password.",
)


def to_workbook(document: FilingDocument, as_filed: Result | None = None) -> bytes:
    """Where today's rules no longer give `as_filed`, its figures stand in place of formulas."""
    import xlsxwriter

    result = document.compute()
    formulas: Mapping[str, str] = formulas_for(result.blank.edition)
    if as_filed and as_filed.values != result.values:
        result, formulas = as_filed, {}
    heading = {"year": str(document.year), "code": document.code, "name": document.name}
    values = document.cells | {f"{HEADING_PAGE}.{key}": text for key, text in heading.items()}
    filer = ", ".join(filter(None, (document.name, document.code, str(document.year))))
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        book.set_properties({"title": f"Catastrophe RBC filing: {filer}"[:250]})
        styles = Styles(book)
        spots: dict[str, Spot] = {}
        for page in (_cover(result), *result.blank.pages.values()):
            sheet = PageSheet(book, styles, page, values)
            is_cover = page.id == HEADING_PAGE
            sheet.title(page.title if is_cover else f"{page.id}  {page.title}")
            sheet.notes(_HOW_TO_USE if is_cover else _introduction(page, filer, formulas))
            for section in page.sections:
                sheet.section(section)
            spots |= sheet.spots
        _write_computed(result, formulas, spots)
    return output.getvalue()


def _cover(result: Result) -> Page:
    names = {"year": "Reporting year", "code": "NAIC company code", "name": "Company"}
    questions = tuple(
        ask(f"{HEADING_PAGE}.{key}", Kind.TEXT, text, text) for key, text in names.items()
    )
    contents = tuple(f"{page.id}: {page.title}" for page in result.blank.pages.values())
    section = Questions("", questions, ("The sheets:", *contents))
    return Page(HEADING_PAGE, f"Catastrophe risk-based capital, {result.year}", "", (section,))


def _introduction(page: Page, filer: str, formulas: Mapping[str, str]) -> list[str]:
    standing = "For information only." if page.informational else ""
    if page.supplementary:
        standing = "Supplementary: not a page of the NAIC's blank."
    is_fixed = any(cell.computed and cell.address not in formulas for cell in page.cells)
    return [f"{filer}. {standing}".strip(), page.intro, _FIXED_FIGURES if is_fixed else ""]


def _write_computed(result: Result, formulas: Mapping[str, str], spots: dict[str, Spot]) -> None:
    for address, cell in result.blank.cells.items():
        if not cell.computed:
            continue
        spot = spots[address]
        value: Value | None = result.values.get(address)
        if address in formulas:
            formula = _with_references(formulas[address], spot, spots)
            saved = UNKNOWN if value is None else value
            spot.worksheet.write_formula(spot.row, spot.column, f"={formula}", spot.style, saved)
        elif value is None and address in result.values:
            spot.worksheet.write_string(spot.row, spot.column, UNKNOWN, spot.style)
        else:
            write_value(spot, cell, value)


def _with_references(formula: str, here: Spot, spots: Mapping[str, Spot]) -> str:
    def reference(placeholder: re.Match[str]) -> str:
        ends = [spots[address] for address in placeholder[1].split(":")]
        sheet = "" if ends[0].worksheet is here.worksheet else f"'{ends[0].worksheet.name}'!"
        return sheet + ":".join(f"{column_letters(end.column)}{end.row + 1}" for end in ends)

    return re.sub(r"\{([^}]+)\}", reference, formula)

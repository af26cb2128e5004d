"""Invented entries for a filing. The charges are never given here: the formula computes them."""

from collections.abc import Mapping

from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Value
from rbccalc.formula.pages.climate import climate_views
from rbccalc.formula.pages.losses import LossLine
from rbccalc.formula.pages.peril import peril_lines
from rbccalc.formula.pages.support import APPROACH, FREQUENCY, TIME
from rbccalc.formula.perils import Peril

Cells = dict[str, Value]

# Each return period's gross loss, as a multiple of the worst year in 100.
CURVE = {50: 0.62, 100: 1, 250: 1.58, 500: 2.07, 1000: 2.61}
CLIMATE_UPLIFT = {"2040": 1.07, "2050": 1.13, "+10% frequency": 1.04, "+50% frequency": 1.22}


def invented_cells(
    year: int,
    company_name: str,
    gross: Mapping[str, float],
    *,
    model: str = "RMS",
    approach: str = FREQUENCY,
    retained: float = 0.3,
) -> Cells:
    """A whole filing. `gross` is each peril's worst year in 100; one left out has no exposure."""
    edition = blank_for(year).edition
    cells: Cells = {}
    for peril in edition.perils:
        if peril.key not in gross:
            cells |= {peril.support("no_exposure"): "X", peril.prone_mark: "X"}
            continue
        lines, size = peril_lines(edition, peril), gross[peril.key]
        cells |= _grid(lines.losses, size, retained)
        cells |= {lines.basis: "N", peril.support("models"): model}
        if peril in edition.climate_disclosure:
            cells |= _climate(peril, size, retained, approach)
    if gross.keys() - {"storm"}:
        cells |= attestation(year, company_name, model)
    if gross and edition.reinsurance_interrogatory:
        cells |= program(year)
    return cells


def attestation(year: int, company_name: str, model: str) -> Cells:
    return {
        "PR002.2": f"{model} alone, at long-term event rates, with secondary uncertainty, demand "
        "surge, storm surge and fire following earthquake all switched on.",
        "PR002.4": "By insured value, 91% is located by coordinates, 8% by ZIP code and 1% by "
        "county.",
        "PR002.5": "Policy counts and insured values were reconciled to the policy system at the "
        "year's end, and a sample of locations was checked against inspection reports.",
        "PR002.6": "Column 3 is the gross curve less the net curve. Column 4 is the affiliate's "
        "share of column 3.",
        "PR002.7.behalf": company_name,
        "PR002.7.first": "Demo",
        "PR002.7.last": "Signer",
        "PR002.7.title": "Treasurer",
        "PR002.7.email": "signer@example.com",
        "PR002.7.phone": "860-555-0100",
        "PR002.7.date": f"{year + 1}-02-10",
    }


def program(year: int) -> Cells:
    return {
        "PR027INTA.1": "One per-occurrence program covers all natural perils, in three layers "
        "with one reinstatement each. An affiliate takes a tenth of every layer.",
        "PR027INTA.2": "N",
        "PR027INTA.3": f"{year + 1}-07-01",
    }


def _grid(lines: tuple[LossLine, ...], size: float, retained: float, uplift: float = 1) -> Cells:
    cells: Cells = {}
    for line in lines:
        gross = _thousands(size * CURVE[line.return_period] * uplift)
        # The company keeps its retention, a twentieth of the layers, and all above their top.
        ceded = _thousands(0.95 * max(0, min(gross, 1.8 * size) - retained * size))
        cells |= {line.gross: gross, line.net: gross - ceded, line.ceded: ceded}
        if line.zero_charge:
            cells[line.zero_charge] = _thousands(ceded / 10)
    return cells


def _climate(peril: Peril, size: float, retained: float, approach: str) -> Cells:
    cells: Cells = {APPROACH: approach}
    for view in climate_views(peril):
        if view.approach != approach:
            continue
        cells |= _grid(view.losses, size, retained, CLIMATE_UPLIFT[view.name])
        if approach == TIME:
            answers = {"6a": "Y", "6b": "The vendor's RCP 4.5 catalog", "7a": "N", "8a": "Y"}
            cells |= {f"{view.page}.{line}": answer for line, answer in answers.items()}
    return cells


def _thousands(amount: float) -> int:
    return int(round(amount, -3))

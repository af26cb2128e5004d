"""The charges as spreadsheet formulas, built from the lines and factors of the year's edition.

`{ADDRESS}` and `{FIRST:LAST}` stand for references. The conditions mirror `formula.charges`, and
the tests hold the two together by recalculating in LibreOffice.
"""

from collections.abc import Iterable
from decimal import Decimal

from rbccalc.documents.entries import UNKNOWN
from rbccalc.formula.edition import Edition
from rbccalc.formula.pages.peril import peril_lines
from rbccalc.formula.pages.total import total_lines
from rbccalc.formula.perils import Peril

_UNKNOWN = f'"{UNKNOWN}"'


def formulas_for(edition: Edition) -> dict[str, str]:
    formulas: dict[str, str] = {}
    for peril in edition.perils:
        formulas |= _peril_formulas(edition, peril)
    totals = total_lines(edition)
    for line in totals.perils.values():
        formulas[line.address] = _sum(line.reads)
    for line in filter(None, (totals.rcat, totals.informational)):
        root = f"ROUND(SQRT(SUMSQ({_references(line.reads)})),0)"
        formulas[line.address] = _if_known(line.reads, root)
    return formulas


def _peril_formulas(edition: Edition, peril: Peril) -> dict[str, str]:
    lines = peril_lines(edition, peril)
    grid = f"{{{lines.loss_addresses[0]}:{lines.loss_addresses[-1]}}}"
    has_losses = f"OR(MAX({grid})>=0.5,MIN({grid})<=-0.5,COUNTA({grid})>COUNT({grid}))"
    marks = (*peril.marks, peril.support("no_exposure"))
    exempt = "OR(" + ",".join(_answer_is(mark, "X") for mark in marks) + ")"

    def with_losses(formula: str) -> str:
        return f"IF({has_losses},{formula},IF({exempt},0,{_UNKNOWN}))"

    def on_basis(answer: str, other: str) -> str:
        total = _sum((lines.net.requirement, lines.credit.requirement))
        otherwise = f"IF({_answer_is(lines.basis, other)},0,{_UNKNOWN})"
        return f"IF({_answer_is(lines.basis, answer)},{total},{otherwise})"

    gross, net, ceded, zero_charge = lines.charged.addresses
    net_usable = f"AND(ISNUMBER({{{net}}}),{_dollars(net)}>=0,{_dollars(gross)}>=0)"
    nothing_ceded = f"COUNT({{{gross}}},{{{net}}})=2,{_dollars(gross)}={_dollars(net)}"
    credit_usable = (
        f"AND(OR(ISNUMBER({{{ceded}}}),AND(ISBLANK({{{ceded}}}),{nothing_ceded})),"
        f"OR(ISNUMBER({{{zero_charge}}}),ISBLANK({{{zero_charge}}})),"
        f"{_dollars(zero_charge)}>=0,{_dollars(ceded)}>={_dollars(zero_charge)})"
    )
    credit = f"{_dollars(ceded)}-{_dollars(zero_charge)}"
    formulas = {lines.charge: _sum((lines.aep.requirement, lines.oep.requirement))}
    for line, amount, factor in (
        (lines.net, f"IF({net_usable},{_dollars(net)},{_UNKNOWN})", edition.loss_factor),
        (lines.credit, f"IF({credit_usable},{credit},{_UNKNOWN})", edition.credit_factor),
        (lines.aep, on_basis("N", "Y"), edition.loss_factor),
        (lines.oep, on_basis("Y", "N"), edition.loss_factor),
    ):
        formulas[line.amount] = with_losses(amount)
        formulas[line.requirement] = _if_known((line.amount,), _times(line.amount, factor.value))
    return formulas


def _references(addresses: Iterable[str]) -> str:
    return ",".join(f"{{{address}}}" for address in addresses)


def _dollars(address: str) -> str:
    return f"ROUND(N({{{address}}}),0)"


def _answer_is(address: str, answer: str) -> str:
    return f'UPPER(TRIM({{{address}}}))="{answer}"'


def _if_known(addresses: tuple[str, ...], formula: str) -> str:
    return f"IF(COUNT({_references(addresses)})={len(addresses)},{formula},{_UNKNOWN})"


def _sum(addresses: tuple[str, ...]) -> str:
    return _if_known(addresses, "+".join(f"{{{address}}}" for address in addresses))


def _times(address: str, factor: Decimal) -> str:
    # The inner rounding removes binary noise, which would send an exact half dollar down.
    places = max(-int(factor.as_tuple().exponent), 0)
    return f"ROUND(ROUND({{{address}}}*{factor},{places}),0)"

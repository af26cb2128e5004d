"""The arithmetic of the peril pages and PR027."""

from decimal import Decimal
from math import isqrt
from typing import NamedTuple

from rbccalc.figures import whole_dollars
from rbccalc.formula.edition import Factor
from rbccalc.formula.pages.peril import ChargeLine
from rbccalc.formula.pages.total import TotalLine, total_lines
from rbccalc.formula.result import PerilFacts, Result

_UNKNOWN_INPUT = "Unknown, because a figure that it reads is unknown."


class _Figure(NamedTuple):
    value: int | None
    reads: tuple[str, ...]
    note: str = ""


def compute_peril(result: Result, facts: PerilFacts) -> None:
    edition, lines = result.blank.edition, facts.lines
    source = f"NAIC P/C RBC blank, {facts.peril.page}"

    def put_line(line: ChargeLine, figure: _Figure, factor: Factor) -> None:
        result.put(
            line.amount, figure.value, line.reference, figure.reads, source, note=figure.note
        )
        result.put(
            line.requirement,
            None if figure.value is None else _times(figure.value, factor.value),
            "C(6) × factor, rounded half up to a dollar",
            (line.amount,),
            factor.source,
            factor.value,
            _UNKNOWN_INPUT if figure.value is None else "",
        )

    settled = None if facts.has_losses else _without_losses(facts)
    put_line(lines.net, settled or _net(result, facts), edition.loss_factor)
    put_line(lines.credit, settled or _credit(result, facts), edition.credit_factor)
    put_line(lines.aep, settled or _on_basis(result, facts, "N"), edition.loss_factor)
    put_line(lines.oep, settled or _on_basis(result, facts, "Y"), edition.loss_factor)
    total = settled or _sum(result, (lines.aep.requirement, lines.oep.requirement))
    result.put(
        lines.charge, total.value, lines.total.reference, total.reads, source, note=total.note
    )


def compute_totals(result: Result) -> None:
    edition = result.blank.edition
    lines = total_lines(edition)

    def put(line: TotalLine, value: int | None, rounding: str = "") -> None:
        note = _UNKNOWN_INPUT if value is None else rounding
        source = edition.covariance_source
        result.put(line.address, value, line.reference, line.reads, source, note=note)

    for line in lines.perils.values():
        put(line, _sum(result, line.reads).value)
    for line in filter(None, (lines.rcat, lines.informational)):
        put(line, _root_of_squares(result, line.reads), "Rounded half up to a dollar.")


def _without_losses(facts: PerilFacts) -> _Figure:
    if facts.exempt:
        marks = facts.exemptions or (facts.peril.support("no_exposure"),)
        return _Figure(0, marks, "Zero, because the peril is exempt and has no losses.")
    note = "Unknown, because the peril has neither losses nor an exemption. Blank is not zero."
    return _Figure(None, (facts.lines.charged.net,), note)


def _net(result: Result, facts: PerilFacts) -> _Figure:
    line = facts.lines.charged
    net = result.amount(line.net)
    if net is None:
        return _Figure(None, (line.net,), "Unknown, because the net loss on line 2 is blank.")
    if negative := _negatives(result, (line.gross, line.net)):
        return negative
    return _Figure(net, (line.net,))


def _credit(result: Result, facts: PerilFacts) -> _Figure:
    line = facts.lines.charged
    reads = line.addresses[2:]
    gross, net, ceded, zero_charge = map(result.amount, line.addresses)
    note = "A blank column 4 counts as zero." if zero_charge is None else ""
    if negative := _negatives(result, reads):
        return negative
    if ceded is None:
        reads = line.addresses
        if net is None or net != gross:
            return _Figure(None, reads, "Unknown: column 3 is blank, and net does not equal gross.")
        note = "Net equals gross, so the blank column 3 counts as zero."
    amount = (ceded or 0) - (zero_charge or 0)
    if amount < 0:
        return _Figure(None, reads, "Unknown, because column 4 is above column 3.")
    return _Figure(amount, reads, note)


def _negatives(result: Result, addresses: tuple[str, ...]) -> _Figure | None:
    negative = tuple(address for address in addresses if (result.amount(address) or 0) < 0)
    return _Figure(None, negative, "Unknown, because line 2 is negative.") if negative else None


def _on_basis(result: Result, facts: PerilFacts, answer: str) -> _Figure:
    lines = facts.lines
    basis = result.values.get(lines.basis)
    if basis is None:
        # The printed formula would give 0 here, and understate Rcat.
        return _Figure(None, (lines.basis,), "Unknown, because the basis is blank.")
    reported = f"The losses are on an {'OEP' if basis == 'Y' else 'AEP'} basis"
    if basis != answer:
        return _Figure(0, (lines.basis,), f"{reported}, so this line is zero.")
    total = _sum(result, (lines.net.requirement, lines.credit.requirement))
    return _Figure(total.value, (lines.basis, *total.reads), total.note or f"{reported}.")


def _known(result: Result, addresses: tuple[str, ...]) -> list[int] | None:
    amounts = [amount for amount in map(result.amount, addresses) if amount is not None]
    return amounts if len(amounts) == len(addresses) else None


def _sum(result: Result, addresses: tuple[str, ...]) -> _Figure:
    amounts = _known(result, addresses)
    if amounts is None:
        return _Figure(None, addresses, _UNKNOWN_INPUT)
    return _Figure(sum(amounts), addresses)


def _root_of_squares(result: Result, addresses: tuple[str, ...]) -> int | None:
    amounts = _known(result, addresses)
    if amounts is None:
        return None
    # Half up, in integers: a float would lose dollars on the largest amounts.
    return (isqrt(4 * sum(amount * amount for amount in amounts)) + 1) // 2


def _times(amount: int, factor: Decimal) -> int:
    return whole_dollars(amount * factor)

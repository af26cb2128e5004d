"""Checks on the amounts in the loss grids."""

from collections.abc import Iterator
from itertools import pairwise

from rbccalc.formula.applicability import line_gaps
from rbccalc.formula.checks.places import name_cells
from rbccalc.formula.findings import Finding, Severity
from rbccalc.formula.pages.climate import climate_views
from rbccalc.formula.pages.losses import LossLine
from rbccalc.formula.result import PerilFacts, Result

FOOTING_TOLERANCE_PERCENT = 1

# The cells at fault, and the figures in words.
_Fault = tuple[tuple[str, ...], str]


def peril_unanswered(result: Result) -> Iterator[Finding]:
    for facts in result.perils.values():
        if facts.unanswered:
            page = facts.peril.page
            message = (
                f"{page} has no {facts.peril.name} losses, and no exemption is marked. Enter the "
                "modeled losses, choose No exposure, or mark an exemption on PR027INT."
            )
            yield Finding(
                "peril-unanswered", "error", page, (facts.lines.losses[0].gross,), message
            )


def losses_incomplete(result: Result) -> Iterator[Finding]:
    for facts in _with_losses(result):
        gaps = [gap for line in facts.lines.losses[:4] for gap in line_gaps(result, line)]
        if gaps:
            page = facts.peril.page
            message = (
                f"{page} lacks {name_cells(result, gaps)}. Lines 1 to 4 are all required, though "
                "only line 2 sets the charge. Enter 0 where there is no loss."
            )
            yield Finding("losses-incomplete", "error", page, tuple(gaps), message)


def basis_missing(result: Result) -> Iterator[Finding]:
    for facts in _with_losses(result):
        basis = facts.lines.basis
        if basis not in result.values:
            message = (
                f"{result.blank.cells[basis].place} is blank. The charge cannot be known until "
                "it says Y for an OEP basis or N for AEP."
            )
            yield Finding("basis-missing", "error", facts.peril.page, (basis,), message)


def amount_negative(result: Result) -> Iterator[Finding]:
    negative = {at for at, value in result.values.items() if isinstance(value, int) and value < 0}
    for page in result.applicable if negative else ():
        faults: list[_Fault] = [
            ((cell.address,), f"{cell.place} is {result.shown(cell.address)}")
            for cell in result.blank.pages[page].cells
            if cell.address in negative and not (cell.computed or cell.may_be_negative)
        ]
        yield from _report("amount-negative", "error", page, faults, "No amount may be negative.")


def net_above_gross(result: Result) -> Iterator[Finding]:
    for facts, page, lines in _grids(result):
        pairs = [(line.net, line.gross) for line in lines]
        if facts.lines.in_lieu and page == facts.peril.page:
            pairs.append((facts.lines.in_lieu.net, facts.lines.in_lieu.gross))
        faults = [
            _above(result, net, gross, "the gross loss")
            for net, gross in pairs
            if exceeds(result, net, gross)
        ]
        rule = "A loss after reinsurance cannot be more than the loss before it."
        yield from _report("net-above-gross", "error", page, faults, rule)


def zero_charge_above_ceded(result: Result) -> Iterator[Finding]:
    for facts in _with_losses(result):
        faults = [
            _above(result, line.zero_charge, line.ceded, "column 3")
            for line in facts.lines.losses
            if line.zero_charge
            and (ceded := _ceded(result, line)) is not None
            and (result.amount(line.zero_charge) or 0) > max(ceded, 0)
        ]
        rule = "Column 4 is a part of column 3."
        yield from _report("zero-charge-above-ceded", "error", facts.peril.page, faults, rule)


def curve_falls(result: Result) -> Iterator[Finding]:
    for _, page, lines in _grids(result):
        faults = [
            _above(result, likelier, rarer, f"line {rarer.split('.')[1]}")
            for column in ([line.gross for line in lines], [line.net for line in lines])
            for likelier, rarer in pairwise(at for at in column if at in result.values)
            if exceeds(result, likelier, rarer)
        ]
        rule = "A rarer year cannot have a smaller loss."
        yield from _report("curve-falls", "error", page, faults, rule)


def thousand_year_blank(result: Result) -> Iterator[Finding]:
    for facts, page, lines in _grids(result):
        if not facts.has_losses or len(lines) < 5 or not result.has_entries(page):
            continue
        # Where the peril's own page lacks the line, one answer serves its climate pages too.
        if page != facts.peril.page and line_gaps(result, facts.lines.losses[4]):
            continue
        if gaps := line_gaps(result, lines[4]):
            message = (
                f"{page} lacks {name_cells(result, gaps)}, the worst year in 1000. The blank asks "
                "for it, though it sets no charge. Enter it, or say why it is not available."
            )
            yield Finding("thousand-year-blank", "query", page, tuple(gaps), message)


def does_not_foot(result: Result) -> Iterator[Finding]:
    for facts in _with_losses(result):
        line, page = facts.lines.charged, facts.peril.page
        gross, net, ceded = map(result.amount, line.addresses[:3])
        if gross is None or net is None or ceded is None:
            continue
        if abs(net + ceded - gross) * 100 > abs(gross) * FOOTING_TOLERANCE_PERCENT:
            message = (
                f"On {page} line 2, net {net:,} plus ceded {ceded:,} is {net + ceded:,}, more "
                f"than {FOOTING_TOLERANCE_PERCENT}% from gross {gross:,}. Curves that were ranked "
                "separately need not add up; if that is the reason, say so."
            )
            yield Finding("does-not-foot", "query", page, line.addresses[:3], message)


def exceeds(result: Result, first: str, second: str) -> bool:
    """Whether both amounts are given and the first is the larger."""
    larger, smaller = result.amount(first), result.amount(second)
    return larger is not None and smaller is not None and larger > smaller


def _with_losses(result: Result) -> list[PerilFacts]:
    return [facts for facts in result.perils.values() if facts.has_losses]


def _grids(result: Result) -> Iterator[tuple[PerilFacts, str, tuple[LossLine, ...]]]:
    for facts in result.perils.values():
        if facts.peril.page in result.applicable:
            yield facts, facts.peril.page, facts.lines.losses
        for view in climate_views(facts.peril):
            if view.page in result.applicable:
                yield facts, view.page, view.losses


def _ceded(result: Result, line: LossLine) -> int | None:
    if line.ceded in line_gaps(result, line):
        return None
    return result.amount(line.ceded) or 0


def _above(result: Result, larger: str, smaller: str, name: str) -> _Fault:
    place = result.blank.cells[larger].place
    figures = f"{place} is {result.shown(larger)}, above {name} ({result.shown(smaller) or 0})"
    return (larger, smaller), figures


def _report(
    check_id: str, severity: Severity, page: str, faults: list[_Fault], rule: str
) -> Iterator[Finding]:
    if faults:
        cells = tuple(dict.fromkeys(cell for at_fault, _ in faults for cell in at_fault))
        message = ". ".join(figures for _, figures in faults) + f". {rule}"
        yield Finding(check_id, severity, page, cells, message)


CHECKS = (
    peril_unanswered,
    losses_incomplete,
    basis_missing,
    amount_negative,
    net_above_gross,
    zero_charge_above_ceded,
    curve_falls,
    thousand_year_blank,
    does_not_foot,
)

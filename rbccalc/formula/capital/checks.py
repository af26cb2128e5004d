"""Checks on a worksheet that has been started. One that is untouched raises nothing."""

from collections.abc import Iterable, Iterator
from itertools import groupby

from rbccalc.capital.lines import LINE_NAMES
from rbccalc.formula.capital import cells as at
from rbccalc.formula.capital.reading import Reading, is_started
from rbccalc.formula.findings import Finding, Severity
from rbccalc.formula.layout import Kind
from rbccalc.formula.result import Result
from rbccalc.formula.wording import join

MOST_NAMED = 6
# The cells at fault, the first of which decides the page, and what is wrong.
Fault = tuple[tuple[str, ...], str]


def capital_findings(result: Result) -> Iterator[Finding]:
    if not is_started(result):
        return
    reading = Reading(result.entered)
    yield from _by_page("capital-out-of-range", "error", _out_of_range(result, reading))
    yield from _by_page("capital-given-twice", "error", _given_twice(reading))
    yield from _incomplete(result, reading)


def _by_page(check: str, severity: Severity, faults: Iterable[Fault]) -> Iterator[Finding]:
    def page_of(fault: Fault) -> str:
        return fault[0][0].partition(".")[0]

    for page, group in groupby(sorted(faults, key=page_of), page_of):
        cells, sentences = zip(*group, strict=True)
        more = [f"There are {len(cells) - MOST_NAMED} more."] if len(cells) > MOST_NAMED else []
        message = " ".join([*sentences[:MOST_NAMED], *more])
        yield Finding(check, severity, page, tuple(x for each in cells for x in each), message)


def _out_of_range(result: Result, reading: Reading) -> Iterator[Fault]:
    for page in at.PAGES if reading.out_of_range else ():
        for cell in result.blank.pages[page].cells:
            # A negative amount has its own check, as on every page.
            if cell.kind is Kind.RATIO and (problem := reading.out_of_range.get(cell.address)):
                yield (cell.address,), f"{cell.place}: {problem}"
    for cells in at.RISKS:
        for line in filter(reading.shares_exceed_whole, reading.lines_in_use(cells)):
            message = f"{LINE_NAMES[line.code]}: the loss-sensitive shares add up to over 100%."
            yield (line.direct_sensitive, line.assumed_sensitive), message


def _given_twice(reading: Reading) -> Iterator[Fault]:
    for cells in at.RISKS:
        if reading.given_twice(cells):
            message = f"{cells.name} is typed here and also built on {cells.page}. Clear one."
            yield (cells.typed_total,), message
    for line in filter(reading.experience_twice, reading.lines_in_use(at.PREMIUM)):
        message = f"{LINE_NAMES[line.code]} has both column 2 and yearly loss ratios. Clear one."
        yield (line.company,), message


def _incomplete(result: Result, reading: Reading) -> Iterator[Finding]:
    needed = dict.fromkeys(_needed(result, reading))
    gaps = [address for address in needed if not reading.given(address)]
    if not gaps:
        return
    places = [result.blank.cells[address].place for address in gaps[:MOST_NAMED]]
    if len(gaps) > MOST_NAMED:
        places.append(f"{len(gaps) - MOST_NAMED} more")
    message = (
        f"The optional capital worksheet is started, and still needs {join(places)}. "
        "Complete it, clear it, or say why it is left unfinished."
    )
    yield Finding("capital-incomplete", "query", at.SUMMARY, tuple(gaps), message)


def _needed(result: Result, reading: Reading) -> Iterator[str]:
    yield from (at.R0, at.R1, at.R2, at.R3, at.ADJUSTED_CAPITAL)
    if result.values[at.RATIO] is not None and result.values[at.LEVEL] is None:
        yield at.COMBINED_RATIO
    for cells in at.RISKS:
        lines = reading.lines_in_use(cells)
        if not lines or reading.given_twice(cells):
            yield cells.typed_total
            continue
        yield at.SET_NAME
        if cells is at.PREMIUM:
            yield cells.extra
        yield from reading.years_of_growth()
        for line in lines:
            yield from (line.amount, line.factor, line.investment)
            if any(map(reading.given, line.loss_ratios)):
                yield from (*line.loss_ratios, line.industry)
            elif reading.given(line.company):
                yield line.industry

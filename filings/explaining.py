"""A computed figure's trace, followed down to the cells that were entered."""

from dataclasses import dataclass

from filings.origins import Origin
from filings.snapshot import Snapshot
from rbccalc.formula.layout import Cell
from rbccalc.formula.result import Trace


@dataclass(frozen=True)
class Step:
    cell: Cell
    shown: str
    trace: Trace | None
    origin: Origin | None
    overridden: bool
    reads: list["Step"]


def explain(snapshot: Snapshot, address: str) -> Step:
    result = snapshot.result
    trace, origin = result.traces.get(address), snapshot.origins.get(address)
    return Step(
        result.blank.cells[address],
        result.shown(address),
        trace,
        origin,
        origin is not None and origin.is_overridden(result.values.get(address)),
        [explain(snapshot, read) for read in trace.inputs] if trace else [],
    )


def read_by(snapshot: Snapshot, address: str) -> list[Cell]:
    result = snapshot.result
    return [
        result.blank.cells[at] for at, trace in result.traces.items() if address in trace.inputs
    ]

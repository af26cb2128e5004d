"""A computed filing: every value, how each computed one came about, and what follows from them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from rbccalc.formula.blank import Blank, blank_for
from rbccalc.formula.layout import Value
from rbccalc.formula.pages.peril import PerilLines, peril_lines
from rbccalc.formula.pages.total import total_lines
from rbccalc.formula.perils import Peril
from rbccalc.formula.wording import show


class Trace(NamedTuple):
    """How one computed cell came about. `note` gives the deciding branch, or why it is unknown."""

    formula: str
    inputs: dict[str, Value | None]
    source: str
    factor: str | None = None
    note: str = ""


@dataclass(frozen=True)
class PerilFacts:
    peril: Peril
    lines: PerilLines
    has_losses: bool
    no_exposure: bool
    exemptions: tuple[str, ...]
    models: tuple[str, ...]

    @property
    def exempt(self) -> bool:
        return bool(self.exemptions) or self.no_exposure

    @property
    def modeled(self) -> bool:
        return self.has_losses and not self.exempt

    @property
    def unanswered(self) -> bool:
        return not self.has_losses and not self.exempt


@dataclass(eq=False)
class Result:
    blank: Blank
    # Entered cells that are not blank, and every computed cell. Unknown is None.
    values: dict[str, Value | None]
    traces: dict[str, Trace] = field(default_factory=dict)
    # The pages that are in view, checked and printed, in the blank's order.
    applicable: tuple[str, ...] = ()

    @property
    def year(self) -> int:
        return self.blank.year

    @property
    def rcat(self) -> int | None:
        return self.amount(total_lines(self.blank.edition).rcat.address)

    @property
    def rcat_informational(self) -> int | None:
        line = total_lines(self.blank.edition).informational
        return self.amount(line.address) if line else None

    @property
    def entered(self) -> dict[str, Value]:
        return {
            address: value
            for address, value in self.values.items()
            if value is not None and address not in self.traces
        }

    @cached_property
    def perils(self) -> dict[str, PerilFacts]:
        return {peril.key: self._facts(peril) for peril in self.blank.edition.perils}

    def amount(self, address: str | None) -> int | None:
        value = self.values.get(address) if address else None
        return value if isinstance(value, int) else None

    def shown(self, address: str) -> str:
        """Empty for a computed cell on an optional page or line that is not in use."""
        if address not in self.values:
            return ""
        return show(self.blank.cells[address], self.values[address])

    def charge(self, peril: Peril) -> int | None:
        """None where it is unknown, or the year has no such peril."""
        facts = self.perils.get(peril.key)
        return self.amount(facts.lines.charge) if facts else None

    def parts_of_rcat(self) -> dict[Peril, int]:
        """Each included peril's charge squared, over Rcat. Empty while Rcat is unknown."""
        if (rcat := self.rcat) is None:
            return {}
        squares = {peril: (self.charge(peril) or 0) ** 2 for peril in self.blank.edition.in_rcat}
        return {
            peril: (2 * square + rcat) // (2 * rcat) if rcat else 0
            for peril, square in squares.items()
        }

    def has_entries(self, page_id: str) -> bool:
        return not self.blank.pages[page_id].entered.isdisjoint(self.values)

    def put(
        self,
        address: str,
        value: Value | None,
        formula: str,
        reads: tuple[str, ...],
        source: str,
        factor: Decimal | None = None,
        note: str = "",
    ) -> None:
        """Set a computed cell. There is no way to set one without its trace."""
        inputs = {read: self.values.get(read) for read in reads}
        self.values[address] = value
        self.traces[address] = Trace(
            formula, inputs, source, None if factor is None else str(factor), note
        )

    def to_stored(self) -> dict[str, Any]:
        """Plain JSON from which `from_stored` rebuilds this result without recomputing it."""
        return {
            "year": self.year,
            "values": dict(self.values),
            "traces": {
                # A list, because PostgreSQL does not keep the order of an object's keys.
                address: trace._asdict() | {"inputs": [list(pair) for pair in trace.inputs.items()]}
                for address, trace in self.traces.items()
            },
            "applicable": list(self.applicable),
        }

    @classmethod
    def from_stored(cls, stored: Mapping[str, Any]) -> "Result":
        traces = {
            address: Trace(**(trace | {"inputs": dict(trace["inputs"])}))
            for address, trace in stored["traces"].items()
        }
        blank = blank_for(stored["year"])
        return cls(blank, dict(stored["values"]), traces, tuple(stored["applicable"]))

    def _facts(self, peril: Peril) -> PerilFacts:
        lines, values = peril_lines(self.blank.edition, peril), self.values
        models = values.get(peril.support("models"))
        return PerilFacts(
            peril=peril,
            lines=lines,
            has_losses=any(map(values.get, lines.loss_addresses)),
            no_exposure=peril.support("no_exposure") in values,
            exemptions=tuple(mark for mark in peril.marks if mark in values),
            models=tuple(str(models).split(", ")) if models else (),
        )

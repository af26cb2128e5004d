"""What changed between two computed filings, and why Rcat moved."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from rbccalc.formula.computing import compute_under
from rbccalc.formula.layout import Cell, Kind, Page, Value
from rbccalc.formula.perils import PERILS, Peril
from rbccalc.formula.result import Result
from rbccalc.formula.wording import show


@dataclass(frozen=True)
class CellPair:
    """One cell on both sides. A side's cell is None where its year has no such cell."""

    old_cell: Cell | None
    new_cell: Cell | None
    old: Value | None
    new: Value | None

    @property
    def cell(self) -> Cell:
        cell = self.new_cell or self.old_cell
        assert cell is not None
        return cell

    @property
    def changed(self) -> bool:
        return self.old != self.new

    @property
    def renumbered(self) -> bool:
        return self.old_cell is not None and self.old_cell.address != self.cell.address

    @property
    def is_prose(self) -> bool:
        return self.cell.kind in (Kind.NARRATIVE, Kind.TEXT)

    @property
    def old_shown(self) -> str:
        return show(self.old_cell, self.old) if self.old_cell else ""

    @property
    def new_shown(self) -> str:
        return show(self.new_cell, self.new) if self.new_cell else ""

    @property
    def difference(self) -> int | None:
        """None unless both sides are amounts: blank is not zero."""
        if isinstance(self.old, int) and isinstance(self.new, int):
            return self.new - self.old
        return None

    @property
    def growth(self) -> float | None:
        return growth(self.old, self.new)


@dataclass(frozen=True)
class Move:
    """A peril's charge, or Rcat itself, on both sides, and how far it moved Rcat."""

    name: str
    old: int | None
    new: int | None
    from_rules: int | None
    from_figures: int | None
    total: int | None
    note: str = ""

    @property
    def growth(self) -> float | None:
        return growth(self.old, self.new)


@dataclass(frozen=True)
class Movement:
    perils: list[Move]
    rcat: Move
    # The earlier figures' Rcat under the later rules.
    restated: int | None

    @property
    def lines(self) -> list[Move]:
        return [*self.perils, self.rcat]


def growth(old: Value | None, new: Value | None) -> float | None:
    if isinstance(old, int) and isinstance(new, int) and old > 0:
        return (new - old) / old
    return None


def paired_pages(old: Result, new: Result) -> Iterator[tuple[Page, list[CellPair]]]:
    """Every cell with a value on either side, matched by meaning and not by line number."""
    for page_id, page in (new.blank.pages | _only_in(old, new)).items():
        sides = (side.blank.pages.get(page_id) for side in (new, old))
        meanings = dict.fromkeys(cell.meaning for side in sides if side for cell in side.cells)
        pairs = (pair_of(old, new, meaning) for meaning in meanings)
        if filled := [pair for pair in pairs if pair.old is not None or pair.new is not None]:
            yield page, filled


def pair_of(old: Result, new: Result, meaning: str) -> CellPair:
    old_cell, new_cell = old.blank.by_meaning.get(meaning), new.blank.by_meaning.get(meaning)
    return CellPair(
        old_cell,
        new_cell,
        old.values.get(old_cell.address) if old_cell else None,
        new.values.get(new_cell.address) if new_cell else None,
    )


def movement(old: Result, new: Result) -> Movement:
    """Split the change in Rcat by peril, and between new rules and new figures.

    The rules move first: from `old` to its own figures under the rules of `new`.
    """
    restated = old if old.year == new.year else compute_under(old, new.year)
    rules, figures = _shares(old, restated), _shares(restated, new)
    if rules and figures:
        totals = {peril: rules[peril] + figures[peril] for peril in rules}
    else:
        rules, figures, totals = {}, {}, _shares(old, new)
    was_in, is_in = old.blank.edition.in_rcat, new.blank.edition.in_rcat
    notes = {(False, True): "newly in Rcat", (True, False): "no longer in Rcat"}
    perils = [
        Move(
            peril.title,
            old.charge(peril),
            new.charge(peril),
            rules.get(peril),
            figures.get(peril),
            totals.get(peril),
            notes.get((peril in was_in, peril in is_in), ""),
        )
        for peril in PERILS.values()
        if peril in was_in + is_in
    ]
    sums = (sum(shares.values()) if shares else None for shares in (rules, figures, totals))
    from_rules, from_figures, total = sums
    rcat = Move("Rcat", old.rcat, new.rcat, from_rules, from_figures, total)
    return Movement(perils, rcat, restated.rcat)


def _shares(old: Result, new: Result) -> dict[Peril, int]:
    """Each peril's change in squared charge, over the sum of both Rcats. Empty if one is unknown.

    R₁ − R₀ = (R₁² − R₀²) / (R₁ + R₀), so the shares add up and a peril that stood still has none.
    """
    if old.rcat is None or new.rcat is None:
        return {}
    moves = {peril: _square(new, peril) - _square(old, peril) for peril in PERILS.values()}
    both = old.rcat + new.rcat or 1
    shares = {peril: round(Fraction(move, both)) for peril, move in moves.items()}
    largest = max(moves, key=lambda peril: abs(moves[peril]))
    shares[largest] += new.rcat - old.rcat - sum(shares.values())
    return shares


def _square(result: Result, peril: Peril) -> int:
    return (result.charge(peril) or 0) ** 2 if peril in result.blank.edition.in_rcat else 0


def _only_in(result: Result, other: Result) -> dict[str, Page]:
    return {key: page for key, page in result.blank.pages.items() if key not in other.blank.pages}

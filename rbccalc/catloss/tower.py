"""A reinsurance program: its treaties, its JSON document, and what makes one impossible."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, product
from typing import Any

from rbccalc.catloss.terms import PERILS, percent
from rbccalc.errors import InputError

KINDS = {
    "quota_share": "Quota share",
    "excess": "Per-occurrence layer",
    "aggregate": "Aggregate cover",
}
COMMON_TERMS = ("inuring", "share", "zero_charge_share")
KIND_TERMS = {
    "quota_share": ("occurrence_limit",),
    "excess": ("attachment", "limit", "reinstatements", "aggregate_deductible"),
    "aggregate": ("attachment", "limit"),
}


@dataclass(frozen=True)
class Treaty:
    name: str
    kind: str
    inuring: int = 1
    share: float = 1.0
    zero_charge_share: float = 0.0
    attachment: float = 0
    limit: float = 0
    reinstatements: int | None = None  # None is unlimited
    aggregate_deductible: float = 0
    occurrence_limit: float | None = None
    perils: tuple[str, ...] = tuple(PERILS)

    def document(self) -> dict[str, Any]:
        """Shares are text, because a frozen version's hash cannot cover a float."""
        terms = {term: getattr(self, term) for term in COMMON_TERMS + KIND_TERMS[self.kind]}
        terms |= {term: percent(terms[term]) for term in ("share", "zero_charge_share")}
        return {"name": self.name, "kind": self.kind, **terms, "perils": list(self.perils)}


@dataclass(frozen=True)
class Tower:
    """Raises InputError if the treaties could together recover more than a loss."""

    treaties: tuple[Treaty, ...] = ()

    def __post_init__(self) -> None:
        seen = set()
        for peril in PERILS:
            covering = [treaty for treaty in self.in_inuring_order() if peril in treaty.perils]
            for _, group in groupby(covering, key=lambda treaty: treaty.inuring):
                level = tuple(group)
                if level not in seen:
                    seen.add(level)
                    _refuse_over_recovery(level)

    def in_inuring_order(self) -> list[Treaty]:
        return sorted(self.treaties, key=lambda treaty: (treaty.inuring, treaty.attachment))

    def for_peril(self, peril: str) -> "Tower":
        return Tower(tuple(treaty for treaty in self.treaties if peril in treaty.perils))

    def document(self) -> dict[str, Any]:
        return {"treaties": [treaty.document() for treaty in self.treaties]}


def _refuse_over_recovery(level: Sequence[Treaty]) -> None:
    for earlier, loss in _corners(level):
        recovered = sum(_most_recovered(treaty, earlier, loss) for treaty in level)
        if recovered > loss * (1 + 1e-9):
            names = ", ".join(t.name for t in level if _most_recovered(t, earlier, loss))
            when = f", after ${earlier:,.0f} earlier in the year," if earlier else ""
            raise InputError(
                f"The tower could recover more than the loss: on an event of ${loss:,.0f}{when} "
                f"the treaties at inuring {level[0].inuring} ({names}) would pay "
                f"${recovered:,.0f}. Lower a share, move a layer, or give a treaty a later "
                "inuring number."
            )


def _corners(level: Sequence[Treaty]) -> Iterator[tuple[float, float]]:
    """The (earlier losses, event loss) pairs at which the recovery changes slope.

    Recovery is linear between them, so if it ever passes the loss it does so at one of them.
    """
    annual, single = {0.0}, {1e6, 1e15}
    for treaty in level:
        edges = {treaty.attachment, treaty.attachment + treaty.limit, treaty.occurrence_limit or 0}
        (annual if treaty.kind == "aggregate" else single).update(edges)
    corners = set(product(annual, single))
    corners |= {(edge - loss, loss) for edge, loss in product(annual, single)}
    corners |= {(low, high - low) for low, high in product(annual, annual)}
    return ((earlier, loss) for earlier, loss in sorted(corners) if earlier >= 0 and loss > 0)


def _most_recovered(treaty: Treaty, earlier: float, loss: float) -> float:
    """The recovery with every deductible used up and no limit yet touched."""
    if treaty.kind == "quota_share":
        return treaty.share * min(loss, treaty.occurrence_limit or loss)
    start = earlier if treaty.kind == "aggregate" else 0
    top = treaty.attachment + treaty.limit
    return treaty.share * max(min(start + loss, top) - max(start, treaty.attachment), 0)

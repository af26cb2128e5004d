"""Blocks of business: cohorts of like policies, and the report's standard blocks."""

from dataclasses import dataclass, fields

import numpy as np

from rbccalc.errors import InputError
from rbccalc.mortality.assumptions import Assumptions
from rbccalc.mortality.categories import (
    BLOCKS,
    GROUP,
    INDIVIDUAL_PRODUCTS,
    LEVEL_TERM_YEARS,
    SIZES,
)
from rbccalc.mortality.parameters import Numbers
from rbccalc.mortality.tables import Floats, Integers

# The axes of a mix. Rounding to whole policies is most exact for the first, which matter most.
DIMENSIONS = ("age", "product", "face", "duration", "class", "sex")
RAKING_ROUNDS = 200
TABLE_RATE = -1.0


@dataclass(frozen=True, eq=False)
class InForce:
    """One entry a cohort. Codes index `categories`; `rate` is TABLE_RATE unless it is given."""

    sex: Integers
    risk_class: Integers
    product: Integers
    age: Integers
    duration: Integers
    face: Floats
    policies: Integers
    rate: Floats
    name: str = ""

    def __len__(self) -> int:
        return len(self.policies)


@dataclass(frozen=True)
class StandardBlock:
    """`only` fills the block from one slice of its mix, such as `("age", 0)`."""

    kind: str
    size: str
    only: tuple[str, int] | None = None

    def __post_init__(self) -> None:
        for given, known in ((self.kind, BLOCKS), (self.size, SIZES)):
            if given not in known:
                raise InputError(f"'{given}' is not one of {', '.join(known)}.")

    @property
    def name(self) -> str:
        return f"{BLOCKS[self.kind]}, {self.size} block"

    def retention(self, assumptions: Assumptions) -> float:
        return getattr(assumptions, f"{self.size}_retention")

    def in_force(self, assumptions: Assumptions) -> InForce:
        if self.kind == "combined":
            parts = [
                StandardBlock(kind, self.size, self.only).in_force(assumptions)
                for kind in ("individual", "group")
            ]
            columns = [column.name for column in fields(InForce) if column.name != "name"]
            joined = {each: np.concatenate([getattr(p, each) for p in parts]) for each in columns}
            return InForce(name=self.name, **joined)
        is_group = self.kind == "group"
        mix = group_mix(assumptions) if is_group else individual_mix(assumptions)
        positions = dict(zip(DIMENSIONS, np.indices(mix.shape).reshape(mix.ndim, -1), strict=True))
        weights = mix.ravel()
        if self.only:
            weights = weights * (positions[self.only[0]] == self.only[1])
        ages = np.array(assumptions.ages, dtype=np.int64)[positions["age"]]
        durations = np.array([getattr(assumptions, f"{p}_durations") for p in INDIVIDUAL_PRODUCTS])
        duration = np.minimum(
            durations[positions["product"], positions["duration"]],
            np.maximum(ages - assumptions.youngest_issue_age, 0),
        )
        return InForce(
            sex=positions["sex"],
            risk_class=positions["class"],
            product=np.full_like(ages, GROUP) if is_group else positions["product"],
            age=ages,
            duration=np.zeros_like(ages) if is_group else duration,
            face=1000.0 * np.array(assumptions.faces)[positions["face"]],
            policies=_whole_policies(weights, getattr(assumptions, f"{self.size}_policies")),
            rate=np.full(len(ages), TABLE_RATE),
        )


def individual_mix(assumptions: Assumptions) -> Floats:
    """Shares by DIMENSIONS. Age, product and face depend on each other; the rest do not."""
    margins = [
        _scaled(shares)
        for shares in (assumptions.age_shares, assumptions.product_shares, assumptions.face_shares)
    ]
    age, product, face = np.indices([len(margin) for margin in margins])
    is_term = np.array([code in LEVEL_TERM_YEARS for code in INDIVIDUAL_PRODUCTS])[product]
    joint = np.exp(
        is_term * (assumptions.term_odds_by_age * age + assumptions.term_odds_by_face * face)
    )
    for _ in range(RAKING_ROUNDS):
        for axis, margin in enumerate(margins):
            others = tuple({0, 1, 2} - {axis})
            totals = joint.sum(axis=others, keepdims=True)
            joint *= margin.reshape(totals.shape) / np.where(totals > 0, totals, 1)
    durations = (1,) * len(assumptions.term10_durations)
    return _spread(joint, durations, assumptions.class_shares, assumptions.sex_shares)


def group_mix(assumptions: Assumptions) -> Floats:
    ages, single = _scaled(assumptions.group_age_shares), (1,)
    faces, sexes = assumptions.group_face_shares, assumptions.group_sex_shares
    return _spread(ages, single, faces, single, single, sexes)


def _spread(mix: Floats, *further: Numbers) -> Floats:
    for shares in further:
        mix = np.multiply.outer(mix, _scaled(shares))
    return mix


def _scaled(shares: Numbers) -> Floats:
    return np.array(shares) / sum(shares)


def _whole_policies(weights: Floats, policies: int) -> Integers:
    # Rounding the running total keeps thin cohorts in the block, where rounding each one by
    # itself would drop the old ages and large faces from a small block.
    running = np.cumsum(weights)
    if running[-1] == 0:
        return np.zeros(len(weights), dtype=np.int64)
    return np.diff(np.rint(running / running[-1] * policies), prepend=0).astype(np.int64)

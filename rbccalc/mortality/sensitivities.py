"""The report's sensitivities 1 to 14: the run behind each row, and the figures printed there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from rbccalc.mortality.blocks import StandardBlock
from rbccalc.mortality.categories import CLASSES, PRODUCTS, SEXES
from rbccalc.mortality.parameters import Numbers
from rbccalc.mortality.planning import vary
from rbccalc.mortality.published import LONGER_PROJECTIONS
from rbccalc.mortality.simulation import Run

SHARE = "Share of policies"
LOAD_PERCENTILE = "Scenarios that the load covers"
CUMULATIVE_CHANCE = "Chance in 5 years"

# The factor, its difference from the base, and the table's further column, where printed.
Printed = tuple[float | None, float | None, float | None]


@dataclass(frozen=True)
class Case:
    """A case with no `against` is the base for those after it."""

    label: str
    run: Run
    against: Run | None
    printed: Printed
    further: float | None = None


@dataclass(frozen=True)
class Sensitivity:
    number: int
    title: str
    cases: Sequence[Case]
    further_heading: str = ""


SEED_FLUCTUATIONS = {5: 0.03, 15: 0.03, 35: 0.04, 45: 0.04, 55: 0.02}
SEED_FLUCTUATIONS |= {65: 0.04, 75: 0.03, 85: 0.04, 95: 0.03}
BY_AGE: dict[int, Printed] = {
    0: (0.47, -0.03, 0.07),
    1: (0.50, 0.00, 0.16),
    2: (0.49, 0.00, 0.29),
    3: (0.50, 0.00, 0.28),
    4: (0.62, 0.12, 0.15),
    5: (1.37, 0.87, 0.06),
}
GROUP_BY_AGE: dict[int, Printed] = {
    0: (0.46, 0.00, 0.11),
    1: (0.50, 0.03, 0.24),
    2: (0.45, -0.02, 0.29),
    3: (0.47, 0.00, 0.25),
    4: (0.59, 0.12, 0.10),
    5: (1.39, 0.93, 0.01),
}
BY_PRODUCT: dict[int, Printed] = {
    0: (0.51, 0.01, 0.25),
    1: (0.43, -0.07, 0.25),
    2: (0.47, -0.03, 0.35),
    3: (0.42, -0.08, 0.15),
}
BY_SEX: dict[int, Printed] = {1: (0.45, -0.04, 0.45), 0: (0.51, 0.01, 0.55)}
BY_CLASS: dict[int, Printed] = {0: (0.46, -0.03, 0.35), 4: (0.63, 0.13, 0.07)}
BY_FACE: dict[int, Printed] = {0: (0.45, -0.05, 0.19), 8: (0.45, -0.05, 0.003)}
# At the base rate, at 5%, and the difference.
BY_DISCOUNT = {5: (0.50, 0.48, -0.01), 10: (0.76, 0.72, -0.04), 20: (1.10, 1.00, -0.11)}


def sensitivities(template: Run) -> list[Sensitivity]:
    """All on the large block for five years, with the template's other assumptions."""
    base = vary(replace(template, block=StandardBlock("individual", "large")), years=5)
    group = replace(base, block=StandardBlock("group", "large"))
    given, shown = base.assumptions, base.assumptions.as_text()

    def start(label: str, printed_further: float | None = None) -> Case:
        return Case(label, base, None, (0.50, None, printed_further))

    def case(label: str, *printed: float | None, **changes: Any) -> Case:
        factor, difference, further = (*printed, None)[:3]
        return Case(label, vary(base, **changes), base, (factor, difference, further))

    def slices(
        dimension: str, labels: Sequence[str], printed: dict[int, Printed], kind: str = "individual"
    ) -> list[Case]:
        whole = base if kind == "individual" else group
        shares = getattr(given, f"{'group_' if kind == 'group' else ''}{dimension}_shares")
        mix = (0.50 if kind == "individual" else 0.47, None, 1)
        return [Case(f"{kind.capitalize()} mix", whole, None, mix, 1)] + [
            Case(
                labels[index],
                replace(whole, block=StandardBlock(kind, "large", (dimension, index))),
                whole,
                figures,
                shares[index] / sum(shares),
            )
            for index, figures in printed.items()
            if shares[index]
        ]

    ages = [f"Age {age}" for age in given.ages]
    by_age = slices("age", ages, BY_AGE) + slices(
        "age", [f"Group, {age.lower()}" for age in ages], GROUP_BY_AGE, "group"
    )
    seeds = [case(f"Seed {n}", None, moved, seed=n) for n, moved in SEED_FLUCTUATIONS.items()]
    loads = [
        start(f"{shown['load']} load", 0.85),
        case("2.5% load", 0.69, 0.19, 0.70, load=0.025),
        case("No load", 0.91, 0.41, 0.50, load=0),
    ]
    horizons = [case(f"{n} years", *printed, years=n) for n, printed in LONGER_PROJECTIONS.items()]
    discounts = []
    for years, (before, after, difference) in BY_DISCOUNT.items():
        run = vary(base, years=years)
        discounts += [
            Case(f"{shown['discount']}, {years} years", run, None, (before, None, None)),
            Case(f"5%, {years} years", vary(run, discount=0.05), run, (after, difference, None)),
        ]
    taxes = [start(f"{shown['tax']} tax"), case("35% tax", 0.51, 0.01, tax=0.35)]
    policies = [
        start(f"{shown['large_policies']} policies"),
        case("5,000,000 policies", 0.43, -0.06, large_policies=5_000_000),
    ]
    retentions = [
        start(f"${shown['large_retention']}"),
        case("$10,000,000", 0.54, 0.04, large_retention=10_000_000),
    ]
    lapses = [
        Case(f"{shown['group_lapses']} lapses", group, None, (0.466, None, None)),
        Case("4% lapses", vary(group, group_lapses=(0.04,)), group, (0.474, 0.007, None)),
    ]
    chances = [
        replace(each, further=1 - (1 - each.run.assumptions.sustained_chance) ** 5)
        for each in (
            start(f"{shown['sustained_chance']} a year", 0.12),
            case("5% a year", 0.53, 0.03, 0.23, sustained_chance=0.05),
        )
    ]
    tables: list[tuple[str, list[Case], str]] = [
        ("Random number seed", [start(f"Seed {given.seed}"), *seeds], ""),
        ("Reserve mortality load", loads, LOAD_PERCENTILE),
        ("Attained age", by_age, SHARE),
        ("Product", slices("product", list(PRODUCTS.values()), BY_PRODUCT), SHARE),
        ("Projection period", [start("5 years"), *horizons], ""),
        ("Sex", slices("sex", list(SEXES.values()), BY_SEX), SHARE),
        ("Underwriting class", slices("class", list(CLASSES.values()), BY_CLASS), SHARE),
        ("Face amount", slices("face", _face_labels(given.faces), BY_FACE), SHARE),
        ("Discount rate", discounts, ""),
        ("Tax rate", taxes, ""),
        ("Number of policies", policies, ""),
        ("Retention limit", retentions, ""),
        ("Group life lapses", lapses, ""),
        ("Chance of a sustained event", chances, CUMULATIVE_CHANCE),
    ]
    return [Sensitivity(number, *table) for number, table in enumerate(tables, start=1)]


def _face_labels(faces: Numbers) -> list[str]:
    return [f"${1000 * face:,.0f}" for face in faces]

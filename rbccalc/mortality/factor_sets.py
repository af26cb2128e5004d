"""The three sets of C-2 factors, pre-tax per $1,000 of net amount at risk."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal

from rbccalc.mortality import published

CATEGORIES = {
    "flexible": "Individual, with pricing flexibility",
    "term": "Term, without pricing flexibility",
    "permanent": "Permanent, without pricing flexibility",
    "group_short": "Group, rate term to 36 months",
    "group_long": "Group, rate term over 36 months",
}
# The block and horizon that the 2021 report uses for the nearest of its own categories.
REPORT_CATEGORIES = {
    "flexible": ("individual", 5),
    "term": ("individual", 10),
    "permanent": ("individual", 20),
    "group_short": ("group", 3),
    "group_long": ("group", 5),
}
STABILIZATION_CREDIT = Decimal("0.5")
LONGEVITY_CORRELATION = Decimal("-0.25")

MAPPING_CAVEAT = (
    "The comparison is approximate. It takes the 2021 report's all other life as business with "
    "pricing flexibility, its term life as term without, and its universal life with secondary "
    "guarantees as permanent without."
)
ADOPTED_CAVEAT = (
    "The adopted factors and the longevity correlation are second-hand: "
    "lifelib-dev/lifelib-products summarizes them from the 2024 instructions. Check them against "
    "the NAIC's instructions before you rely on them."
)


@dataclass(frozen=True)
class Band:
    label: str
    width: int | None


@dataclass(frozen=True)
class FactorSet:
    key: str
    title: str
    origin: str
    bands: Sequence[Band]
    factors: Mapping[str, Sequence[Decimal]]


def _decimals(*factors: float) -> tuple[Decimal, ...]:
    return tuple(Decimal(f"{factor:.2f}") for factor in factors)


THREE_BANDS = (
    Band("First $500M", 500_000_000),
    Band("Next $24.5B", 24_500_000_000),
    Band("Over $25B", None),
)
FOUR_BANDS = tuple(
    Band(label, width)
    for (label, _), width in zip(
        published.BANDS_2020, (500_000_000, 4_500_000_000, 20_000_000_000, None), strict=True
    )
)

FACTOR_SETS = (
    FactorSet(
        "2020",
        "In force at 2020",
        f"Tables 2 and 3 of the report: {published.REPORT}.",
        FOUR_BANDS,
        {
            category: _decimals(*published.FACTORS_2020[block])
            for category, (block, _) in REPORT_CATEGORIES.items()
        },
    ),
    FactorSet(
        "recommended",
        "Recommended in 2021",
        f"Table 1 of the report: {published.REPORT}.",
        THREE_BANDS,
        {
            category: _decimals(*published.FACTORS[block][years].values())
            for category, (block, years) in REPORT_CATEGORIES.items()
        },
    ),
    FactorSet(
        "adopted",
        "Adopted (to be checked)",
        ADOPTED_CAVEAT,
        THREE_BANDS,
        {
            "flexible": _decimals(2.20, 1.05, 0.80),
            "term": _decimals(2.80, 1.20, 0.85),
            "permanent": _decimals(4.00, 1.75, 1.20),
            "group_short": _decimals(1.40, 0.55, 0.40),
            "group_long": _decimals(1.90, 0.80, 0.55),
        },
    ),
)

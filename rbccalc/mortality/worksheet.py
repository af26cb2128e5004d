"""The C-2 charge, pre-tax, from net amounts at risk. Each line is in whole dollars."""

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any

from rbccalc.errors import InputError
from rbccalc.figures import whole_dollars
from rbccalc.mortality.factor_sets import (
    ADOPTED_CAVEAT,
    CATEGORIES,
    FACTOR_SETS,
    LONGEVITY_CORRELATION,
    MAPPING_CAVEAT,
    REPORT_CATEGORIES,
    STABILIZATION_CREDIT,
    FactorSet,
)

ENTRIES = {
    **CATEGORIES,
    "stabilization_reserves": "Group premium stabilization reserves",
    "longevity": "Longevity charge",
}


def c2_worksheet(amounts: Mapping[str, int]) -> dict[str, Any]:
    """The charge under each factor set, as plain data. `amounts` is dollars by key of ENTRIES."""
    problems = [
        f"{ENTRIES[key]} cannot be negative." if key in ENTRIES else f"'{key}' is not an entry."
        for key, amount in amounts.items()
        if key not in ENTRIES or amount < 0
    ]
    if problems:
        raise InputError(problems)
    if not any(category in amounts for category in CATEGORIES):
        raise InputError("Give the net amount at risk of at least one category.")
    entries = {key: amounts.get(key, 0) for key in ENTRIES}
    return {
        "entries": entries,
        "sets": [_charge(entries, factor_set) for factor_set in FACTOR_SETS],
        "caveats": [MAPPING_CAVEAT, ADOPTED_CAVEAT],
    }


def _charge(entries: Mapping[str, int], factor_set: FactorSet) -> dict[str, Any]:
    lines = {block: list(_lines(entries, factor_set, block)) for block in ("individual", "group")}
    individual, group = (sum(line["charge"] for line in each) for each in lines.values())
    credit = min(whole_dollars(STABILIZATION_CREDIT * entries["stabilization_reserves"]), group)
    mortality, longevity = individual + group - credit, entries["longevity"]
    squared = mortality**2 + longevity**2 + 2 * LONGEVITY_CORRELATION * mortality * longevity
    every_line = lines["individual"] + lines["group"]
    return {
        "key": factor_set.key,
        "title": factor_set.title,
        "origin": factor_set.origin,
        "lines": every_line,
        "categories": {
            category: sum(line["charge"] for line in every_line if line["category"] == category)
            for category in CATEGORIES
        },
        "individual": individual,
        "group": group,
        "before_credit": individual + group,
        "stabilization_credit": credit,
        "mortality": mortality,
        "total": whole_dollars(squared.sqrt()) if longevity else mortality,
    }


def _lines(
    entries: Mapping[str, int], factor_set: FactorSet, block: str
) -> Iterator[dict[str, Any]]:
    """The block's total fills the bands, and its categories share each band pro rata."""
    held = {
        category: entries[category]
        for category, (kind, _) in REPORT_CATEGORIES.items()
        if kind == block and entries[category]
    }
    total = sum(held.values())
    for category, amount in held.items():
        left = total
        for band, factor in zip(factor_set.bands, factor_set.factors[category], strict=True):
            in_band = min(left, band.width or left)
            left -= in_band
            if in_band:
                share = Decimal(in_band * amount) / total
                yield {
                    "category": category,
                    "band": band.label,
                    "nar": whole_dollars(share),
                    "factor": float(factor),
                    "charge": whole_dollars(share * factor / 1000),
                }

"""How much of a factor each risk accounts for."""

from collections.abc import Mapping
from dataclasses import replace
from itertools import combinations
from math import comb
from typing import Any

from rbccalc.mortality.categories import RISKS
from rbccalc.mortality.simulation import Run


def attribution_runs(run: Run) -> list[Run]:
    """The run under every subset of its risks."""
    return [replace(run, risks=risks) for risks in _subsets(run.risks)]


def attribute(run: Run, factors: Mapping[Run, float]) -> list[dict[str, Any]]:
    """Shapley values: what a risk adds, averaged over every order of adding the risks.

    Risks diversify and share one load, so their stand-alone factors do not add up. These do.
    """
    factor = {each.risks: factors[each] for each in attribution_runs(run)}
    rows = []
    for risk in filter(run.risks.__contains__, RISKS):
        others = run.risks - {risk}
        contribution = sum(
            (factor[before | {risk}] - factor[before]) / comb(len(others), len(before))
            for before in _subsets(others)
        ) / len(run.risks)
        rows.append(
            {
                "risk": risk,
                "contribution": contribution,
                "share": contribution / factor[run.risks] if factor[run.risks] else None,
                "alone": factor[frozenset({risk})],
                "without": factor[others],
            }
        )
    return rows


def factors_by_risks(run: Run, factors: Mapping[Run, float]) -> list[dict[str, Any]]:
    """The factors from which the attribution is worked out."""
    return [
        {"risks": [risk for risk in RISKS if risk in each.risks], "factor": factors[each]}
        for each in attribution_runs(run)
    ]


def _subsets(risks: frozenset[str]) -> list[frozenset[str]]:
    ordered, sizes = [risk for risk in RISKS if risk in risks], range(len(risks) + 1)
    return [frozenset(chosen) for size in sizes for chosen in combinations(ordered, size)]

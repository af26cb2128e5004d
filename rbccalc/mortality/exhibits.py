"""The report's exhibits, rerun, as plain data with the published figure beside each of ours."""

from collections.abc import Collection
from dataclasses import dataclass, replace
from decimal import ROUND_HALF_UP, Decimal
from typing import Any

from rbccalc.mortality import published
from rbccalc.mortality.attribution import attribute, attribution_runs, factors_by_risks
from rbccalc.mortality.blocks import StandardBlock
from rbccalc.mortality.categories import LONGEST_HORIZON, SIZES
from rbccalc.mortality.explanation import describe_basis, distribution, horizon_row
from rbccalc.mortality.planning import Plan, vary
from rbccalc.mortality.sensitivities import LOAD_PERCENTILE, Sensitivity, sensitivities
from rbccalc.mortality.simulation import Progress, Run

Row = dict[str, Any]

ROUNDING_STEP = Decimal("0.05")
# The one horizon that both blocks share. The report does not say which it used for Table 4.
COMMON_YEARS = 5


@dataclass(frozen=True)
class Estimate:
    factor: float
    interval: tuple[float, float]
    nar: float
    load_percentile: float


def round_factor(factor: float) -> float:
    steps = (Decimal(str(factor)) / ROUNDING_STEP).to_integral_value(ROUND_HALF_UP)
    return float(steps * ROUNDING_STEP)


class Exhibits:
    """The factor table, and `extras` ("attribution", "sensitivities"), on a template's basis.

    The template's block and years are not used. Building one checks its size.
    """

    def __init__(self, template: Run, extras: Collection[str] = ()) -> None:
        self.template = template
        self.table = {
            (kind, size, years): self._run(kind, size, years)
            for kind, horizons in published.FACTORS.items()
            for size in SIZES
            for years in horizons
        }
        self.common = {key[:2]: run for key, run in self.table.items() if key[2] == COMMON_YEARS}
        self.attributed = self.common if "attribution" in extras else {}
        self.sensitivities = sensitivities(template) if "sensitivities" in extras else []
        longest = LONGEST_HORIZON if self.sensitivities else max(published.FACTORS["individual"])
        self.horizons = [self._run("individual", "large", n) for n in range(1, longest + 1)]
        self.plan = Plan(
            [
                *self.table.values(),
                *self.horizons,
                *(each for run in self.attributed.values() for each in attribution_runs(run)),
                *(case.run for table in self.sensitivities for case in table.cases),
            ]
        )

    def _run(self, kind: str, size: str, years: int) -> Run:
        return vary(replace(self.template, block=StandardBlock(kind, size)), years=years)

    def compute(self, progress: Progress | None = None, threads: int | None = None) -> Row:
        found, increases, losses = {}, {}, {}
        for run, result in self.plan.results(progress, threads):
            found[run] = Estimate(
                result.factor, result.interval, result.nar, result.load_percentile
            )
            if run in self.common.values():
                increases[run] = result.equivalent_increase
            if run == self.common["individual", "large"]:
                losses = distribution(result)
        factors = {run: estimate.factor for run, estimate in found.items()}
        table = [_factor_row(key, found[run]) for key, run in self.table.items()]
        misses = [abs(row["miss"]) for row in table]
        return {
            "factors": table,
            "mean_miss": sum(misses) / len(misses),
            "worst_miss": max(misses),
            "against_2020": _against_2020(table),
            "mortality_increases": [
                {
                    "block": kind,
                    "size": size,
                    "increase": increases[run],
                    "published": published.MORTALITY_INCREASES[kind][size],
                }
                for (kind, size), run in self.common.items()
            ],
            "distribution": losses,
            "horizons": [
                horizon_row(run, factors[run], found[run].interval) for run in self.horizons
            ],
            "attribution": [
                {
                    "block": kind,
                    "size": size,
                    "factor": factors[run],
                    "risks": attribute(run, factors),
                    "risk_sets": factors_by_risks(run, factors),
                }
                for (kind, size), run in self.attributed.items()
            ],
            "sensitivities": [_sensitivity(table, found) for table in self.sensitivities],
            **describe_basis(self.template),
        }


def _factor_row(key: tuple[str, str, int], estimate: Estimate) -> Row:
    block, size, years = key
    printed = published.FACTORS[block][years][size]
    return {
        "block": block,
        "size": size,
        "years": years,
        "factor": estimate.factor,
        "interval": list(estimate.interval),
        "rounded": round_factor(estimate.factor),
        "published": printed,
        "miss": estimate.factor / printed - 1,
        "nar": estimate.nar,
    }


def _against_2020(table: list[Row]) -> list[Row]:
    return [
        {
            "block": row["block"],
            "years": row["years"],
            "band": band,
            "factor_2020": before,
            "rounded": row["rounded"],
            "change": row["rounded"] / before - 1,
            "published": row["published"],
            "published_change": row["published"] / before - 1,
        }
        for row in sorted(table, key=lambda row: (row["block"] == "group", row["years"]))
        for (band, size), before in zip(
            published.BANDS_2020, published.FACTORS_2020[row["block"]], strict=True
        )
        if size == row["size"]
    ]


def _sensitivity(table: Sensitivity, found: dict[Run, Estimate]) -> Row:
    rows = []
    for case in table.cases:
        estimate = found[case.run]
        is_load = table.further_heading == LOAD_PERCENTILE
        rows.append(
            {
                "label": case.label,
                "factor": estimate.factor,
                "difference": case.against and estimate.factor - found[case.against].factor,
                "further": estimate.load_percentile if is_load else case.further,
                "published": case.printed[0],
                "published_difference": case.printed[1],
                "published_further": case.printed[2],
            }
        )
    return {
        "number": table.number,
        "title": table.title,
        "further_heading": table.further_heading,
        "rows": rows,
    }

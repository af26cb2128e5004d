"""Plain data that shows how a factor came about: the basis, the block and the deciding scenario."""

from typing import Any

import numpy as np

from rbccalc.mortality.assumptions import PARAMETERS
from rbccalc.mortality.blocks import StandardBlock
from rbccalc.mortality.capital import Result
from rbccalc.mortality.categories import PRODUCTS, RISKS, SEXES
from rbccalc.mortality.published import published_factor
from rbccalc.mortality.simulation import BATCH, Run

HISTOGRAM_BARS = 40
# The histogram stops here, or the worst few scenarios would squeeze all the others into one bar.
HISTOGRAM_REACH = 0.999
PERCENTILES = (0.5, 0.75, 0.85, 0.9, 0.95, 0.975, 0.99, 0.995)


def describe_basis(run: Run) -> dict[str, Any]:
    values = run.assumptions.as_text()
    return {
        "risks": [risk for risk in RISKS if risk in run.risks],
        "assumptions": values,
        "changed": [
            name
            for name, parameter in PARAMETERS.items()
            if getattr(run.assumptions, name) != parameter.default
        ],
        "own_tables": {use: table.title for use, table in run.tables.own.items()},
    }


def horizon_row(run: Run, factor: float, interval: tuple[float, float]) -> dict[str, Any]:
    years = run.assumptions.years
    return {
        "years": years,
        "factor": factor,
        "interval": list(interval),
        "published": printed_factor(run),
    }


def printed_factor(run: Run) -> float | None:
    if isinstance(run.block, StandardBlock):
        return published_factor(run.block.kind, run.block.size, run.assumptions.years)
    return None


def distribution(result: Result) -> dict[str, Any]:
    """Each scenario's greatest accumulated loss, on the factor's scale."""
    factors = result.scenario_factors
    reach = result.factor_at(HISTOGRAM_REACH)
    counts, edges = np.histogram(factors[factors > 0], HISTOGRAM_BARS, (0, reach or 1))
    chosen = result.assumptions.percentile
    return {
        "scenarios": len(factors),
        "percentile": chosen,
        "factor": result.factor,
        "no_loss": int((factors == 0).sum()),
        "beyond": int((factors > reach).sum()),
        "worst": float(factors.max()),
        "edges": edges.tolist(),
        "counts": counts.tolist(),
        "percentiles": [
            [level, result.factor_at(level)] for level in sorted({*PERCENTILES, chosen})
        ],
    }


def deciding_scenario(run: Run, result: Result) -> dict[str, Any]:
    """The one scenario at the safety level, with the arithmetic from its claims to the factor."""
    level = run.assumptions.percentile
    scenario = result.scenario_at(level)
    batch, position = divmod(scenario, BATCH)
    shocks, basis = run.shocks(batch), result.basis
    years = np.arange(run.assumptions.years)
    # Trend differs by sex and age band, so it is shown averaged over today's expected claims.
    weights = basis.cell_nar[:, None] * basis.rates[:, years]
    effects = np.exp(-shocks.trend[years, basis.trend_bands[:, years], position]) - 1
    trend = (weights * effects).sum(axis=0) / np.maximum(weights.sum(axis=0), np.finfo(float).tiny)
    claims = result.claims[years, scenario]
    losses = claims - result.covered_claims
    columns = {
        "year": years + 1,
        "level": np.full(len(years), shocks.level[position]),
        "trend": trend,
        "sustained": shocks.sustained[:, position],
        "pandemic": 1000 * shocks.pandemic[:, position],
        "terrorism": 1000 * shocks.terrorism[:, position],
        "expected_claims": result.expected_claims,
        "covered_claims": result.covered_claims,
        "claims": claims,
        "loss": losses,
        "loss_after_tax": losses * (1 - run.assumptions.tax),
        "discount_factor": result.discount_factors,
        "accumulated": result.accumulated(claims[:, None])[:, 0],
    }
    return {
        "number": scenario + 1,
        "rank": result.rank(level),
        "interval_ranks": list(result.interval_ranks),
        "years": [
            {name: column[year].item() for name, column in columns.items()} for year in years
        ],
    }


def block_profile(result: Result) -> list[dict[str, Any]]:
    """The block's totals by product, sex and age, so that a file can be seen to have been read."""
    basis, cohorts = result.basis, result.basis.cohorts
    sex, _, product, age = cohorts.cells[:, :4].T
    slices = {name: product == code for code, name in enumerate(PRODUCTS.values())}
    slices |= {name: sex == code for code, name in enumerate(SEXES.values())}
    for decade in np.unique(age // 10).astype(int):
        slices[f"Ages {10 * decade} to {10 * decade + 9}"] = age // 10 == decade
    slices["Whole block"] = age >= 0
    policies, retained = cohorts.cell_policies, cohorts.cell_retained
    return [
        {
            "label": label,
            "policies": int(policies[rows].sum()),
            "retained": float(retained[rows].sum()),
            "nar": float(basis.cell_nar[rows].sum()),
            "rate": float(1000 * np.average(basis.rates[rows, 0], weights=policies[rows])),
        }
        for label, rows in slices.items()
        if rows.any()
    ]

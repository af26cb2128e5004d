"""The arithmetic behind a run, line by line, so that it can be checked in a spreadsheet."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rbccalc.mortality.basis import Basis
from rbccalc.mortality.capital import Result
from rbccalc.mortality.categories import CLASSES, GROUP, PRODUCTS, SEXES
from rbccalc.mortality.limits import MOST_WORKING_ROWS
from rbccalc.mortality.tables import Floats
from rbccalc.tabular.writers import write_csv

# Takes a file's name, its content and a label that says what it is.
SaveFile = Callable[[str, bytes, str], object]


def save_workings(result: Result, save: SaveFile) -> None:
    save("scenarios.csv", _scenarios_csv(result), "Every scenario's capital need")
    if result.basis.rates.size <= MOST_WORKING_ROWS:
        label = "Rates, reserves and best-estimate claims by cell and year"
        save("best-estimate.csv", _best_estimate_csv(result.basis), label)


def largest_cell(basis: Basis) -> dict[str, Any]:
    """The cell with the most best-estimate claims, worked through year by year."""
    columns = _yearly_columns(basis)
    cell = int(columns["best_estimate_claims"].sum(axis=1).argmax())
    years = [
        {"year": year + 1} | {name: float(column[cell, year]) for name, column in columns.items()}
        for year in range(basis.rates.shape[1])
    ]
    return _cell_facts(basis)[cell] | {"years": years}


def _cell_facts(basis: Basis) -> list[dict[str, Any]]:
    cohorts = basis.cohorts
    sexes, classes, products = list(SEXES), list(CLASSES), list(PRODUCTS)
    return [
        {
            "sex": sexes[sex],
            "class": None if product == GROUP else classes[risk_class],
            "product": products[product],
            "age": age,
            "duration": None if product == GROUP else duration,
            "policies": int(policies),
            "retained_face": retained,
        }
        for (sex, risk_class, product, age, duration), policies, retained in zip(
            cohorts.cells[:, :5].astype(int).tolist(),
            cohorts.cell_policies.tolist(),
            cohorts.cell_retained.tolist(),
            strict=True,
        )
    ]


def _yearly_columns(basis: Basis) -> dict[str, Floats]:
    table_rate, improvement, multiple = basis.rate_parts
    return {
        "table_rate": table_rate,
        "improvement": improvement,
        "post_level_multiple": multiple,
        "q": basis.rates,
        "lapse": basis.lapses,
        "share_in_force": basis.share_in_force(basis.rates),
        "opening_reserve": basis.reserves[:, :-1],
        "closing_reserve": basis.reserves[:, 1:],
        "best_estimate_claims": basis.cell_claims(),
    }


def _best_estimate_csv(basis: Basis) -> bytes:
    cells, columns = _cell_facts(basis), _yearly_columns(basis)
    figures = np.stack(list(columns.values()), axis=-1).tolist()
    rows = (
        [*facts.values(), year + 1, *values, None if year else nar]
        for facts, years, nar in zip(cells, figures, basis.cell_nar.tolist(), strict=True)
        for year, values in enumerate(years)
    )
    return write_csv([*cells[0], "year", *columns, "net_amount_at_risk"], rows)


def _scenarios_csv(result: Result) -> bytes:
    factors = result.scenario_factors[result.ranked]
    rows = zip(
        range(1, len(factors) + 1),
        (result.ranked + 1).tolist(),
        result.as_capital(factors).tolist(),
        factors.tolist(),
        strict=True,
    )
    return write_csv(["rank", "scenario", "capital_after_tax", "factor"], rows)

"""Small blocks and tables for the mortality tests, and the model written out literally."""

import math

import numpy as np
import pytest

from rbccalc.extras import studies_installed
from rbccalc.mortality import Assumptions, Run, read_in_force

HEADER = "sex,class,product,age,duration,face,policies,q\n"
SCENARIOS_AT_ONCE = 250

needs_studies = pytest.mark.skipif(not studies_installed(), reason="needs the studies extra")


def block_of(*rows):
    return read_in_force((HEADER + "\n".join(rows) + "\n").encode(), "block.csv")


def run_of(*rows, risks=("volatility",), retention=None, **assumptions):
    return Run(block_of(*rows), Assumptions(**assumptions), frozenset(risks), retention)


def xtbml(rates, axis="Age", select=None, content="Insured Lives Mortality", name="Own table"):
    """`rates` is {age or duration: rate}, and `select` is {issue age: {duration: rate}}."""

    def cells(row):
        return "".join(f'<Y t="{at}">{rate}</Y>' for at, rate in row.items())

    def table(axes, values):
        definitions = "".join(f"<AxisDef><AxisName>{each}</AxisName></AxisDef>" for each in axes)
        return f"<Table><MetaData>{definitions}</MetaData><Values>{values}</Values></Table>"

    tables = table([axis], f"<Axis>{cells(rates)}</Axis>")
    if select:
        rows = (f'<Axis t="{age}"><Axis>{cells(row)}</Axis></Axis>' for age, row in select.items())
        tables = table(["Age", "Duration"], "".join(rows)) + tables
    about = f"<ContentType>{content}</ContentType><TableName>{name}</TableName>"
    return f"<XTbML><ContentClassification>{about}</ContentClassification>{tables}</XTbML>".encode()


def literal_claims(run):
    """Claims as [year, scenario]: for every cohort and year, binomial deaths and then lapses.

    It shares the best-estimate basis with the engine, but draws every risk for itself.
    """
    given, basis, cohorts = run.assumptions, run.basis, run.cohorts
    random = np.random.default_rng(given.seed)
    cell = np.repeat(np.arange(len(basis.rates)), np.diff(cohorts.starts))
    q = np.average(basis.rates[cell, 0], weights=cohorts.policies)
    credibility = math.sqrt(q * (1 - q) / (cohorts.policies.sum() * given.study_years)) / q
    deviation = math.hypot(credibility, given.natural_volatility / math.sqrt(given.study_years))
    cholesky = np.array([[*row, *[0] * (6 - len(row))] for row in given.trend_loadings])
    pandemics = np.array([*given.pandemic_deaths, 0]) / 1000
    pandemic_chances = [*given.pandemic_chances, 1 - sum(given.pandemic_chances)]
    has_level, has_trend, has_catastrophe = (
        risk in run.risks for risk in ("level", "trend", "catastrophe")
    )

    claims = np.empty((given.years, given.scenarios))
    for start in range(0, given.scenarios, SCENARIOS_AT_ONCE):
        count = min(SCENARIOS_AT_ONCE, given.scenarios - start)
        lives = np.tile(cohorts.policies.astype(np.int64)[:, None], count)
        level = has_level * random.normal(given.level_mean, deviation, count)
        trend = cholesky @ random.standard_normal((given.years_since_study, 6, count)).sum(axis=0)
        first_sustained = random.geometric(given.sustained_chance, count) - 1
        for year in range(given.years):
            trend += cholesky @ random.standard_normal((6, count))
            lasting = (first_sustained <= year) & (year < first_sustained + given.sustained_years)
            terrorism = random.random(count) < given.terrorism_chance
            extra = random.choice(pandemics, count, p=pandemic_chances)
            extra += terrorism * given.terrorism_deaths / 1000
            multiple = (1 + level) * np.exp(-trend * has_trend)
            multiple *= 1 + given.sustained_increase * lasting * has_catastrophe
            rates = basis.rates[cell, year, None] * multiple[basis.trend_bands[cell, year]]
            deaths = random.binomial(lives, np.clip(rates + extra * has_catastrophe, 0, 1))
            lives -= deaths
            lives -= random.binomial(lives, basis.lapses[cell, year, None])
            amounts = cohorts.retained * basis.at_risk[cell, year]
            # Not a matrix product, whose idle library threads would count as CPU time.
            claims[year, start : start + count] = np.einsum("c,cs->s", amounts, deaths)
    return claims


def ks_distance(first, second):
    """The two-sample Kolmogorov-Smirnov statistic."""
    points = np.concatenate([first, second])
    below = [
        np.searchsorted(np.sort(each), points, "right") / len(each) for each in (first, second)
    ]
    return np.abs(below[0] - below[1]).max()


def ks_limit(first, second):
    """The distance that two samples of one distribution pass once in 1,000 times."""
    return math.sqrt(-math.log(0.001 / 2) / 2 * (1 / len(first) + 1 / len(second)))

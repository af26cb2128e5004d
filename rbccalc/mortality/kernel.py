"""The compiled inner loop: binomial deaths for a batch of scenarios.

Three things make it fast, and none changes the distribution.

- Lapses are never drawn. A life that has not yet claimed, lapsed or not, claims this year with
  chance (in force and dying) / (not yet claimed), and lives are independent given the shocks.
- One cohort is drawn for the whole batch at once, by inverting the binomial distribution. Its
  scenarios expect nearly the same deaths, so they take the same steps in vector instructions.
- A random number is a hash (SplitMix64) of the seed, year, cohort and scenario. No generator has
  a state to share, so threads and the length of the projection cannot change a draw.

All of it is in one file because numba's cache notices changes only in a function's own file.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numba import njit

from rbccalc.mortality.tables import Floats, Integers

# Beyond either limit inversion is slow or its series are inexact, and rejection takes over.
MOST_DEATHS_TO_INVERT = 120.0
LARGEST_CHANCE_TO_INVERT = 0.25
FEWEST_DEATHS_TO_REJECT = 10.0

GOLDEN_GAMMA = np.uint64(0x9E3779B97F4A7C15)
EXP_SERIES = tuple(1 / math.factorial(power) for power in range(10, -1, -1))
ATANH_SERIES = tuple(1 / power for power in range(17, 0, -2))
SQUARINGS = 10


def _compiled(function: Callable[..., Any]) -> Callable[..., Any]:
    try:
        return njit(nogil=True, error_model="numpy", cache=True)(function)
    except RuntimeError:  # no folder for the cache can be written
        return njit(nogil=True, error_model="numpy")(function)


_inlined = njit(inline="always", error_model="numpy")


@_inlined
def _hash(key: np.uint64, counter: int) -> np.uint64:
    bits = key + GOLDEN_GAMMA * np.uint64(counter + 1)
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@_inlined
def _uniform(key: np.uint64, counter: int) -> float:
    return (float(np.int64(_hash(key, counter) >> np.uint64(12))) + 0.5) * 2.0**-52


@_inlined
def _exp(power: float) -> float:
    """To 12 digits for -150 to 0. A call to the C library would not be vectorised."""
    small = power / 2**SQUARINGS
    total = 0.0
    for index in range(len(EXP_SERIES)):
        total = total * small + EXP_SERIES[index]
    for _ in range(SQUARINGS):
        total *= total
    return total


@_inlined
def _log_complement(chance: float) -> float:
    """log(1 - chance), to 15 digits up to LARGEST_CHANCE_TO_INVERT."""
    ratio = chance / (2 - chance)
    total = 0.0
    for index in range(len(ATANH_SERIES)):
        total = total * (ratio * ratio) + ATANH_SERIES[index]
    return -2 * ratio * total


@_compiled
def _binomial(lives: float, chance: float, key: np.uint64) -> float:
    """One draw of any size."""
    rarer = min(chance, 1 - chance)
    if lives * rarer >= FEWEST_DEATHS_TO_REJECT:
        count = _binomial_by_rejection(lives, rarer, key)
    else:
        count, mass = 0.0, math.exp(lives * math.log1p(-rarer))
        left = _uniform(key, 0) - mass
        while left > 0 and mass > 0 and count < lives:
            mass *= (lives - count) / (count + 1) * rarer / (1 - rarer)
            left -= mass
            count += 1
    return count if chance <= 0.5 else lives - count


@_compiled
def _binomial_by_rejection(lives: float, chance: float, key: np.uint64) -> float:
    """Algorithm BTRS of Hörmann (1993), in the paper's letters. Exact for a mean of 10 or more."""
    deviation = math.sqrt(lives * chance * (1 - chance))
    b = 1.15 + 2.53 * deviation
    a = -0.0873 + 0.0248 * b + 0.01 * chance
    mode = np.floor((lives + 1) * chance)
    attempt = 0
    while True:
        u, v = _uniform(key, 2 * attempt) - 0.5, _uniform(key, 2 * attempt + 1)
        attempt += 1
        us = 0.5 - abs(u)
        k = np.floor((2 * a / us + b) * u + lives * chance + 0.5)
        if k < 0 or k > lives:
            continue
        if us >= 0.07 and v <= 0.92 - 4.2 / b:
            return k
        log_mass_over_mode = (
            math.lgamma(mode + 1)
            - math.lgamma(k + 1)
            + (math.lgamma(lives - mode + 1) - math.lgamma(lives - k + 1))
            + (k - mode) * math.log(chance / (1 - chance))
        )
        if math.log(v * (2.83 + 5.1 / b) * deviation / (a / us**2 + b)) <= log_mass_over_mode:
            return k


@_compiled
def batch_claims(
    starts: Integers,
    policies: Floats,
    retained: Floats,
    rates: Floats,
    lapses: Floats,
    at_risk: Floats,
    trend_bands: Integers,
    multiples: Floats,
    additions: Floats,
    random_deaths: bool,
    key: np.uint64,
) -> Floats:
    """Claims as `[year, scenario]`. Without random deaths, each scenario's expected claims."""
    years, count = additions.shape
    claims = np.zeros((years, count))
    chance = np.empty((years, count))
    log_none = np.empty((years, count))
    odds = np.empty((years, count))
    highest = np.empty(years)
    in_force, unclaimed = np.empty(count), np.empty(count)
    lives, deaths, left, mass = np.empty(count), np.empty(count), np.empty(count), np.empty(count)
    largest_multiple = np.array([multiples[year].max() for year in range(years)])
    largest_addition = np.array([additions[year].max() for year in range(years)])

    for cell in range(len(rates)):
        first, last = starts[cell], starts[cell + 1]
        exposed = 0.0
        for cohort in range(first, last):
            exposed += policies[cohort] * retained[cohort]
        in_force[:] = 1.0
        unclaimed[:] = 1.0
        for year in range(years):
            rate, band, staying = rates[cell, year], trend_bands[cell, year], 1 - lapses[cell, year]
            highest[year] = rate * largest_multiple[year] + largest_addition[year]
            expected_amount = 0.0 if random_deaths else exposed * at_risk[cell, year]
            for s in range(count):
                dying = in_force[s] * min(rate * multiples[year, band, s] + additions[year, s], 1.0)
                chance[year, s] = min(dying / max(unclaimed[s], 1e-300), 1.0)
                claims[year, s] += expected_amount * dying
                unclaimed[s] -= dying
                in_force[s] = (in_force[s] - dying) * staying
            if random_deaths:
                for s in range(count):
                    log_none[year, s] = _log_complement(chance[year, s])
                    odds[year, s] = chance[year, s] / (1 - chance[year, s])
        if not random_deaths:
            continue

        for cohort in range(first, last):
            lives[:] = policies[cohort]
            cohort_key = _hash(key, cohort)
            for year in range(years):
                year_key = _hash(cohort_key, year)
                most = policies[cohort] * highest[year]
                if most > MOST_DEATHS_TO_INVERT or highest[year] > LARGEST_CHANCE_TO_INVERT:
                    for s in range(count):
                        deaths[s] = _binomial(lives[s], chance[year, s], _hash(year_key, s))
                else:
                    searching = 0
                    for s in range(count):
                        mass[s] = _exp(lives[s] * log_none[year, s])
                        left[s] = _uniform(year_key, s) - mass[s]
                        deaths[s] = 0.0
                        searching += left[s] > 0
                    # The bound ends a search that rounding has carried past the last outcome.
                    step, last_step = 0.0, min(policies[cohort], 2 * most + 30)
                    while searching and step < last_step:
                        searching, share = 0, 1 / (step + 1)
                        for s in range(count):
                            deaths[s] += 1.0 if left[s] > 0 else 0.0
                            mass[s] *= (lives[s] - step) * share * odds[year, s]
                            left[s] -= mass[s]
                            searching += left[s] > 0
                        step += 1
                amount = retained[cohort] * at_risk[cell, year]
                for s in range(count):
                    died = min(deaths[s], lives[s])
                    claims[year, s] += amount * died
                    lives[s] -= died
    return claims

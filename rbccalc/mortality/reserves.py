"""Net level premium reserves per unit of face amount."""

from functools import lru_cache

import numpy as np

from rbccalc.mortality.categories import OLDEST_AGE
from rbccalc.mortality.tables import ATTAINED_AGES, POLICY_YEARS, Floats, Table


@lru_cache(maxsize=64)
def net_level_reserves(table: Table, interest: float, term: int | None) -> Floats:
    """Terminal reserves, at least 0, as `[issue age, completed years]`. No term is whole life."""
    rates = np.where(ATTAINED_AGES >= OLDEST_AGE, 1.0, table.rates)
    discount = 1 / (1 + interest)
    insurance = np.zeros((len(rates), POLICY_YEARS + 1))
    annuity = np.zeros_like(insurance)
    for year in reversed(range(term or POLICY_YEARS)):
        dying = rates[:, year]
        insurance[:, year] = discount * (dying + (1 - dying) * insurance[:, year + 1])
        annuity[:, year] = 1 + discount * (1 - dying) * annuity[:, year + 1]
    premium = insurance[:, :1] / annuity[:, :1]
    return np.maximum(insurance - premium * annuity, 0)

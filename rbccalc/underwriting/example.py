"""A small invented Schedule P file that shows the layout."""

from rbccalc.tabular.writers import write_csv

_HEADINGS = (
    *("company", "company name", "line", "accident year", "evaluation year"),
    *("incurred", "cumulative paid", "net earned premium"),
)
_LAST_YEAR = 2025


def schedule_p_template() -> bytes:
    """One company's line over six years, which is enough to pass the proposed filters."""
    first = _LAST_YEAR - 5
    company = ("99001", "Example Mutual", "PPA")
    prior = [
        (*company, "Prior", year, 4000 + 20 * age, 4000 * age // (age + 1), None)
        for age, year in enumerate(range(first, _LAST_YEAR + 1))
    ]
    years = [
        (*company, year, year + age, 7000 + 100 * age, 7000 * (age + 1) // (age + 2), 10_000)
        for year in range(first, _LAST_YEAR + 1)
        for age in range(_LAST_YEAR - year + 1)
    ]
    return write_csv(_HEADINGS, [*prior, *years])

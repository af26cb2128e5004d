"""A state's filings taken together, from their digests."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any, NamedTuple

from companies.models import State
from core.charts import Figure, column_chart, line_chart
from core.templatetags.figures import amount
from filings.review.models import Digest, Standing
from rbccalc.formula.movement import growth
from rbccalc.formula.pages.climate import climate_views
from rbccalc.formula.perils import MODEL_NAMES, PERILS

# One filing's `Digest.perils`.
Perils = Mapping[str, Mapping[str, Any]]
ByYear = dict[int, int | None]


class Filed(NamedTuple):
    year: int
    rcat: int | None
    perils: Perils


class Uplift(NamedTuple):
    name: str
    companies: int
    base: int
    stressed: int
    overall: float | None
    typical: float | None
    highest: float | None


@dataclass(frozen=True)
class Tally:
    """How many companies name each thing, by peril."""

    perils: list[str]
    rows: list[tuple[str, list[int]]]


def filed_with(state: State) -> list[Filed]:
    """The latest version of each filing that the state received, unless it was withdrawn."""
    digests = Digest.objects.filter(filing__state=state).exclude(standing=Standing.WITHDRAWN)
    return [Filed(*row) for row in digests.values_list("filing__year", "rcat", "perils")]


def charges_by_year(title: str, filed: Sequence[Filed]) -> Figure | None:
    """Rcat and every peril's charge, informational or not, summed over the filings given."""
    if not filed:
        return None
    series = _by_peril(filed, "charge") | {
        "Rcat": _summed((each.year, each.rcat) for each in filed)
    }
    return Figure(
        title,
        line_chart(title, series, x_scale="category"),
        ("Year", *series),
        _rows(series, "not asked"),
        "Rcat is a root of squares that leaves out informational perils, so it is not their sum.",
    )


def parts_by_year(title: str, filed: Sequence[Filed]) -> Figure | None:
    """Each year's Rcat as a stack of its perils' parts, summed over the filings given."""
    if not filed:
        return None
    parts = _by_peril(filed, "part")
    series = {"Filings": _summed((each.year, 1) for each in filed)} | parts
    series["Rcat"] = _summed((each.year, each.rcat) for each in filed)
    return Figure(
        title,
        column_chart(title, parts, stacked=True),
        ("Year", *series),
        _rows(series, "not in Rcat"),
        "A peril's part is its charge squared, over Rcat. Rounding aside, they add up to Rcat.",
    )


def _by_peril(filed: Sequence[Filed], fact: str) -> dict[str, ByYear]:
    series = {
        peril.title: _summed((each.year, each.perils.get(key, {}).get(fact)) for each in filed)
        for key, peril in PERILS.items()
    }
    return {name: years for name, years in series.items() if set(years.values()) != {None}}


def _summed(amounts: Iterable[tuple[int, int | None]]) -> ByYear:
    """None for a year in which no filing has the amount."""
    totals: ByYear = {}
    for year, value in amounts:
        so_far = totals.get(year)
        totals[year] = so_far if value is None else (so_far or 0) + value
    return dict(sorted(totals.items()))


def _rows(series: Mapping[str, ByYear], absent: str) -> list[tuple[str, ...]]:
    return [
        (str(year), *(absent if by[year] is None else amount(by[year]) for by in series.values()))
        for year in series["Rcat"]
    ]


def uplifts(filings: Sequence[Perils]) -> list[Uplift]:
    """Each view is set against the base losses of only those companies that filed that view."""
    found = []
    for key, peril in PERILS.items():
        climates = [perils[key]["climate"] for perils in filings if key in perils]
        for view in climate_views(peril):
            if pairs := [climate[view.name] for climate in climates if view.name in climate]:
                base, stressed = (sum(side) for side in zip(*pairs, strict=True))
                each = [rise for pair in pairs if (rise := growth(*pair)) is not None]
                found.append(
                    Uplift(
                        f"{peril.title}, {view.name}",
                        len(pairs),
                        base,
                        stressed,
                        growth(base, stressed),
                        median(each) if each else None,
                        max(each, default=None),
                    )
                )
    return found


def models_in_use(filings: Sequence[Perils]) -> Tally:
    tally = _tally(filings, "models")
    return Tally(tally.perils, [(MODEL_NAMES[name], counts) for name, counts in tally.rows])


def exemptions_claimed(filings: Sequence[Perils]) -> Tally:
    return _tally(filings, "grounds")


def _tally(filings: Sequence[Perils], fact: str) -> Tally:
    keys = [key for key in PERILS if any(key in perils for perils in filings)]
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    for perils in filings:
        for key, facts in perils.items():
            for name in facts[fact]:
                counts[name][key] += 1
    commonest = sorted(counts, key=lambda name: (-counts[name].total(), name))
    rows = [(name, [counts[name][key] for key in keys]) for name in commonest]
    return Tally([PERILS[key].title for key in keys], rows)

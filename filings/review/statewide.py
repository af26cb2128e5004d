"""A state's filings taken together, from their digests."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from statistics import median
from typing import Any, NamedTuple

from companies.models import State
from core.charts import Figure, column_chart
from core.templatetags.figures import amount
from filings.review.models import Digest, Standing
from rbccalc.formula.movement import growth
from rbccalc.formula.pages.climate import climate_views
from rbccalc.formula.perils import MODEL_NAMES, PERILS

# One filing's `Digest.perils`.
Perils = Mapping[str, Mapping[str, Any]]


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


def rcat_by_year(title: str, filed: Iterable[Filed], *, counted: bool = False) -> Figure | None:
    """Each year's Rcat as a stack of its perils' parts, summed over the filings given."""
    parts: dict[str, Counter[int]] = defaultdict(Counter)
    totals: Counter[int] = Counter()
    companies: Counter[int] = Counter()
    for year, rcat, perils in filed:
        if rcat is None:
            continue
        totals[year] += rcat
        companies[year] += 1
        for key, facts in perils.items():
            if facts["part"] is not None:
                parts[key][year] += facts["part"]
    if not (years := sorted(companies)):
        return None
    series = {
        peril.title: {year: parts[key].get(year) for year in years}
        for key, peril in PERILS.items()
        if key in parts
    }
    rows = [
        (
            str(year),
            *([amount(companies[year])] if counted else []),
            *("not in Rcat" if by[year] is None else amount(by[year]) for by in series.values()),
            amount(totals[year]),
        )
        for year in years
    ]
    return Figure(
        title,
        column_chart(title, series, stacked=True),
        ("Year", *(["Filings"] if counted else []), *series, "Rcat"),
        rows,
        "A peril's part is its charge squared, over Rcat. Rounding aside, they add up to Rcat.",
    )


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

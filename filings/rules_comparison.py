"""The same figures under two years' rules."""

from collections.abc import Iterator
from dataclasses import dataclass

from rbccalc.formula import Result
from rbccalc.formula.computing import compute_under, translate
from rbccalc.formula.edition import Edition, edition_for, reporting_years
from rbccalc.formula.perils import PERILS, Peril


@dataclass(frozen=True)
class Line:
    caption: str
    own: int | None
    other: int | None
    # How each year treats it, where it does not count in Rcat.
    own_note: str = ""
    other_note: str = ""

    @property
    def difference(self) -> int | None:
        return None if self.own is None or self.other is None else self.own - self.other

    @property
    def size(self) -> int:
        return abs(self.difference or 0)


@dataclass(frozen=True)
class RulesComparison:
    year: int
    perils: list[Line]
    rcat: Line
    differences: list[str]
    pages_set_aside: list[str]

    @property
    def lines(self) -> list[Line]:
        return [*self.perils, self.rcat]


def contrasting_year(year: int) -> int:
    """The nearest year with other rules, looking back first."""
    others = [
        each for each in reporting_years() if edition_for(each).name != edition_for(year).name
    ]
    return min(others, key=lambda each: (each > year, abs(each - year)))


def compare_rules(result: Result, year: int) -> RulesComparison:
    other = compute_under(result, year)
    ours, theirs = result.blank.edition, other.blank.edition
    perils = [peril for peril in PERILS.values() if peril in (*ours.perils, *theirs.perils)]
    _, set_aside = translate(result.entered, result.year, year)
    return RulesComparison(
        year,
        [
            Line(
                peril.title,
                result.charge(peril),
                other.charge(peril),
                _treatment(ours, peril),
                _treatment(theirs, peril),
            )
            for peril in perils
        ],
        Line("Rcat", result.rcat, other.rcat),
        list(_differences(ours, theirs, perils)),
        sorted({address.partition(".")[0] for address in set_aside}),
    )


def _treatment(edition: Edition, peril: Peril) -> str:
    if peril in edition.in_rcat:
        return ""
    return "informational" if peril in edition.informational else "not on the blank"


def _differences(ours: Edition, theirs: Edition, perils: list[Peril]) -> Iterator[str]:
    for peril in perils:
        own, other = (_treatment(edition, peril) or "in Rcat" for edition in (ours, theirs))
        if own != other:
            yield f"{peril.title} is {own} in {ours.year}, and {other} in {theirs.year}."
    for name, own_factor, other_factor in (
        ("loss", ours.loss_factor, theirs.loss_factor),
        ("contingent credit", ours.credit_factor, theirs.credit_factor),
    ):
        if own_factor.value != other_factor.value:
            yield (
                f"The {name} factor is {own_factor.value} in {ours.year}, "
                f"and {other_factor.value} in {theirs.year}."
            )

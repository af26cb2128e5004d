"""Every number that the model assumes, with where it comes from.

"The report" is the American Academy of Actuaries' Life RBC C-2 Mortality Risk model documentation
of November 9, 2021. A stand-in replaces data that the report uses but does not print.
"""

# The helpers in the defaults return dataclass fields.
# ruff: noqa: RUF009

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from difflib import get_close_matches
from functools import partial
from typing import Any

from rbccalc.errors import InputError
from rbccalc.mortality.categories import LONGEST_HORIZON, OLDEST_AGE
from rbccalc.mortality.parameters import Numbers, Origin, Parameter, Unit, Value


def _assume(
    section: str,
    default: Value,
    label: str,
    unit: Unit,
    limits: tuple[float, float],
    origin: Origin = Origin.SOURCE,
    note: str = "",
    fixed_length: bool = False,
) -> Any:
    low, high = limits
    described = partial(
        Parameter,
        section=section,
        label=label,
        origin=origin,
        unit=unit,
        low=low,
        high=high,
        note=note,
        default=default,
        fixed_length=fixed_length or unit is Unit.SHARES,
    )
    return field(default=default, metadata={"parameter": described})


WHOLE, NUMBER, RATE = Unit.WHOLE, Unit.NUMBER, Unit.RATE
STAND_IN, CHOICE, IN_SAMPLE = Origin.STAND_IN, Origin.CHOICE, Origin.IN_SAMPLE

RUN_SECTION = "Run and capital measure"
SIZE_SECTION = "Standard block sizes"
MIX_SECTION = "Standard block mix"

_run = partial(_assume, RUN_SECTION)
_policies = partial(_assume, SIZE_SECTION, unit=WHOLE, limits=(1, 10**9))
_retention = partial(_assume, SIZE_SECTION, unit=WHOLE, limits=(1, 10**12))
_mix = partial(_assume, MIX_SECTION, fixed_length=True)
_shares = partial(_mix, unit=Unit.SHARES, limits=(0, 100))
_durations = partial(
    _mix,
    unit=WHOLE,
    limits=(0, 100),
    origin=IN_SAMPLE,
    note="Completed policy years, in equal shares.",
)
_experience = partial(_assume, "Best-estimate experience")
_reserves = partial(_assume, "Reserves")
_level = partial(_assume, "Level risk")
_trend = partial(_assume, "Trend risk")
_loadings = partial(_trend, unit=NUMBER, limits=(-0.2, 0.2), fixed_length=True)
_catastrophe = partial(_assume, "Catastrophe risk")


@dataclass(frozen=True)
class Assumptions:
    """The report's basis. Give a keyword to change any part of it."""

    years: int = _run(
        5,
        "Projection years",
        WHOLE,
        (1, LONGEST_HORIZON),
        note="How long the block is exposed before it can be repriced: 5, 10 or 20 years for "
        "individual life and 3 or 5 for group life in the published table.",
    )
    scenarios: int = _run(10_000, "Scenarios", WHOLE, (1, 1_000_000))
    seed: int = _run(25, "Random number seed", WHOLE, (0, 10**14))
    percentile: float = _run(0.95, "Safety level", RATE, (0.5, 0.999))
    load: float = _run(
        0.05,
        "Reserve mortality load",
        RATE,
        (0, 1),
        note="The margin in reserves, as a share of best-estimate claims.",
    )
    discount: float = _run(0.035, "Discount rate before tax", RATE, (0, 0.5))
    tax: float = _run(0.21, "Tax rate", RATE, (0, 0.9))

    small_policies: int = _policies(10_000, "Small block: policies")
    small_retention: int = _retention(50_000, "Small block: retention, $")
    medium_policies: int = _policies(100_000, "Medium block: policies")
    medium_retention: int = _retention(250_000, "Medium block: retention, $")
    large_policies: int = _policies(1_000_000, "Large block: policies")
    large_retention: int = _retention(1_000_000, "Large block: retention, $")

    ages: Numbers = _mix((25, 35, 45, 55, 65, 75), "Attained ages", WHOLE, (18, 100))
    age_shares: Numbers = _shares(
        (7, 16, 29, 28, 15, 6),
        "Individual: % at each age",
        note="As printed they add up to 101. Shares are always scaled to 100.",
    )
    sex_shares: Numbers = _shares((55, 45), "Individual: % male and female")
    class_shares: Numbers = _shares(
        (35, 20, 33, 5, 7),
        "Individual: % in each class",
        origin=CHOICE,
        note="Super-preferred, preferred and residual non-smoker, then preferred and residual "
        "smoker. The report prints the first and the last.",
    )
    product_shares: Numbers = _shares(
        (25, 25, 35, 15),
        "Individual: % in each product",
        note="10-year term, 20-year term, whole life, universal life.",
    )
    faces: Numbers = _mix(
        (17.5, 37.5, 75, 175, 375, 750, 1750, 3750, 7500),
        "Face amounts, $000",
        NUMBER,
        (0.1, 1_000_000),
        CHOICE,
        "The report prints the smallest and the largest.",
    )
    face_shares: Numbers = _shares(
        (19, 11, 14, 26, 17, 8, 4, 0.7, 0.3),
        "Individual: % at each face amount",
        origin=CHOICE,
        note="The report prints the first and the last.",
    )
    term10_durations: Numbers = _durations((4, 6, 8, 9), "10-year term: durations")
    term20_durations: Numbers = _durations((7, 12, 16, 18), "20-year term: durations")
    whole_durations: Numbers = _durations((10, 20, 30, 40), "Whole life: durations")
    ul_durations: Numbers = _durations((7, 15, 20, 25), "Universal life: durations")
    youngest_issue_age: int = _mix(
        20,
        "Youngest issue age",
        WHOLE,
        (0, 100),
        CHOICE,
        "Where the report's reserve tables start. A duration is shortened to respect it.",
    )
    term_odds_by_age: float = _mix(
        -0.5,
        "Log-odds of term, change per age band",
        NUMBER,
        (-3, 3),
        IN_SAMPLE,
        "Older lives hold less term insurance. The mix is then raked back to the shares above.",
    )
    term_odds_by_face: float = _mix(
        0.5,
        "Log-odds of term, change per face band",
        NUMBER,
        (-3, 3),
        IN_SAMPLE,
        "Larger policies are more often term insurance.",
    )
    group_age_shares: Numbers = _shares((11, 24, 29, 25, 10, 1), "Group: % at each age")
    group_sex_shares: Numbers = _shares((55, 45), "Group: % male and female", origin=CHOICE)
    group_face_shares: Numbers = _shares(
        (30, 25, 22, 16, 5, 1.5, 0.4, 0.07, 0.03), "Group: % at each face amount", origin=CHOICE
    )

    years_since_study: int = _experience(
        3,
        "Years since the experience study",
        WHOLE,
        (0, 30),
        note="Improvement and trend risk both run for this long before the projection starts.",
    )
    group_table_years: int = _experience(
        12,
        "Years of improvement on the group table",
        WHOLE,
        (0, 50),
        STAND_IN,
        "Brings the 2006 group table up to date. Not applied to a table of your own.",
    )
    post_level_lapses: Numbers = _experience(
        (0.6, 0.3, 0.1),
        "Term lapses from the last level year",
        RATE,
        (0, 1),
        STAND_IN,
        "One a year, and the last carries on. For the 2014 SOA/RGA post-level term study.",
    )
    post_level_mortality: Numbers = _experience(
        (2.5, 2),
        "Term mortality multiples after the level term",
        NUMBER,
        (0, 50),
        STAND_IN,
        "One a year, and the last carries on. For the same study.",
    )
    group_lapses: Numbers = _experience(
        (0.08,),
        "Group lapses",
        RATE,
        (0, 1),
        STAND_IN,
        "One a projection year, and the last carries on. The report says about 8% a year.",
    )

    term_interest: float = _reserves(0.045, "Term reserve interest", RATE, (0, 0.2))
    permanent_interest: float = _reserves(0.035, "Permanent reserve interest", RATE, (0, 0.2))
    group_reserve: float = _reserves(
        0.5, "Group reserve, as a share of the mortality rate", RATE, (0, 1)
    )

    study_years: float = _level(5, "Years in the experience study", NUMBER, (0.1, 100))
    natural_volatility: float = _level(0.022, "Natural volatility a year", RATE, (0, 1))
    level_mean: float = _level(0.0, "Average pricing error", RATE, (-1, 1))

    trend_band_ages: Numbers = _trend(
        (45, 80), "First middle age and first old age", WHOLE, (0, OLDEST_AGE), fixed_length=True
    )
    trend_male_young: Numbers = _loadings(
        (0.02921,),
        "Loadings: young males",
        note="This and the next five are the rows of the Cholesky factor of the covariance of "
        "yearly improvement.",
    )
    trend_male_middle: Numbers = _loadings((0.00632, 0.01375), "Loadings: middle-aged males")
    trend_male_old: Numbers = _loadings((0.00537, 0.01708, 0.01321), "Loadings: old males")
    trend_female_young: Numbers = _loadings(
        (0.01715, 0.00375, 0.00168, 0.01545), "Loadings: young females"
    )
    trend_female_middle: Numbers = _loadings(
        (0.00528, 0.00976, 0.00386, 0.00384, 0.00644), "Loadings: middle-aged females"
    )
    trend_female_old: Numbers = _loadings(
        (0.00396, 0.01583, 0.0139, 0.0025, 0.00445, 0.00841), "Loadings: old females"
    )

    pandemic_deaths: Numbers = _catastrophe(
        (1.5, 0.7, 0.55, 0.35, 0.2, 0.1, 0.05),
        "Pandemics: extra deaths per 1,000",
        NUMBER,
        (0, 1000),
    )
    pandemic_chances: Numbers = _catastrophe(
        (0.005,) * 7, "Pandemics: chance of each, a year", RATE, (0, 1)
    )
    terrorism_deaths: float = _catastrophe(
        0.05, "Terrorism: extra deaths per 1,000", NUMBER, (0, 1000)
    )
    terrorism_chance: float = _catastrophe(0.05, "Terrorism: chance a year", RATE, (0, 1))
    sustained_increase: float = _catastrophe(
        0.05, "Sustained event: rise in mortality", RATE, (0, 10)
    )
    sustained_chance: float = _catastrophe(
        0.025, "Sustained event: chance a year", RATE, (0, 1), note="At most one in a scenario."
    )
    sustained_years: int = _catastrophe(
        10, "Sustained event: years it lasts", WHOLE, (1, LONGEST_HORIZON)
    )

    def __post_init__(self) -> None:
        problems = [
            f"{parameter.label}: {problem}"
            for name, parameter in PARAMETERS.items()
            if (problem := parameter.problem(getattr(self, name)))
        ]
        if problems := problems or self._conflicts():
            raise InputError(problems)

    def _conflicts(self) -> list[str]:
        conflicts = []
        if len(self.pandemic_chances) != len(self.pandemic_deaths):
            conflicts.append("Give one chance for each size of pandemic.")
        if sum(self.pandemic_chances) > 1 + 1e-9:
            conflicts.append("The chances of the pandemics add up to more than 100%.")
        if self.trend_band_ages[0] > self.trend_band_ages[1]:
            conflicts.append("The first middle age must not be above the first old age.")
        return conflicts

    @property
    def trend_loadings(self) -> tuple[Numbers, ...]:
        return (
            self.trend_male_young,
            self.trend_male_middle,
            self.trend_male_old,
            self.trend_female_young,
            self.trend_female_middle,
            self.trend_female_old,
        )

    @classmethod
    def from_text(cls, typed: Mapping[str, str]) -> "Assumptions":
        """The report's basis with the named assumptions changed to typed values."""
        changes: dict[str, Any] = {}
        problems = []
        for name, text in typed.items():
            if name not in PARAMETERS:
                nearest = get_close_matches(name, PARAMETERS, n=1)
                advice = f" Did you mean {nearest[0]}?" if nearest else ""
                problems.append(f"No assumption is named '{name}'.{advice}")
                continue
            try:
                changes[name] = PARAMETERS[name].parse(text)
            except InputError as error:
                problems.append(f"{PARAMETERS[name].label}: {error}")
        if problems:
            raise InputError(problems)
        return cls(**changes)

    def as_text(self) -> dict[str, str]:
        return {name: each.format(getattr(self, name)) for name, each in PARAMETERS.items()}


PARAMETERS: dict[str, Parameter] = {
    each.name: each.metadata["parameter"](name=each.name) for each in fields(Assumptions)
}

from dataclasses import replace

import pytest

from rbccalc.errors import InputError
from rbccalc.mortality import Assumptions, Run, StandardBlock, run_model
from rbccalc.mortality.assumptions import PARAMETERS
from rbccalc.mortality.parameters import Unit
from tests.support.mortality import needs_studies


def test_the_standard_values_survive_being_shown_and_typed_back():
    assert Assumptions.from_text(Assumptions().as_text()) == Assumptions()


@pytest.mark.parametrize(
    ("name", "typed", "value"),
    [
        ("load", "2.5%", 0.025),
        ("load", "0.025", 0.025),
        ("scenarios", "20,000", 20_000),
        ("study_years", "1.250", 1.25),
        ("sex_shares", "60%; 40%", (60, 40)),
        ("post_level_lapses", "0.5, 0.2", (0.5, 0.2)),
        ("post_level_lapses", "50 % 20 %", (0.5, 0.2)),
        ("post_level_mortality", "2.5,2", (2.5, 2)),
    ],
)
def test_typed_values(name, typed, value):
    assert getattr(Assumptions.from_text({name: typed}), name) == value


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ({"years": "31"}, "Projection years: 31 is outside the range 1 to 30"),
        ({"years": "2.5"}, "not a whole number"),
        ({"discount": "3.5"}, "Discount rate before tax"),
        ({"load": "nan"}, "Reserve mortality load"),
        ({"lod": "1%"}, "Did you mean load"),
        ({"sex_shares": "60; 60"}, "add up to 120"),
        ({"ages": "25; 35"}, "Give 6 values"),
        ({"pandemic_chances": "1%"}, "one chance for each"),
        ({"pandemic_chances": "60%; 60%", "pandemic_deaths": "1; 2"}, "more than 100%"),
        ({"trend_band_ages": "80; 45"}, "first middle age"),
        # A decimal comma or a thousands separator must not be read as two values.
        ({"post_level_mortality": "2,5"}, "semicolons"),
        ({"group_lapses": "0,5%"}, "semicolons"),
    ],
)
def test_bad_values_are_refused_by_name(typed, message):
    with pytest.raises(InputError, match=message):
        Assumptions.from_text(typed)


def moved(parameter, value):
    if isinstance(value, tuple):
        if parameter.unit is Unit.SHARES:
            return value[::-1]
        return tuple(moved(parameter, item) for item in value)
    return value * 3 // 4 if parameter.unit is Unit.WHOLE else 0.6 * value or 0.01


@needs_studies
def test_every_assumption_moves_the_factor():
    base = Assumptions(years=12, scenarios=256, load=0.01, terrorism_chance=0.5)
    risks = frozenset({"level", "trend", "catastrophe"})

    def outcome(assumptions, size):
        result = run_model(Run(StandardBlock("combined", size), assumptions, risks), threads=1)
        return result.factor, result.scenario_factors.sum()

    before = {size: outcome(base, size) for size in ("small", "medium", "large")}
    for name, parameter in PARAMETERS.items():
        size = next((each for each in before if name.startswith(each)), "large")
        changed = replace(base, **{name: moved(parameter, getattr(base, name))})
        assert outcome(changed, size) != before[size], name

"""Each check, with a case that fires it and one that just does not.

A case changes a filing that has no findings: see tests/support/cells.py for its figures.
"""

import pytest

from rbccalc.formula import check, compute
from rbccalc.formula.checks import _CHECKS
from tests.support.cells import PROGRAM, complete_cells, grid, no_exposure_cells


def without(*prefixes):
    return {address: None for address in complete_cells() if address.startswith(prefixes)}


def time_page(page, **answers):
    given = {"6a": "Y", "6b": "Catalog 7", "7a": "N", "8a": "Y"}
    given |= {line.lstrip("_"): answer for line, answer in answers.items()}
    return grid(page, 41_000_000, 21_000_000, 5) | {f"{page}.{at}": v for at, v in given.items()}


NO_QUAKE = without("PR027A.", "SUPPORT.earthquake")
NO_STORM = without("PR027D.", "SUPPORT.storm")
MADRID = {"PR027INT.3": "X", "PR027INT.3a": "A state map.", "PR027INT.3b": "By county."}
IN_LIEU = NO_STORM | {
    "PR027INT.14": "X",
    "PR027D.11a.8": 900,
    "PR027D.11a.9": 900,
    "PR027D.11b": "From past storms.",
    "PR027D.11c": "Roof rules.",
}
ALL_CEDED = grid("PR027A", 0, 8_000_000, zero_charge=8_000_000)
BY_TIME = without("PR027BIII", "PR027BIV") | time_page("PR027BI")
NOTHING_CEDED = {
    address: value
    for page, lines in (("PR027A", 4), ("PR027B", 5), ("PR027C", 5))
    for address, value in grid(page, 1000, 0, lines, zero_charge=0).items()
}
SMALL = NO_QUAKE | {"SUPPORT.surplus": 1000}

# The finding's key, the change that fires it, and the nearest change that does not.
CASES = [
    ("peril-unanswered:PR027A", NO_QUAKE, NO_QUAKE | {"PR027INT.2": "X"}),
    ("peril-unanswered:PR027A", grid("PR027A", 0, 0, zero_charge=0), NO_QUAKE | {"PR027A.4.1": 1}),
    ("losses-incomplete:PR027A", {"PR027A.4.2": None}, {"PR027A.4.4": None}),
    ("losses-incomplete:PR027A", {"PR027A.1.3": None}, {"PR027A.1.3": None, "PR027A.1.1": "15m"}),
    ("losses-incomplete:PR027B", {"PR027B.4.1": None}, {"PR027B.5.1": None}),
    ("basis-missing:PR027B", {"PR027B.6.5": None}, {"PR027B.6.5": "Y"}),
    ("amount-negative:PR027A", {"PR027A.1.4": -1}, {"PR027A.1.4": 0}),
    ("amount-negative:SUPPORT", {"SUPPORT.insured_value": "(1)"}, {"SUPPORT.insured_value": "-"}),
    ("net-above-gross:PR027A", {"PR027A.1.2": 20_500_001}, {"PR027A.1.2": 20_500_000}),
    ("net-above-gross:PR027BIV", {"PR027BIV.1.2": 32_500_001}, {"PR027BIV.1.2": 32_500_000}),
    ("net-above-gross:PR027D", IN_LIEU | {"PR027D.11a.9": 901}, IN_LIEU),
    ("zero-charge-above-ceded:PR027A", {"PR027A.2.4": 11_000_001}, {"PR027A.2.4": 11_000_000}),
    ("curve-falls:PR027A", {"PR027A.3.2": 29_999_999}, {"PR027A.3.2": 30_000_000}),
    ("curve-falls:PR027A", {"PR027A.4.1": 61_499_999}, {"PR027A.4.3": 2_000_000}),
    ("model-unnamed:PR027D", {"SUPPORT.storm.models": None}, NO_STORM | {"PR027INT.12": "X"}),
    (
        "model-not-approved:PR027A",
        {"SUPPORT.earthquake.models": "RMS, ARA"},
        {"SUPPORT.hurricane.models": "RMS, ARA, FPM"},
    ),
    ("new-madrid-missing:PR027INT", NO_QUAKE | MADRID | {"PR027INT.3b": None}, NO_QUAKE | MADRID),
    (
        "new-madrid-missing:PR027INT",
        NO_QUAKE | {"PR027INT.3": "X"},
        NO_QUAKE | {"PR027INT.3": "X", "SUPPORT.earthquake.no_exposure": "X"},
    ),
    ("in-lieu-missing:PR027D", IN_LIEU | {"PR027D.11c": None}, IN_LIEU),
    (
        "exemption-contradicted:PR027A",
        SMALL | {"PR027INT.2": "X", "SUPPORT.insured_value": 500},
        SMALL | {"PR027INT.2": "X", "SUPPORT.insured_value": 499},
    ),
    (
        "exemption-contradicted:PR027A",
        SMALL | MADRID | {"SUPPORT.earthquake.prone_value": 100},
        SMALL | MADRID | {"SUPPORT.earthquake.prone_value": 99},
    ),
    (
        "exemption-contradicted:PR027D",
        IN_LIEU | {"SUPPORT.storm.prone_premium": 50_000_000},
        IN_LIEU | {"SUPPORT.storm.prone_premium": 49_999_999},
    ),
    (
        "exemption-contradicted:PR027D",
        IN_LIEU | {"SUPPORT.storm.models": "KCC"},
        IN_LIEU | {"SUPPORT.storm.models": "own"},
    ),
    (
        "exemption-contradicted:PR027A",
        ALL_CEDED | {"PR027INT.1b": "X", "PR027A.4.2": 1},
        ALL_CEDED | {"PR027INT.1b": "X"},
    ),
    (
        "exemption-contradicted:PR027A",
        {"SUPPORT.earthquake.no_exposure": "X"},
        NO_QUAKE | {"SUPPORT.earthquake.no_exposure": "X"},
    ),
    ("climate-incomplete:PR027BIV", {"PR027BIV.4.1": None}, {"PR027BIV.5.1": None}),
    (
        "climate-incomplete:PR027B",
        without("PR027BIII", "PR027BIV"),
        without("PR027B") | {"PR027INT.5": "X"},
    ),
    ("climate-incomplete:PR027BII", BY_TIME, BY_TIME | time_page("PR027BII")),
    (
        "climate-incomplete:PR027BII",
        BY_TIME | time_page("PR027BII", _8a="N"),
        BY_TIME | time_page("PR027BII", _8a="N", _8b="Another model."),
    ),
    (
        "climate-incomplete:PR027BI",
        {"SUPPORT.climate.approach": "time"},
        {"SUPPORT.climate.approach": "frequency", "PR027BI.1.1": 5},
    ),
    ("attestation-incomplete:PR002", {"PR002.7.phone": None}, {"PR002.7.middle": None}),
    ("attestation-incomplete:PR002", {"PR002.6": None}, NOTHING_CEDED | {"PR002.6": None}),
    ("attestation-incomplete:PR002", {"PR002.1a": "One."}, {"PR002.1a": "One.", "PR002.1b": "Why"}),
    (
        "program-incomplete:PR027INTA",
        {"PR027INTA.3": None},
        {"PR027INTA.3": None, "SUPPORT.no_reinsurance": "X"},
    ),
    (
        "program-incomplete:PR027INTA",
        {"PR027INTA.2": "Y"},
        {"PR027INTA.2": "Y", "PR027INTA.2a": "A"},
    ),
    (
        "program-incomplete:PR027INTA",
        without("") | no_exposure_cells() | {"SUPPORT.storm.no_exposure": None},
        without("") | no_exposure_cells(),
    ),
    (
        "program-incomplete:PR027INTA",
        without("") | no_exposure_cells() | {"SUPPORT.other_exposure": "X"},
        without("") | no_exposure_cells() | {"SUPPORT.other_exposure": "X"} | PROGRAM,
    ),
    ("no-charge-no-exemption:PR027A", ALL_CEDED, ALL_CEDED | {"PR027A.2.2": 1}),
    ("thousand-year-blank:PR027C", without("PR027C.5."), {"PR027C.5.4": None}),
    ("does-not-foot:PR027A", {"PR027A.2.2": 30_410_001}, {"PR027A.2.2": 30_410_000}),
    ("does-not-foot:PR027A", {"PR027A.2.2": 29_589_999}, {"PR027A.2.2": 29_590_000}),
    ("exempt-with-losses:PR027A", {"PR027INT.2": "X"}, ALL_CEDED | {"PR027INT.2": "X"}),
    ("frequency-lowers-loss:PR027BIII", {"PR027BIII.2.1": 60_999_999}, {"PR027BIII.2.1": "61m"}),
    ("frequency-lowers-loss:PR027BIV", {"PR027BIV.2.1": 61_999_999}, {"PR027BIV.2.1": "62m"}),
]
QUERIES = {
    "no-charge-no-exemption",
    "thousand-year-blank",
    "does-not-foot",
    "exempt-with-losses",
    "frequency-lowers-loss",
}


def findings(change, year=2026, last_year=None):
    result = compute(year, complete_cells(year) | change)
    return {finding.key: finding for finding in check(result, last_year)}


@pytest.mark.parametrize("year", range(2017, 2027))
def test_complete_and_unexposed_filings_have_no_findings(year):
    assert findings({}, year) == {}
    assert check(compute(year, no_exposure_cells(year))) == []


@pytest.mark.parametrize(("key", "fires", "just_does_not"), CASES, ids=[case[0] for case in CASES])
def test_the_edge_of_each_check(key, fires, just_does_not):
    finding = findings(fires)[key]
    assert finding.severity == ("query" if finding.id in QUERIES else "error")
    assert finding.cells
    assert key not in findings(just_does_not)


def test_no_check_lacks_a_case():
    covered = {key.partition(":")[0].replace("-", "_") for key, _, _ in CASES}
    # The capital worksheet's checks are tested with it.
    assert {each.__name__ for each in _CHECKS if "capital" not in each.__module__} == covered


@pytest.mark.parametrize(
    ("peril", "model", "first_year"),
    [("wildfire", "CoreLogic", 2026), ("earthquake", "KCC", 2022), ("hurricane", "own", 2019)],
)
def test_a_model_is_approved_from_its_first_year(peril, model, first_year):
    change = {f"SUPPORT.{peril}.models": model}
    assert [each.id for each in findings(change, first_year - 1).values()] == ["model-not-approved"]
    assert findings(change, first_year) == {}


@pytest.mark.parametrize(
    ("change", "fires"),
    [
        # Last year's storm charge was 5,000,000.
        ({"PR027D.2.2": 6_250_001}, True),
        ({"PR027D.2.2": 6_250_000}, False),
        ({"PR027D.2.2": 3_749_999}, True),
        ({"PR027D.2.2": 3_750_000}, False),
        ({"PR027D.5.5": "Y"}, True),
        ({"SUPPORT.storm.models": "RMS, AIR"}, True),
        ({"SUPPORT.storm.models": "Moody's"}, False),
    ],
)
def test_prior_year_swing(change, fires):
    last_year = compute(2025, complete_cells(2025))
    assert ("prior-year-swing:PR027D" in findings(change, last_year=last_year)) is fires


def test_a_message_names_the_place_the_figures_and_the_rule():
    assert findings({"PR027A.1.2": 20_500_001})["net-above-gross:PR027A"].message == (
        "PR027A line 1, column 2 is 20,500,001, above the gross loss (20,500,000). "
        "A loss after reinsurance cannot be more than the loss before it."
    )

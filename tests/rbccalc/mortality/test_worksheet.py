import pytest

from rbccalc.errors import InputError
from rbccalc.mortality import c2_worksheet

MILLION, BILLION = 10**6, 10**9


def charges(key="total", **amounts):
    """Under the 2020, recommended and adopted factors."""
    return [each[key] for each in c2_worksheet(amounts)["sets"]]


@pytest.mark.parametrize(
    ("category", "in_2020", "recommended", "adopted"),
    [
        ("flexible", (2.23, 1.46, 1.17, 0.87), (1.90, 0.75, 0.50), (2.20, 1.05, 0.80)),
        ("term", (2.23, 1.46, 1.17, 0.87), (2.70, 1.10, 0.75), (2.80, 1.20, 0.85)),
        ("permanent", (2.23, 1.46, 1.17, 0.87), (3.90, 1.65, 1.10), (4.00, 1.75, 1.20)),
        ("group_short", (1.75, 1.16, 0.87, 0.76), (1.30, 0.45, 0.30), (1.40, 0.55, 0.40)),
        ("group_long", (1.75, 1.16, 0.87, 0.76), (1.80, 0.70, 0.45), (1.90, 0.80, 0.55)),
    ],
)
def test_30_billion_reaches_every_band(category, in_2020, recommended, adopted):
    def through(factors, *millions):
        return round(1000 * sum(a * b for a, b in zip(factors, millions, strict=True)))

    assert charges(**{category: 30 * BILLION}) == [
        through(in_2020, 500, 4500, 20_000, 5000),
        through(recommended, 500, 24_500, 5000),
        through(adopted, 500, 24_500, 5000),
    ]


def test_categories_share_their_blocks_bands_and_group_has_its_own():
    by_category = charges(
        "categories", term=750 * MILLION, permanent=250 * MILLION, group_short=500 * MILLION
    )[1]
    assert by_category == {
        "flexible": 0,
        "term": 1_425_000,  # 375M at 2.70 and 375M at 1.10
        "permanent": 693_750,  # 125M at 3.90 and 125M at 1.65
        "group_short": 650_000,
        "group_long": 0,
    }


def test_the_credit_is_half_the_reserves_and_never_reaches_individual_business():
    block = {"term": 100 * MILLION, "group_short": 100 * MILLION}
    assert charges(**block, stabilization_reserves=60_000)[1] == 270_000 + 130_000 - 30_000
    assert charges(**block, stabilization_reserves=BILLION)[1] == 270_000


def test_longevity_combines_at_minus_a_quarter():
    # √(400² + 200² - 2 × 0.25 × 400 × 200) is 400.
    assert charges(permanent=100 * MILLION, longevity=200_000)[2] == 400_000
    assert charges(permanent=0, longevity=200_000) == [200_000] * 3


@pytest.mark.parametrize(
    ("amounts", "message"),
    [
        ({"term": -1}, "cannot be negative"),
        ({"annuity": 1}, "not an entry"),
        ({"longevity": 5}, "at least one category"),
    ],
)
def test_bad_amounts_are_refused(amounts, message):
    with pytest.raises(InputError, match=message):
        c2_worksheet(amounts)

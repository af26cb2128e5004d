"""The results printed in the Academy's 2021 report. They are only ever shown beside ours."""

REPORT = "American Academy of Actuaries, Life RBC C-2 Mortality Risk, November 9, 2021"

# Table 1, by block, then projection years, then size.
FACTORS = {
    "individual": {
        5: {"small": 1.90, "medium": 0.75, "large": 0.50},
        10: {"small": 2.70, "medium": 1.10, "large": 0.75},
        20: {"small": 3.90, "medium": 1.65, "large": 1.10},
    },
    "group": {
        3: {"small": 1.30, "medium": 0.45, "large": 0.30},
        5: {"small": 1.80, "medium": 0.70, "large": 0.45},
    },
}
CATEGORY_NAMES = {
    ("individual", 5): "All other life",
    ("individual", 10): "Term life",
    ("individual", 20): "Universal life with secondary guarantees",
    ("group", 3): "Group, rate term 3 years and under",
    ("group", 5): "Group, rate term over 3 years",
}

# Tables 2 and 3: the factors in force at year-end 2020, whose two middle bands the report joins.
BANDS_2020 = (
    ("First $500M", "small"),
    ("Next $4.5B", "medium"),
    ("Next $20B", "medium"),
    ("Over $25B", "large"),
)
FACTORS_2020 = {"individual": (2.23, 1.46, 1.17, 0.87), "group": (1.75, 1.16, 0.87, 0.76)}

# Table 4.
MORTALITY_INCREASES = {
    "individual": {"small": 0.22, "medium": 0.10, "large": 0.08},
    "group": {"small": 0.31, "medium": 0.14, "large": 0.10},
}

# Sensitivity 5, on the large individual block: the factor, and its difference from five years.
LONGER_PROJECTIONS = {10: (0.76, 0.26), 15: (0.97, 0.47), 20: (1.10, 0.61), 30: (1.30, 0.80)}


def published_factor(block: str, size: str, years: int) -> float | None:
    """From Table 1, or else from sensitivity 5."""
    if in_table := FACTORS.get(block, {}).get(years):
        return in_table[size]
    if (block, size) == ("individual", "large") and years in LONGER_PROJECTIONS:
        return LONGER_PROJECTIONS[years][0]
    return None

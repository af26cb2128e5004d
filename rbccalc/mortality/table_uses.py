"""Which published table the model reads for each use, and the names by which one is replaced."""

from dataclasses import dataclass

from rbccalc.mortality.categories import CLASSES, INDIVIDUAL_PRODUCTS, PRODUCTS, SEXES
from rbccalc.mortality.parameters import Origin


@dataclass(frozen=True)
class Family:
    label: str
    title: str
    origin: Origin
    note: str
    soa_ids: dict[str, int]


def _by_sex_and_class(*soa_ids: int) -> dict[str, int]:
    keys = [f"{sex}.{code}" for sex in SEXES for code in CLASSES]
    return dict(zip(keys, soa_ids, strict=True))


FAMILIES = {
    "experience": Family(
        "Individual mortality",
        "2017 CSO unloaded, preferred structure, age nearest birthday",
        Origin.SOURCE,
        "",
        _by_sex_and_class(3341, 3342, 3343, 3347, 3348, 3344, 3345, 3346, 3349, 3350),
    ),
    "group": Family(
        "Group mortality",
        "2006 Group Term Life, by amount",
        Origin.STAND_IN,
        "For the 2016 group study. Monthly rates at five-year ages, made yearly and interpolated.",
        {"male": 1473, "female": 1489},
    ),
    "improvement": Family(
        "Mortality improvement",
        "Projection Scale G2",
        Origin.STAND_IN,
        "For the 2017 scale used with AG 38 and VM-20.",
        {"male": 2583, "female": 2584},
    ),
    "lapse": Family(
        "Lapses",
        "2005-2007 Individual Life Persistency Study, by policies",
        Origin.STAND_IN,
        "The report's study, but by duration only. The last rate carries on. Taking the rates "
        "by policies, not by amount, is our choice and possibly in-sample.",
        dict(zip(INDIVIDUAL_PRODUCTS, (2066, 2068, 1539, 1543), strict=True)),
    ),
    "term-reserve": Family(
        "Term reserve mortality",
        "2017 CSO loaded, preferred structure",
        Origin.SOURCE,
        "Net level premium reserves, at least 0, are our choice.",
        _by_sex_and_class(3299, 3300, 3301, 3305, 3306, 3302, 3303, 3304, 3307, 3308),
    ),
    "permanent-reserve": Family(
        "Permanent reserve mortality",
        "2017 CSO loaded, smoker distinct",
        Origin.SOURCE,
        "Net level premium reserves, with universal life as whole life, are our choice.",
        {
            "male.non-smoker": 3291,
            "male.smoker": 3293,
            "female.non-smoker": 3292,
            "female.smoker": 3294,
        },
    ),
}


def wider_uses(use: str) -> list[str]:
    """A use, then each wider one that covers it: `group.male`, `group`."""
    words = use.split(".")
    return [".".join(words[:count]) for count in range(len(words), 0, -1)]


def _label(use: str) -> str:
    family, *words = use.split(".")
    names = SEXES | CLASSES | PRODUCTS
    detail = ", ".join(names.get(word, word).lower() for word in words)
    return f"{FAMILIES[family].label}: {detail or 'all'}"


USES = {
    use: _label(use)
    for name, family in FAMILIES.items()
    for key in family.soa_ids
    for use in reversed(wider_uses(f"{name}.{key}"))
}

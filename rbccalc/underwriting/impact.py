"""What a change of factor set does to companies' R4, R5 and ACL: Tables 13 to 16."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from rbccalc.capital.factors import FactorSet
from rbccalc.capital.levels import ActionLevel
from rbccalc.capital.worksheet import Worksheet, capital_position
from rbccalc.errors import InputError

# Appendix 5. A tie goes to the type listed first.
COMPANY_TYPES = {
    "Commercial": ("CA", "WC", "CMP", "OL", "SP", "PL"),
    "Personal": ("HF", "PPA", "APD"),
    "Reinsurance": ("REINS_PROP", "REINS_LIAB"),
    "Medical professional liability": ("MPL_OCC", "MPL_CM"),
    "Other": ("SL", "FS", "OTHER", "INTL", "FM", "WARRANTY"),
}
CHARGES = ("r4", "r5", "acl")
_EDGES = [Decimal(percent) / 100 for percent in (-50, -25, -15, -5, 5, 15, 25, 50)]
BANDS = [
    f"Under {_EDGES[0]:+.0%}",
    *(f"{low:+.0%} to {high:+.0%}" for low, high in pairwise(_EDGES)),
    f"{_EDGES[-1]:+.0%} or more",
]
_NO_SIZE = "Zero or less"
_DECILES = [f"{low}–{low + 10}%" for low in range(0, 100, 10)]


@dataclass(frozen=True)
class Company:
    code: str
    name: str
    worksheet: Worksheet


@dataclass(frozen=True)
class Outcome:
    r4: Decimal
    r5: Decimal
    acl: Decimal
    ratio: Decimal | None
    level: ActionLevel | None


@dataclass(frozen=True)
class CompanyImpact:
    """`outcomes` has one for each factor set, the base first. `size` is premium plus reserves."""

    code: str
    name: str
    type: str
    size: Decimal
    outcomes: list[Outcome]
    partly_typed: bool


@dataclass(frozen=True)
class Group:
    """For each of CHARGES: the total under each set, and its change under each but the base."""

    label: str
    companies: int
    smallest: Decimal
    largest: Decimal
    totals: dict[str, list[Decimal]]
    changes: dict[str, list[Decimal | None]]


@dataclass(frozen=True)
class Impact:
    """`distribution` counts companies in each of BANDS, for each set but the base."""

    companies: list[CompanyImpact]
    left_out: list[tuple[str, str, str]]
    total: Group
    by_type: list[Group]
    by_size: list[Group]
    distribution: list[list[int]]


def measure_impact(
    companies: Iterable[Company], base: FactorSet, others: Sequence[FactorSet]
) -> Impact:
    """Every company under `base` and each of `others`, with all else on its worksheet kept."""
    measured, left_out = [], []
    for company in companies:
        try:
            measured.append(_measure(company, [base, *others]))
        except InputError as reason:
            left_out.append((company.code, company.name, str(reason)))
    if not measured:
        reasons = [f"{name or code}: {reason}" for code, name, reason in left_out[:10]]
        raise InputError(["No company's ACL can be worked out under these factor sets.", *reasons])
    sizes = sorted(company.size for company in measured if company.size > 0)

    def decile(company: CompanyImpact) -> str:
        if company.size <= 0:
            return _NO_SIZE
        # By the middle of its rank, so that companies of one size share a decile.
        twice_rank = bisect_left(sizes, company.size) + bisect_right(sizes, company.size)
        return _DECILES[5 * twice_rank // len(sizes)]

    return Impact(
        measured,
        left_out,
        _group("Total", measured),
        _groups(measured, COMPANY_TYPES, lambda company: company.type),
        _groups(measured, [_NO_SIZE, *_DECILES], decile),
        [_distribution(measured, index) for index in range(1, len(others) + 1)],
    )


def change(before: Decimal, after: Decimal) -> Decimal | None:
    return after / before - 1 if before else None


def _measure(company: Company, factor_sets: list[FactorSet]) -> CompanyImpact:
    sheet = company.worksheet
    entries = (*sheet.reserves, *sheet.premiums)
    if not entries:
        raise InputError("It has no premium or reserves by line, so no factor set can move it.")
    outcomes = [_outcome(sheet, factors) for factors in factor_sets]
    amounts = [(entry.line, entry.amount) for entry in entries if entry.amount]
    volumes = {
        name: sum((amount for line, amount in amounts if line in lines), Decimal(0))
        for name, lines in COMPANY_TYPES.items()
    }
    return CompanyImpact(
        company.code,
        company.name,
        max(volumes, key=volumes.__getitem__),
        sum(volumes.values(), Decimal(0)),
        outcomes,
        partly_typed=bool((sheet.r4 and not sheet.reserves) or (sheet.r5 and not sheet.premiums)),
    )


def _outcome(sheet: Worksheet, factors: FactorSet) -> Outcome:
    position = capital_position(sheet.with_factors(factors))
    if position.r4 is not None and position.r5 is not None and position.acl:
        return Outcome(
            position.r4, position.r5, position.acl, position.ratio, position.action_level
        )
    lines = {entry.line for entry in (*sheet.reserves, *sheet.premiums) if entry.amount}
    if lacking := sorted(lines - factors.lines.keys()):
        raise InputError(f"{factors.name} has no factors for {', '.join(lacking)}.")
    needed = {
        "the year": sheet.year,
        **{name.capitalize(): getattr(sheet, name) for name in ("r0", "r1", "r2", "r3", "rcat")},
        "R4": position.r4,
        "the expense ratio"
        if sheet.premiums and sheet.expense_ratio is None
        else "R5": position.r5,
        "the operational offset": sheet.operational_offset,
    }
    unknown = [name for name, figure in needed.items() if figure is None]
    raise InputError(f"Not known: {', '.join(unknown)}." if unknown else "Its ACL is 0.")


def _groups(
    companies: list[CompanyImpact], labels: Iterable[str], label_of: Callable[[CompanyImpact], str]
) -> list[Group]:
    members: dict[str, list[CompanyImpact]] = {label: [] for label in labels}
    for company in companies:
        members[label_of(company)].append(company)
    return [_group(label, group) for label, group in members.items() if group]


def _group(label: str, companies: list[CompanyImpact]) -> Group:
    by_set = list(zip(*(company.outcomes for company in companies), strict=True))
    totals = {
        charge: [sum((getattr(each, charge) for each in under), Decimal(0)) for under in by_set]
        for charge in CHARGES
    }
    changes = {charge: [change(sums[0], to) for to in sums[1:]] for charge, sums in totals.items()}
    sizes = [company.size for company in companies]
    return Group(label, len(companies), min(sizes), max(sizes), totals, changes)


def _distribution(companies: list[CompanyImpact], index: int) -> list[int]:
    bands = Counter(
        bisect_right(_EDGES, company.outcomes[index].acl / company.outcomes[0].acl - 1)
        for company in companies
    )
    return [bands[band] for band in range(len(BANDS))]

"""The headings and line names under which Schedule P data arrives."""

from pathlib import PurePath

from rbccalc.capital.lines import parse_line
from rbccalc.errors import InputError
from rbccalc.tabular.reader import Column, header_key
from rbccalc.underwriting.sample import CAS_LINES

SCHEDULE_P_PARTS = {
    "a": "HF", "b": "PPA", "c": "CA", "d": "WC", "e": "CMP", "f1": "MPL_OCC", "f2": "MPL_CM",
    "g": "SL", "h": "OL", "h1": "OL", "h2": "OL", "i": "SP", "j": "APD", "k": "FS", "l": "OTHER",
    "m": "INTL", "n": "REINS_PROP", "o": "REINS_LIAB", "p": "REINS_PROP", "np": "REINS_PROP",
    "r": "PL", "r1": "PL", "r2": "PL", "s": "FM", "t": "WARRANTY",
}  # fmt: skip
# Schedule P shows these apart, and the formula adds each pair into one line.
SPLIT_PARTS = ("h1", "h2", "n", "p", "r1", "r2")
_CAS_FILES = {
    "ppauto": "b", "comauto": "c", "wkcomp": "d", "medmal": "f2", "othliab": "h1", "prodliab": "r1",
}  # fmt: skip
_LINE_SPELLINGS = (
    SCHEDULE_P_PARTS
    | {name: SCHEDULE_P_PARTS[part] for name, part in _CAS_FILES.items()}
    | {header_key(name): line for name, line in CAS_LINES.items()}
)
_CAS_INCURRED = ("IncurLoss", "IncurredLosses")


def columns(part: str = "") -> tuple[Column, ...]:
    """`part` is the suffix of the CAS's raw headings, as in IncurLoss_F2."""

    def cas(*headings: str) -> tuple[str, ...]:
        return (*headings, *(f"{heading}_{part}" for heading in headings if part))

    def optional(name: str, *aliases: str, kind: str = "text") -> Column:
        return Column(name, aliases, kind, required=False, blank_ok=True)  # type: ignore[arg-type]

    incurred = (*cas(*_CAS_INCURRED), "incurred loss")
    paid = (*cas("CumPaidLoss"), "cumulative paid", "paid loss", "cumulative paid loss")
    premium = (*cas("EarnedPremNet"), "net earned premium", "earned premium", "NEP")
    part_1 = ("part 1 loss and LAE", "loss and LAE", "loss LAE", "part 1 loss", "part 1 incurred")
    return (
        Column("company", ("company code", "NAIC code", "NAIC company code", "cocode", "GRCODE")),
        optional("name", "company name", "GRNAME"),
        Column("line", ("LOB", "line of business"), required=False),
        Column("accident_year", ("AY",)),
        Column("evaluation_year", ("DevelopmentYear", "evaluation"), "integer", required=False),
        optional("lag", "DevelopmentLag", "development age", kind="integer"),
        Column("incurred", incurred, "number", blank_ok=True),
        Column("paid", paid, "number", blank_ok=True),
        Column("premium", premium, "number", blank_ok=True),
        Column("statement_year", ("statement", "annual statement year"), "integer", required=False),
        optional("pool_id", "pool"),
        optional("group_code", "group", "NAIC group code"),
        optional("pooling_share", "pooling percentage", "pooling percent", kind="ratio"),
        optional("pooling_note", "schedule F pooling"),
        optional("loss_and_expense", *part_1, kind="number"),
        optional("all_lines_premium", "total premium", "all lines NEP", kind="number"),
    )


def known_headings() -> list[str]:
    return [heading for column in columns() for heading in (column.name, *column.aliases)]


def part_in_headings(keys: frozenset[str]) -> str:
    found = (
        part
        for part in SCHEDULE_P_PARTS
        if any(header_key(heading + part) in keys for heading in _CAS_INCURRED)
    )
    return next(found, "")


def part_in_file_name(name: str) -> str:
    stem = header_key(PurePath(name).name)
    parts = [part for word, part in _CAS_FILES.items() if word in stem]
    if len(parts) != 1:
        raise InputError(
            f"{name} does not say which line of business it holds. Add a Line column, or put "
            f"one of these in the file's name: {', '.join(_CAS_FILES)}."
        )
    return parts[0]


def line_code(written: str) -> str:
    """From a code, a name, a Schedule P part such as F2, or a CAS name such as ppauto."""
    return _LINE_SPELLINGS.get(header_key(written).removesuffix("pos")) or parse_line(written)

"""`rbcweb capital`: R4, R5, the RBC ratio and the action level from a JSON worksheet."""

import argparse
import json
from collections.abc import Iterator
from decimal import Decimal
from pathlib import Path

from rbccalc.capital import CapitalPosition, FactorSet, LineEntry, Worksheet, capital_position
from rbccalc.capital.display import ratio_text
from rbccalc.capital.document import worksheet_from_json
from rbccalc.capital.factors import bundled_sets
from rbccalc.capital.levels import LEVEL_NAMES
from rbccalc.capital.underwriting import UnderwritingCharge
from rbccalc.figures import whole_dollars
from rbccalc.tabular.strict_json import load_json

UNKNOWN = "unknown"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, help="the worksheet, as JSON")
    parser.add_argument(
        "--factors",
        metavar="SET",
        help=f"use these factors in place of the file's: a spreadsheet, or one of "
        f"{', '.join(bundled_sets())}",
    )
    parser.add_argument("--json", action="store_true", help="print the result as JSON")


def run(arguments: argparse.Namespace) -> int:
    name = arguments.file.name
    sheet, factors = worksheet_from_json(load_json(arguments.file, name), name)
    if arguments.factors:
        from rbccalc.capital.factor_files import load_factor_set

        factors = load_factor_set(arguments.factors)
        sheet = sheet.with_factors(factors)
    position = capital_position(sheet)
    notes = list(_notes(sheet, position, factors))
    if arguments.json:
        print(json.dumps({**_figures(sheet, position), "notes": notes}, indent=2))
    else:
        print("\n".join([*_summary(sheet, position), *(f"\n{note}" for note in notes)]))
    return 0


def _figures(sheet: Worksheet, position: CapitalPosition) -> dict[str, object]:
    def dollars(amount: Decimal | None) -> int | None:
        return None if amount is None else whole_dollars(amount)

    def fraction(ratio: Decimal | None) -> float | None:
        return None if ratio is None else float(ratio)

    room = position.room
    return {
        "year": sheet.year,
        "factor_set": sheet.factor_set or None,
        "r4": dollars(position.r4),
        "r5": dollars(position.r5),
        "after_covariance": dollars(position.after_covariance),
        "operational": dollars(position.operational),
        "acl": dollars(position.acl),
        "ratio": fraction(position.ratio),
        "action_level": position.action_level,
        "next_level": room.level if room else None,
        "room": dollars(room.amount) if room else None,
        "ratio_informational": fraction(position.informational.ratio),
    }


def _money(amount: Decimal | None) -> str:
    return UNKNOWN if amount is None else f"{whole_dollars(amount):,}"


def _summary(sheet: Worksheet, position: CapitalPosition) -> Iterator[str]:
    level, room = position.action_level, position.room
    rows = [
        ("R4, reserve risk", _money(position.r4)),
        *_steps(position.reserve_risk),
        ("R5, premium risk", _money(position.r5)),
        *_steps(position.premium_risk),
        ("RBC after covariance", _money(position.after_covariance)),
        ("Operational risk", _money(position.operational)),
        ("Authorized control level (ACL)", _money(position.acl)),
        ("Total adjusted capital", _money(sheet.total_adjusted_capital)),
        ("RBC ratio", UNKNOWN if position.ratio is None else ratio_text(position.ratio)),
        ("Action level", LEVEL_NAMES[level] if level else UNKNOWN),
    ]
    if room:
        rows.append((f"Room above {room.threshold:.0%} of ACL", _money(room.amount)))
    if position.informational.ratio is not None:
        rows.append(("Ratio with informational perils", ratio_text(position.informational.ratio)))
    return (f"{label:<34}{value:>26}" for label, value in rows)


def _steps(charge: UnderwritingCharge | None) -> Iterator[tuple[str, str]]:
    if charge is None:
        return
    yield from ((f"  {line.entry.line}", _money(line.charge)) for line in charge.lines)
    yield "  After concentration", _money(charge.after_concentration)
    yield "  Excess growth", _money(charge.growth_charge)


def _notes(sheet: Worksheet, position: CapitalPosition, factors: FactorSet | None) -> Iterator[str]:
    if missing := list(_missing(sheet, position)):
        yield f"Not given: {', '.join(missing)}. What depends on them is unknown."
    if position.acl == 0:
        yield "ACL is zero, so there is no ratio."
    if position.ratio is not None and position.action_level is None:
        yield "From 200% to under 300% the trend test sets the level. Give combined_ratio."
    if sheet.r4_reinsurance and not sheet.reserves:
        yield "r4_reinsurance is added only to an R4 built from reserves. A typed r4 includes it."
    entries = (*sheet.reserves, *sheet.premiums)
    if negative := _codes(e for e in entries if e.amount is not None and e.amount < 0):
        yield f"A negative amount counts as zero: {negative}."
    if factors is None or not entries:
        return
    yield f"Factors: {factors.name}. Source: {factors.source}."
    yield from factors.cautions(
        (entry.line for entry in sheet.reserves), (entry.line for entry in sheet.premiums)
    )


def _codes(entries: Iterator[LineEntry]) -> str:
    return ", ".join(dict.fromkeys(entry.line for entry in entries))


def _missing(sheet: Worksheet, position: CapitalPosition) -> Iterator[str]:
    needed = ["year", "r0", "r1", "r2", "r3"]
    needed += [] if sheet.reserves else ["r4"]
    needed += ["expense_ratio"] if sheet.premiums else ["r5"]
    needed += ["rcat", "total_adjusted_capital"]
    yield from (key for key in needed if getattr(sheet, key) is None)
    for key, charge in (("reserves", position.reserve_risk), ("premiums", position.premium_risk)):
        for entry in (line.entry for line in charge.lines if line.charge is None) if charge else ():
            fields = ["amount", "factor", "investment"]
            fields += [] if entry.company is None else ["industry"]
            yield from (f"{key} {entry.line} {f}" for f in fields if getattr(entry, f) is None)

"""`rbcweb calibrate`: premium and reserve risk factors from Schedule P data."""

import argparse
import json
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from rbccalc.errors import InputError
from rbccalc.tabular.values import parse_number
from rbccalc.underwriting.options import (
    FACTOR_NAMES,
    RISKS,
    Options,
    parse_percent,
    parse_shares_by_line,
    parse_years_by_line,
)
from rbccalc.underwriting.summary import describe

if TYPE_CHECKING:
    from rbccalc.underwriting.calibration import Calibration

_SWITCHES = {
    "survivorship": "leave out companies that no longer file",
    "pooling": "take pooled companies one by one",
    "minor_lines": "keep minor lines",
    "smoothing": "use each year's size threshold unsmoothed",
    "maturity": "keep immature points",
    "anomalous": "keep anomalous values",
    "full_history": "current method: keep books with under ten years",
    "limit_ratios": "current method: do not limit ratios",
}
_PERCENTAGES = {
    "safety_level": "the percentile taken as the factor",
    "size_percentile": "drop points under this percentile of size; 0 keeps all",
    "runoff_limit": "drop runoff ratios beyond this, either way",
    "minimum_year_share": "current method: the least premium in a year, against the average",
}
_BY_LINE = {
    "minor_shares": ("--minor-share", "LINE=PERCENT", "a line's minor-line threshold"),
    "premium_maturity": ("--premium-maturity", "LINE=YEARS", "a line's least maturity for its PRF"),
    "reserve_maturity": ("--reserve-maturity", "LINE=YEARS", "a line's least maturity for its RRF"),
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", help="Schedule P, long form")
    parser.add_argument("--sample", choices=["cas"], help="use the CAS Loss Reserve Database")
    parser.add_argument("--method", choices=["current", "proposed"], default=Options.method)
    parser.add_argument("--statement-year", type=int, metavar="YEAR", help="ignore what came later")
    parser.add_argument("--json", action="store_true", help="print JSON, unrounded")
    parser.add_argument("--points", type=Path, metavar="FILE", help="save every point as CSV")
    parser.add_argument("--defects", type=Path, metavar="FILE", help="save every defect as CSV")
    filters = parser.add_argument_group("filters")
    for name, purpose in _SWITCHES.items():
        flag = f"--no-{name.replace('_', '-')}"
        filters.add_argument(flag, dest=name, action="store_false", help=purpose)
    for name, purpose in _PERCENTAGES.items():
        filters.add_argument(
            f"--{name.replace('_', '-')}",
            default=f"{getattr(Options, name) * 100:g}",
            metavar="PERCENT",
            help=f"{purpose} (default: %(default)s)",
        )
    filters.add_argument(
        "--minimum-age",
        type=int,
        default=Options.minimum_age,
        metavar="YEARS",
        help="the fewest years with premium (default: %(default)s)",
    )
    filters.add_argument(
        "--minimum-average-premium",
        default=f"{Options.minimum_average_premium:g}",
        metavar="THOUSANDS",
        help="current method: the least average premium (default: %(default)s)",
    )
    for name, (flag, form, purpose) in _BY_LINE.items():
        filters.add_argument(flag, dest=name, action="append", metavar=form, help=purpose)


def run(arguments: argparse.Namespace) -> int:
    from rbccalc.underwriting.calibration import calibrate
    from rbccalc.underwriting.defects import find_defects, limitations
    from rbccalc.underwriting.explanation import as_csv, every_point
    from rbccalc.underwriting.reading import read_schedule_p
    from rbccalc.underwriting.sample import CAS_CREDIT, cas_sample

    options = _options(arguments)
    if bool(arguments.files) == bool(arguments.sample):
        raise InputError("Give either files of Schedule P data or --sample cas.")
    inputs = {path.resolve() for path in arguments.files}
    for output in filter(None, (arguments.points, arguments.defects)):
        if output.resolve() in inputs:
            raise InputError(f"{output} is one of the data files, and would be overwritten.")
    files = [(path.name, path) for path in arguments.files]
    calibration = calibrate(read_schedule_p(files) if files else cas_sample(), options)
    defects = find_defects(calibration)
    if arguments.defects:
        arguments.defects.write_bytes(as_csv(defects))
    if arguments.points:
        arguments.points.write_bytes(as_csv(every_point(calibration)))

    notes = [CAS_CREDIT] if arguments.sample else []
    for (defect,), cases in defects.group_by("Defect", maintain_order=True):
        _, line, code, name, year, detail = cases.row(0)
        first = f"{line} {year}, {code or name.lower()}: {detail.lower()}"
        notes.append(f"Defect: {defect} ({len(cases):,}). The largest is {first}.")
    notes += [f"Note: {note}" for note in limitations(calibration)]
    print(*notes, sep="\n", file=sys.stderr)
    print(_as_json(calibration) if arguments.json else _as_table(calibration))
    return 0


def _options(arguments: argparse.Namespace) -> Options:
    given = vars(arguments)
    values: dict[str, Any] = {
        name: given[name] for name in ("method", "statement_year", "minimum_age", *_SWITCHES)
    }
    values |= {name: float(parse_percent(given[name])) for name in _PERCENTAGES}
    for name in _BY_LINE:
        parse = parse_shares_by_line if name == "minor_shares" else parse_years_by_line
        values[name] = parse(",".join(given[name] or ()))
    return Options(
        **values, minimum_average_premium=float(parse_number(arguments.minimum_average_premium))
    )


def _as_json(calibration: "Calibration") -> str:
    lines: dict[str, dict[str, float | None]] = {line: {} for line in calibration.lines}
    for risk in RISKS:
        key = FACTOR_NAMES[risk].lower()
        for line, factor in calibration.factors[risk].items():
            lines[line] |= {key: factor.value, f"{key}_points": factor.points}
    return json.dumps({"lines": lines}, indent=2)


def _as_table(calibration: "Calibration") -> str:
    settings = describe(calibration.options, calibration.statement_year)
    rows = [f"{name}: {value}" for name, value in settings]
    rows.append(f"\n{'Line':<10}" + "".join(f"{FACTOR_NAMES[r]:>9}{'Points':>9}" for r in RISKS))
    for line in calibration.lines:
        factors = [calibration.factors[risk][line] for risk in RISKS]
        shown = (("-" if f.value is None else f"{f.value:.3f}", f.points) for f in factors)
        rows.append(f"{line:<10}" + "".join(f"{value:>9}{points:>9,}" for value, points in shown))
    return "\n".join(rows)

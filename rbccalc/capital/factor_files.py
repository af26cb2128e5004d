"""A factor set as a spreadsheet: one row a line of business."""

from decimal import Decimal
from functools import partial
from pathlib import Path

from rbccalc.capital import limits
from rbccalc.capital.factors import FactorSet, LineFactors, bundled_set, bundled_sets
from rbccalc.capital.lines import LINE_CODES, LINE_NAMES, parse_line
from rbccalc.errors import InputError
from rbccalc.tabular.reader import Column, read_table
from rbccalc.tabular.values import parse_ratio, parse_yes_no
from rbccalc.tabular.writers import write_csv

_RANGES = {
    "premium_factor": limits.FACTOR["premium"],
    "reserve_factor": limits.FACTOR["reserve"],
    "premium_investment": limits.INVESTMENT,
    "reserve_investment": limits.INVESTMENT,
}
_COLUMNS = (
    Column("line", ("code", "lob", "line of business")),
    Column("premium_factor", ("prf", "premium", "premium risk factor"), kind="ratio"),
    Column("reserve_factor", ("rrf", "reserve", "reserve risk factor"), kind="ratio"),
    Column("premium_investment", ("premium offset", "premium iio"), kind="ratio"),
    Column("reserve_investment", ("reserve offset", "reserve iio"), kind="ratio"),
    Column("investment_confirmed", ("confirmed",), required=False, blank_ok=True),
)


def read_factor_set(source: bytes | Path, file_name: str) -> FactorSet:
    """The set in a file, named after it. Offsets count as confirmed unless the file says not."""
    table = read_table(source, file_name, _COLUMNS)
    lines: dict[str, LineFactors] = {}
    for row in table.rows:
        code = table.parse(row, "line", parse_line)
        parsed = [
            table.parse(row, column, partial(_ratio, limit, table.decimal_mark))
            for column, limit in _RANGES.items()
        ]
        confirmed = table.parse(row, "investment_confirmed", parse_yes_no) is not False
        numbers = [number for number in parsed if number is not None]
        if code is None or len(numbers) < len(parsed):
            continue
        premium, reserve, premium_investment, reserve_investment = numbers
        line = LineFactors(premium, reserve, premium_investment, reserve_investment, confirmed)
        if lines.setdefault(code, line) != line:
            table.report(row, "line", f"{code} is given twice with different factors. Keep one.")
    table.raise_problems()
    if not lines:
        raise InputError(f"{file_name} has no factors under its header. Add a row for each line.")
    ordered = {code: lines[code] for code in LINE_CODES if code in lines}
    return FactorSet(file_name, f"The file {file_name}", "", ordered)


def _ratio(limit: limits.Limit, decimal_mark: str | None, raw: object) -> Decimal:
    return limit.checked(parse_ratio(raw, decimal_mark))


def load_factor_set(name_or_path: str) -> FactorSet:
    """What a command's option names: a bundled set, or else a file."""
    path = Path(name_or_path)
    if name_or_path in bundled_sets() or not (path.suffix or path.exists()):
        return bundled_set(name_or_path)
    return read_factor_set(path, path.name)


def factor_set_csv(factor_set: FactorSet) -> bytes:
    """A file that `read_factor_set` reads back."""
    rows = [
        (
            code,
            LINE_NAMES[code],
            line.premium,
            line.reserve,
            line.premium_investment,
            line.reserve_investment,
            "Y" if line.investment_confirmed else "N",
        )
        for code, line in factor_set.lines.items()
    ]
    return write_csv(("line", "name", *_RANGES, "investment_confirmed"), rows)

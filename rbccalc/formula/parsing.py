"""Turning what was typed or imported into a cell's normal form. Every way in comes through here."""

import re
from collections.abc import Callable, Mapping
from decimal import Decimal

from rbccalc.errors import InputError
from rbccalc.formula.blank import Blank
from rbccalc.formula.layout import Cell, Kind, Value
from rbccalc.formula.perils import MODEL_NAMES
from rbccalc.formula.wording import join
from rbccalc.tabular.values import is_blank, parse_amount, parse_date, parse_ratio, parse_yes_no

NARRATIVE_LIMIT = 50_000
LINE_LIMIT = 300

_MODEL_ALIASES = (
    {name.lower(): name for name in MODEL_NAMES}
    | {full.lower(): name for name, full in MODEL_NAMES.items()}
    | {"verisk": "AIR", "eqecat": "CoreLogic", "moody's": "RMS", "moodys": "RMS"}
    | {"moody's rms": "RMS", "hurloss": "ARA"}
)
# Word pastes its soft breaks as vertical tabs and form feeds.
_LINE_BREAKS = re.compile(r"\r\n|[\r\v\f]")
_UNPRINTABLE = re.compile(r"[\x00-\x08\x0e-\x1f\x7f\ud800-\udfff\ufffe\uffff]")


def parse_cell(cell: Cell, raw: object, decimal_mark: str | None = None) -> Value | None:
    """The normal form of `raw`, or None for a blank. The error gives the cause, not the place."""
    if is_blank(raw):
        return None
    if cell.kind is Kind.AMOUNT:
        return parse_amount(raw, decimal_mark)
    if cell.kind is Kind.RATIO:
        return f"{parse_ratio(raw, decimal_mark).normalize():f}"
    return _PARSERS[cell.kind](cell, raw)


def parse_cells(blank: Blank, raw_cells: Mapping[str, object]) -> dict[str, Value | None]:
    """Entered cells by address, or one error that lists every problem."""
    parsed: dict[str, Value | None] = {}
    problems: list[str] = []
    for typed_address, raw in raw_cells.items():
        try:
            cell = blank.find(typed_address)
        except InputError as error:
            problems += error.problems
            continue
        try:
            if cell.computed:
                raise InputError("This cell is computed, and cannot be entered.")
            value = parse_cell(cell, raw)
            if parsed.setdefault(cell.address, value) != value:
                raise InputError("It is given twice, with different values.")
        except InputError as error:
            problems.append(f"{cell.address}: {error}")
    if problems:
        raise InputError(problems)
    return parsed


def parse_text(raw: object, limit: int = NARRATIVE_LIMIT) -> str:
    if isinstance(raw, bool) or not isinstance(raw, str | int | float | Decimal):
        raise InputError("This must be text.")
    # A workbook holds a phone number as a float.
    text = str(int(raw)) if isinstance(raw, float) and raw.is_integer() else str(raw)
    text = _LINE_BREAKS.sub("\n", text).strip()
    if len(text) > limit:
        raise InputError(f"This has {len(text):,} characters; the limit is {limit:,}.")
    if found := _UNPRINTABLE.search(text):
        raise InputError(
            f"Character {found.start() + 1:,} (U+{ord(found[0]):04X}) cannot be printed. Remove it."
        )
    return text


def required_text(raw: object, if_empty: str, limit: int = NARRATIVE_LIMIT) -> str:
    if text := parse_text(raw, limit):
        return text
    raise InputError(if_empty)


def _parse_models(_cell: Cell, raw: object) -> str | None:
    typed = ",".join(map(str, raw)) if isinstance(raw, list) else parse_text(raw, LINE_LIMIT)
    names = [" ".join(name.replace("’", "'").split()) for name in re.split(r"[,;\n]", typed)]
    unknown = [f'"{name[:40]}"' for name in names if name and name.lower() not in _MODEL_ALIASES]
    if unknown:
        raise InputError(
            f"No model is called {join(unknown, 'or')}. Use {join(MODEL_NAMES, 'or')}."
        )
    chosen = {_MODEL_ALIASES[name.lower()] for name in names if name}
    return ", ".join(name for name in MODEL_NAMES if name in chosen) or None


def _parse_choice(cell: Cell, raw: object) -> str:
    typed = parse_text(raw, LINE_LIMIT)
    for value, label in cell.choices:
        if typed.lower() in (value.lower(), label.lower()):
            return value
    raise InputError(f'"{typed}" is not {join((value for value, _ in cell.choices), "or")}.')


_PARSERS: dict[Kind, Callable[[Cell, object], str | None]] = {
    Kind.YES_NO: lambda _, raw: "Y" if parse_yes_no(raw) else "N",
    Kind.MARK: lambda _, raw: "X" if parse_yes_no(raw) else None,
    Kind.DATE: lambda _, raw: parse_date(raw).isoformat(),
    Kind.TEXT: lambda _, raw: " ".join(parse_text(raw, LINE_LIMIT).split()) or None,
    Kind.NARRATIVE: lambda _, raw: parse_text(raw) or None,
    Kind.MODELS: _parse_models,
    Kind.CHOICE: _parse_choice,
}

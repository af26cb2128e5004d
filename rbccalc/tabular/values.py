"""Values as people type them. Each parser takes text or a workbook or JSON value."""

import re
from collections import Counter
from collections.abc import Iterable
from datetime import date, datetime, time
from decimal import Context, Decimal

from rbccalc.errors import InputError
from rbccalc.figures import whole_dollars

# The decimal mark of a file that uses both. Only values that settle it themselves can be read.
MIXED = "mixed"
NUMBER_LIMIT = 10**15

_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u2060\ufeff"))
_LOOKALIKES = str.maketrans("−–—’", "---'")
_SCALES = {"k": 3, "thousand": 3, "m": 6, "mm": 6, "million": 6, "b": 9, "bn": 9, "billion": 9}
_CURRENCY = re.compile(r"us ?\$|usd|\$")
_NUMBER = re.compile(
    r"(?P<before>[-+(]?) ?(?P<digits>[0-9.,](?:[0-9.,' ]*[0-9.,])?)"
    rf"(?:e(?P<exponent>[-+]?[0-9]{{1,3}})| ?(?P<scale>{'|'.join(_SCALES)}))? ?(?P<after>[-)]?)"
)
_LONGEST_NUMBER = 100
_MOST_PLACES = 40
_EXACT = Context(prec=_LONGEST_NUMBER)
_GROUPED = re.compile(r"[1-9][0-9]{0,2}([.,' ])[0-9]{3}(?:\1[0-9]{3})*")
_ONE_GROUP = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# "75,00" is seventy-five in Europe, and a slip for 75,000 in America.
_DOUBTFUL_COMMA = re.compile(r"[1-9][0-9]{0,2},[0-9]*|[1-9][0-9]{3,},[0-9]{3}")

_YES = frozenset({"y", "yes", "true", "x", "1"})
_NO = frozenset({"n", "no", "false", "0"})

_MONTHS = (
    *("january", "february", "march", "april", "may", "june", "july"),
    *("august", "september", "october", "november", "december"),
)
_CLOCK = re.compile(r"[t ][0-9]{1,2}:[0-9:.]+ ?(?:am|pm|z|[-+][0-9:]{4,5})?$")
_DAY, _YEAR = r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th)?", r"(?P<year>[0-9]{4}|[0-9]{2})"
_DATE_FORMS = tuple(
    re.compile(form)
    for form in (
        rf"(?P<year>[0-9]{{4}})[-/.](?P<month>[0-9]{{1,2}})[-/.]{_DAY}",
        r"(?P<year>(?:19|20)[0-9]{2})(?P<month>[0-9]{2})(?P<day>[0-9]{2})",
        rf"(?P<month>[0-9]{{1,2}}) ?[-/] ?{_DAY} ?[-/] ?{_YEAR}",
        rf"(?P<month>[a-z]{{3,9}})\.?[- ]{_DAY}(?:, ?|[- ]){_YEAR}",
        rf"{_DAY}[- /]?(?P<month>[a-z]{{3,9}})\.?,?[- /]?{_YEAR}",
    )
)


def is_blank(raw: object) -> bool:
    return raw is None or (isinstance(raw, str) and not raw.translate(_INVISIBLE).strip())


def as_text(raw: object) -> str:
    """The value as a person sees it in a cell: 2.0 is "2", and a date is YYYY-MM-DD."""
    if raw is None:
        return ""
    if isinstance(raw, float) and raw.is_integer() and abs(raw) < NUMBER_LIMIT:
        return str(int(raw))
    if isinstance(raw, datetime) and raw.time() == time():
        return raw.date().isoformat()
    return str(raw).strip()


def quoted(raw: object) -> str:
    """The value for a message: in quotes, on one line, and cut short if it is long."""
    text = "".join(c if c.isprintable() else " " for c in as_text(raw)[:41])
    return f'"{text[:40]}…"' if len(text) > 40 else f'"{text}"'


def parse_number(raw: object, decimal_mark: str | None = None) -> Decimal:
    """An exact number. `decimal_mark` is what `detect_decimal_mark` found in its file."""
    if isinstance(raw, str):
        number = _number_from_text(raw, decimal_mark)
    elif isinstance(raw, int | float | Decimal) and not isinstance(raw, bool):
        number = Decimal(str(raw)) if isinstance(raw, float) else Decimal(raw)
    else:
        raise _not_a_number(raw)
    if not number.is_finite():
        raise _not_a_number(raw)
    if number.copy_abs() >= NUMBER_LIMIT:
        raise _too_large(number)
    # Written out in full, 1E-999999 would take a megabyte.
    if int(number.as_tuple().exponent) < -_MOST_PLACES:
        number = _EXACT.quantize(number, Decimal(f"1E-{_MOST_PLACES}"))
    return number or Decimal(0)


def parse_amount(raw: object, decimal_mark: str | None = None) -> int:
    """Whole dollars, with cents rounded half up."""
    amount = whole_dollars(parse_number(raw, decimal_mark))
    if abs(amount) >= NUMBER_LIMIT:
        raise _too_large(raw)
    return amount


def parse_ratio(raw: object, decimal_mark: str | None = None) -> Decimal:
    """A factor or a percentage. Ratios are small, so 1.034 needs no file to settle its point."""
    if not isinstance(raw, str):
        return parse_number(raw)
    text = _tidy(raw)
    figure = text.replace("%", "", 1) if text.rstrip(")").endswith("%") else text
    match = _match_number(figure)
    if match is None and figure.strip() != "-":
        raise InputError(f"{quoted(raw)} is not a ratio. Write it like 0.955 or 95.5%.")
    if match is None or "," not in match["digits"]:
        decimal_mark = "."
    elif not _ONE_GROUP.fullmatch(match["digits"]):
        decimal_mark = ","
    number = parse_number(figure, decimal_mark or MIXED)
    return number if figure == text else number.scaleb(-2)


def detect_decimal_mark(values: Iterable[object]) -> str | None:
    """The mark that a file's numbers show: ".", ",", MIXED, or None when they show neither."""
    seen: Counter[str | None] = Counter()
    for value in values:
        if isinstance(value, str) and ("." in value or "," in value):
            match = _match_number(_tidy(value).rstrip("% "))
            seen[_evidence(match) if match else None] += 1
    # One slip such as 75,00 must not turn every 75,000 around it into 75.
    comma = seen[","] or (not seen["."] and seen["doubtful comma"] > seen["one comma group"])
    if comma:
        return MIXED if seen["."] else ","
    return "." if seen["."] else None


def parse_yes_no(raw: object) -> bool:
    text = re.sub(r"^([01])[.,]0+$", r"\1", _tidy(as_text(raw)))
    if text not in _YES | _NO:
        raise InputError(f"{quoted(raw)} is neither yes nor no. Write Y or N, or X for a mark.")
    return text in _YES


def parse_date(raw: object) -> date:
    """A date, month first where the order is not plain."""
    if isinstance(raw, date):
        raw = raw.isoformat()[:10]
    text = _CLOCK.sub("", _tidy(as_text(raw)[:_LONGEST_NUMBER]))
    match = next(filter(None, (form.fullmatch(text) for form in _DATE_FORMS)), None)
    if match is None:
        raise InputError(f"{quoted(raw)} is not a date. Write it like 07/01/2026, month first.")
    year = int(match["year"])
    if len(match["year"]) == 2:
        year += 2000 if year < 69 else 1900
    if year < 1900:
        raise InputError(f"{quoted(raw)} is before 1900. Check the year.")
    try:
        return date(year, _month_number(match["month"]), int(match["day"]))
    except ValueError:
        raise InputError(
            f"{quoted(raw)} is not a date that exists. Write the month first, like 07/01/2026."
        ) from None


def parse_company_code(raw: object) -> str:
    """Five digits, with the leading zeros that a spreadsheet dropped put back."""
    text = _tidy(as_text(raw)).strip('="')
    match = re.fullmatch(r"([0-9]{1,5}|[0-9]{1,2}[,' ][0-9]{3})(?:[.,]00?)?", text)
    if match is None:
        raise InputError(f"{quoted(raw)} is not a company code. An NAIC code has five digits.")
    return re.sub(r"\D", "", match[1]).zfill(5)


def normalise_address(raw: object) -> str:
    """`PAGE.line.column` with the page in capitals. Whether a year has it is not checked."""
    # A spreadsheet writes line 2 as 2.0, and no page has a column 0.
    text = re.sub(r"(?<=[0-9])[.,]0+(?![0-9a-z])", "", re.sub(r"[ ()]", "", _tidy(as_text(raw))))
    page, *rest = text.removesuffix(".").split(".")
    if not rest or not all(re.fullmatch(r"[a-z0-9_-]{1,40}", part) for part in (page, *rest)):
        raise InputError(f"{quoted(raw)} is not a cell address. Write it like PR027A.2.1.")
    return ".".join([page.upper(), *(re.sub(r"^0+(?=[0-9])", "", part) for part in rest)])


def _tidy(text: str) -> str:
    """Lower case and plain single spaces, without the apostrophe that marks a cell as text."""
    plain = text.translate(_INVISIBLE).translate(_LOOKALIKES)
    return " ".join(plain.lower().split()).removeprefix("'")


def _without_currency(text: str) -> str:
    return " ".join(_CURRENCY.sub(" ", text, count=1).split())


def _match_number(text: str) -> re.Match[str] | None:
    if len(text) > _LONGEST_NUMBER or re.search(r"[0-9.,] ?(us ?\$|usd|\$) ?[0-9.,]", text):
        return None
    match = _NUMBER.fullmatch(_without_currency(text))
    if match and match["before"] + match["after"] in ("", "+", "-", "()"):
        return match
    return None


def _readings(digits: str) -> dict[str, str]:
    """The plain figure under each decimal mark with which these digits are well formed."""
    readings = {}
    for mark in ".,":
        whole, _, fraction = digits.partition(mark)
        if _GROUPED.fullmatch(whole):
            whole = re.sub(r"\D", "", whole)
        if (whole + fraction).isdigit():
            readings[mark] = f"{whole or 0}.{fraction}"
    return readings


def _evidence(match: re.Match[str]) -> str | None:
    digits = match["digits"]
    readings = _readings(digits)
    if len(readings) != 1:
        return "one comma group" if readings and "," in digits else None
    if _DOUBTFUL_COMMA.fullmatch(digits) and not (match["scale"] or match["exponent"]):
        return "doubtful comma"
    # "3." is how a list is numbered, and says nothing about decimals.
    return next(iter(readings)) if digits[-1].isdigit() else None


def _number_from_text(raw: str, decimal_mark: str | None) -> Decimal:
    text = _tidy(raw)
    if _without_currency(text) == "-":
        return Decimal(0)
    match = _match_number(text)
    if match is None:
        raise _not_a_number(raw)
    figure = _choose_reading(raw, match, decimal_mark)
    sign = "-" if match["before"] in ("-", "(") or match["after"] else ""
    exponent = int(match["exponent"] or _SCALES.get(match["scale"], 0))
    number = Decimal(f"{sign}{figure}E{exponent}")
    return Decimal(f"{number:f}") if number else Decimal(0)


def _choose_reading(raw: str, match: re.Match[str], decimal_mark: str | None) -> str:
    digits = match["digits"]
    readings = _readings(digits)
    if not readings:
        raise InputError(
            f"{quoted(raw)} has its separators in the wrong places. Write it like 1,234,567."
        )
    if _evidence(match) == "doubtful comma" and decimal_mark not in (",", MIXED):
        raise InputError(
            f"{quoted(raw)} has a comma that does not mark thousands. "
            "Check the digits, and write decimals with a point."
        )
    if len(set(readings.values())) == 1:
        return next(iter(readings.values()))
    if match["exponent"]:
        return readings["," if "," in digits else "."]
    if decimal_mark in readings:
        return readings[decimal_mark]
    if decimal_mark is None and ("," in digits or match["scale"]):
        return readings["."]
    raise InputError(
        f"{quoted(raw)} could have thousands or decimals after its {quoted(digits[-4])}. "
        f"Write {digits[:-4]}{digits[-3:]} or {digits[:-4]}.{digits[-3:]}0."
    )


def _month_number(month: str) -> int:
    if month.isdigit():
        return int(month)
    return next((n for n, name in enumerate(_MONTHS, 1) if name.startswith(month)), 0)


def _not_a_number(raw: object) -> InputError:
    if is_blank(raw):
        return InputError("A number is needed here.")
    return InputError(f"{quoted(raw)} is not a number. Write it like 1,234,567 or 1.2m.")


def _too_large(raw: object) -> InputError:
    return InputError(f"{quoted(raw)} is too large. Numbers must be under 10^15.")

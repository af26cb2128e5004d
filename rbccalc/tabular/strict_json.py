"""JSON with exact numbers, and without the silent choices that `json.loads` makes."""

import json
import re
from decimal import Decimal, InvalidOperation

from rbccalc.errors import InputError
from rbccalc.tabular.problems import MOST_LISTED
from rbccalc.tabular.source import SMALL_FILE_BYTES, Source, decode, load_bytes
from rbccalc.tabular.values import quoted

MAX_DEPTH = 20
_LONGEST_NUMBER = 100
_STRING_OR_BRACKET = re.compile(r'"(?:[^"\\]++|\\.)*+"?|[\[\]{}]', re.DOTALL)
_HALF_A_LETTER = re.compile(r"[\ud800-\udfff]")


def looks_like_json(data: bytes) -> bool:
    """Whether the text opens an object or a list, in any encoding that `load_json` reads."""
    head = data[:4096].translate(None, b"\x00\xef\xbb\xbf\xfe\xff").lstrip()
    return bool(re.match(rb'\{|\[\s*(?:[\[\]{"]|[-0-9.]+\s*[,\]]|$)', head))


def load_json(source: Source, name: str) -> object:
    """Whole numbers come back as int and the others as Decimal."""
    text = decode(load_bytes(source, name, SMALL_FILE_BYTES), name)
    _check_depth(text, name)
    problems: list[str] = []

    def build_object(pairs: list[tuple[str, object]]) -> dict[str, object]:
        built: dict[str, object] = {}
        for key, value in pairs:
            if built.setdefault(key, value) != value:
                problems.append(f"{name}: {quoted(key)} is given twice, with different values.")
            if _HALF_A_LETTER.search(key + (value if isinstance(value, str) else "")):
                problems.append(f"{name}: {quoted(key)} has a broken \\u escape in its text.")
            if isinstance(value, Decimal) and not value.is_finite():
                problems.append(f"{name}: {quoted(key)} is {value}, which is not a number.")
        return built

    constants: list[str] = []

    def constant(word: str) -> Decimal:
        constants.append(f"{name}: {word} is not a number.")
        return Decimal(word)

    try:
        loaded = json.loads(
            text,
            object_pairs_hook=build_object,
            parse_float=Decimal,
            parse_int=lambda digits: (
                int(digits) if len(digits) < _LONGEST_NUMBER else Decimal(digits)
            ),
            parse_constant=constant,
            strict=False,
        )
    except json.JSONDecodeError as error:
        raise InputError(
            f"{name}, line {error.lineno}, column {error.colno}: "
            f"This is not valid JSON ({error.msg.removesuffix(' at')})."
        ) from None
    except InvalidOperation:
        raise InputError(f"{name} has a number whose exponent is out of range.") from None
    if problems or constants:
        raise InputError((problems or constants)[:MOST_LISTED])
    return loaded


def _check_depth(text: str, name: str) -> None:
    depth = 0
    for token in _STRING_OR_BRACKET.finditer(text):
        depth += (token[0] in "[{") - (token[0] in "]}")
        if depth > MAX_DEPTH:
            raise InputError(f"{name} is nested more than {MAX_DEPTH} levels deep, the limit.")

"""Indicated factors for capping, from a factor set or from a calibration's JSON."""

from collections.abc import Mapping
from decimal import Decimal
from pathlib import Path

from rbccalc.capital.factor_files import load_factor_set
from rbccalc.capital.lines import parse_line
from rbccalc.errors import InputError
from rbccalc.tabular.strict_json import load_json, looks_like_json
from rbccalc.tabular.values import parse_ratio
from rbccalc.underwriting.capping import Indicated, factors_of
from rbccalc.underwriting.options import FACTOR_NAMES


def load_indicated(name_or_path: str) -> Indicated:
    path = Path(name_or_path)
    if path.is_file() and looks_like_json(content := path.read_bytes()):
        return _from_json(load_json(content, path.name), path.name)
    return factors_of(load_factor_set(name_or_path))


def _from_json(data: object, name: str) -> Indicated:
    keys = {risk: factor.lower() for risk, factor in FACTOR_NAMES.items()}
    lines = data.get("lines") if isinstance(data, Mapping) else None
    if not isinstance(lines, Mapping) or not all(
        isinstance(line, Mapping) and set(keys.values()) <= line.keys() for line in lines.values()
    ):
        raise InputError(f'{name} must look like {{"lines": {{"PPA": {{"prf": 1, "rrf": 0}}}}}}.')

    def factor(raw: object) -> Decimal | None:
        return None if raw is None else parse_ratio(raw)

    try:
        return {
            parse_line(code): {risk: factor(line[key]) for risk, key in keys.items()}
            for code, line in lines.items()
        }
    except InputError as error:
        raise InputError(f"{name}: {error}") from None

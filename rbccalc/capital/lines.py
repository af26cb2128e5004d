"""The 19 lines of business that carry premium and reserve risk factors."""

import re

from rbccalc.errors import InputError
from rbccalc.tabular.values import quoted

LINE_NAMES = {
    "HF": "Homeowners / farmowners",
    "PPA": "Private passenger auto liability",
    "CA": "Commercial auto liability",
    "WC": "Workers' compensation",
    "CMP": "Commercial multiple peril",
    "MPL_OCC": "Medical professional liability, occurrence",
    "MPL_CM": "Medical professional liability, claims-made",
    "SL": "Special liability",
    "OL": "Other liability",
    "SP": "Special property",
    "APD": "Auto physical damage",
    "FS": "Fidelity / surety",
    "OTHER": "Other",
    "INTL": "International",
    "REINS_PROP": "Reinsurance, property and financial",
    "REINS_LIAB": "Reinsurance, liability",
    "PL": "Products liability",
    "FM": "Financial / mortgage guaranty",
    "WARRANTY": "Warranty",
}
LINE_CODES = tuple(LINE_NAMES)

# Short captions in the Academy's 2016 tables that are neither a code nor a name above.
_CAPTIONS = {
    "Spec. Prop.": "SP",
    "Reins. Prop. / Fin.": "REINS_PROP",
    "Financial / Mortgage": "FM",
}


def _letters(text: str) -> str:
    return re.sub(r"[^a-z]", "", text.casefold())


_CODES_BY_SPELLING = {
    **{_letters(code): code for code in LINE_CODES},
    **{_letters(name): code for code, name in LINE_NAMES.items()},
    **{_letters(caption): code for caption, code in _CAPTIONS.items()},
}


def parse_line(raw: object) -> str:
    """The code for a line's code, name or caption, such as "hf" or "(1) H/F"."""
    code = _CODES_BY_SPELLING.get(_letters(raw)) if isinstance(raw, str) else None
    if code is None:
        raise InputError(
            f"{quoted(raw)} is not a line of business. Use one of {', '.join(LINE_CODES)}."
        )
    return code

"""A file of model output: read once, then asked for its gross or net losses."""

from dataclasses import dataclass, field
from math import ceil, log10
from pathlib import Path
from typing import Any

import polars as pl

from rbccalc.catloss.layouts import (
    KNOWN_HEADERS,
    LOSS_ROLES,
    NO_RATES,
    Layout,
    basis_in_name,
    perspective_in_name,
    recognise,
)
from rbccalc.catloss.terms import Answers
from rbccalc.errors import InputError
from rbccalc.tabular.reader import Column, Preview, peek, read_frame, refuse_rows

_KINDS = {
    **dict.fromkeys(("year", "sample", "variant", "calendar_year", "month"), "integer"),
    **dict.fromkeys(("hour", "minute"), "integer"),
    **dict.fromkeys((*LOSS_ROLES, "ceded", "wind", "day", "return_period"), "number"),
    **dict.fromkeys(("independent", "correlated", "exposure"), "number"),
    **dict.fromkeys(("rate", "weight", "probability"), "ratio"),
}
_MAY_BE_BLANK = {"category", "subperil", "wind", "independent", "correlated", "exposure"}
_PERSPECTIVE_CODES = {"gross": "GR", "net": "RP"}
_EP_TYPES = {"1": "oep", "3": "aep", "oep": "oep", "aep": "aep"}
_MOST_GROUPS = 200
VARIANT_NAMES = {
    "ept": {2: "full uncertainty", 1: "mean damage", 3: "per-sample mean", 4: "sample mean"},
    "": {2: "sampled", 1: "analytical"},
}


@dataclass
class ModelOutput:
    """The file's columns under their roles' names. `notes` gathers what a reader should know."""

    name: str
    layout: Layout
    headers: dict[str, str]
    frame: pl.DataFrame
    notes: list[str] = field(default_factory=list)

    def note(self, text: str) -> None:
        if (line := f"{self.name}: {text}") not in self.notes:
            self.notes.append(line)

    def distinct(self, role: str) -> list[Any]:
        return self.frame[role].unique().drop_nulls().sort().to_list() if role in self.frame else []

    @property
    def group_role(self) -> str:
        return "model" if "model" in self.frame else "summary"

    @property
    def perspectives(self) -> list[str]:
        """Which of gross and net the file labels. Empty if its losses could be either."""
        if "perspective" in self.frame:
            codes = self.distinct("perspective")
            return [name for name, code in _PERSPECTIVE_CODES.items() if code in codes]
        return [name for name in _PERSPECTIVE_CODES if name in self.frame]

    @property
    def bases(self) -> list[str]:
        """The bases that a curve says it is on."""
        if "basis" in self.frame:
            return self.distinct("basis")
        named = basis_in_name(self.name) if self.layout.kind == "curve" else None
        return [named] if named else []

    @property
    def variants(self) -> dict[int, str]:
        """The calculations that share the file, the usual one first."""
        names = VARIANT_NAMES.get(self.layout.family, VARIANT_NAMES[""])
        present = self.distinct("variant")
        return {number: name for number, name in names.items() if number in present}

    @property
    def highest_sample(self) -> int | None:
        return max([1, *self.distinct("sample")]) if "sample" in self.frame else None

    def year_range(self) -> tuple[int, int]:
        """The first and last year that the table must have simulated.

        Models count from 1. Only a table of one's own may be labelled 2001, 2002 and so on.
        """
        years = self.frame["year"].to_numpy()
        first, last = int(years.min()), int(years.max())
        return (first if self.layout.family == "plain" else min(first, 1)), last

    def guess_years(self) -> int:
        """The round number at or above the last year. It is offered, never assumed."""
        first, last = self.year_range()
        # A table that starts soon after year 1 counts from there; its first years had no loss.
        span = last if 1 <= first <= last / 4 else last - first + 1
        step = 10 ** max(ceil(log10(span)) - 1, 0)
        return ceil(span / step) * step

    def survey(self) -> dict[str, Any]:
        """What the questions to the filer depend on."""
        groups = self.distinct(self.group_role)
        return {
            "layout": self.layout.title,
            "kind": self.layout.kind,
            "family": self.layout.family,
            "rows": self.frame.height,
            "headers": self.headers,
            "perspectives": self.perspectives,
            "named_perspective": perspective_in_name(self.name),
            "bases": self.bases,
            "variants": list(self.variants.items()),
            "groups": groups if 1 < len(groups) <= _MOST_GROUPS else [],
            "group_header": self.headers.get(self.group_role),
            "years_guess": self.guess_years() if "year" in self.frame else None,
            "last_year": self.year_range()[1] if "year" in self.frame else None,
            "samples_guess": self.highest_sample,
            "has_repeats": self._has_repeats(),
        }

    def select(self, perspective: str, answers: Answers) -> pl.DataFrame:
        """The rows that count, with the wanted perspective in dollars as the column `loss`."""
        frame = self._of_perspective(perspective)
        if "variant" in frame:
            frame = frame.filter(pl.col("variant") == self._variant(answers))
        if self.group_role in frame:
            frame = self._of_groups(frame, answers.groups)
        elif answers.groups:
            raise InputError(f"{self.name} has no column of summary groups or models to choose by.")
        if frame.is_empty():
            raise InputError(f"{self.name} has no {perspective} rows for the choices made.")
        if answers.units == 1:
            return frame
        money = {"loss", "wind", "independent", "correlated", "exposure"} & set(frame.columns)
        return frame.with_columns(pl.col(sorted(money)) * answers.units)

    def refuse(self, frame: pl.DataFrame, bad: pl.Expr, role: str, cause: str) -> None:
        refuse_rows(frame, self.name, bad, self.headers[role], cause)

    def _of_perspective(self, wanted: str) -> pl.DataFrame:
        frame = self.frame
        if "perspective" in frame:
            if wanted not in self.perspectives:
                raise InputError(
                    f"{self.name} has no {wanted} losses: those are PerspCode "
                    f"{_PERSPECTIVE_CODES[wanted]}, and it holds "
                    f"{', '.join(self.distinct('perspective')[:10])}. GR is gross, RL is net "
                    "before catastrophe cover, and RP is net after it."
                )
            frame = frame.filter(pl.col("perspective") == _PERSPECTIVE_CODES[wanted])
        if wanted in frame:
            return frame.with_columns(loss=pl.col(wanted))
        if "loss" not in frame or wanted == "ceded":
            names = " or ".join(self.layout.columns.get(wanted, (wanted,)))
            raise InputError(f"{self.name} has no column of {wanted} losses ({names}).")
        named = perspective_in_name(self.name)
        if named not in (None, wanted) and "perspective" not in frame:
            self.note(f"by its name it holds {named} losses, but it was read as {wanted}.")
        return frame

    def _of_groups(self, frame: pl.DataFrame, wanted: tuple[str, ...]) -> pl.DataFrame:
        present, header = self.distinct(self.group_role), self.headers[self.group_role]
        used = [group for group in present if group in wanted or not wanted]
        if len(used) > 1 and self.layout.kind != "curve":
            listed = ", ".join(used[:10]) + (" and more" if len(used) > 10 else "")
            self.note(f"losses were added up across {header} {listed}.")
        return frame.filter(pl.col(self.group_role).is_in(wanted)) if wanted else frame

    def _variant(self, answers: Answers) -> int:
        variants = self.variants
        chosen = answers.variant or next(iter(variants), None)
        if chosen not in variants:
            raise InputError(f"{self.name} has no rows of a usable {self.headers['variant']}.")
        self.note(f"{self.headers['variant']} {chosen} ({variants[chosen]}) was used.")
        return chosen

    def _has_repeats(self) -> bool:
        """Whether a table that does not say why lists one event twice in a year."""
        if self.layout.family != "plain" or not {"year", "event"} <= set(self.frame.columns):
            return False
        roles = ("year", "sample", "event", "month", "day", "date", "perspective", "subperil")
        keys = [role for role in (*roles, "summary") if role in self.frame]
        return self.frame.select(keys).n_unique() < self.frame.height


def look(source: bytes | Path, name: str) -> Preview:
    """The header and first rows, without reading the rest."""
    return peek(source, name, known=KNOWN_HEADERS)


def open_output(source: bytes | Path, name: str, layout: Layout | None = None) -> ModelOutput:
    """Read a file in a known layout, or in the one given."""
    preview = look(source, name)
    layout = layout or recognise(preview.header, name)
    if layout is None:
        raise InputError(
            f"{name} is not in a known layout; its columns are {', '.join(preview.header[:12])}. "
            "A year table needs year, event and loss; an event table event, rate and loss; a curve "
            "return_period and gross. On the site you can map other columns."
        )
    headers = layout.headers(preview.header)
    if "return_period" in headers:
        headers.pop("probability", None)
    first_rows = {
        role: [dict(zip(preview.header, row, strict=False)).get(header, "") for row in preview.rows]
        for role, header in headers.items()
    }
    if all(rate.strip().lower() in ("", "nan") for rate in first_rows.get("rate") or ["1"]):
        raise InputError(f"{name} {NO_RATES}")

    def read(event_kind: str) -> pl.DataFrame:
        columns = [_column(role, header, layout, event_kind) for role, header in headers.items()]
        return read_frame(source, name, columns, sheet=preview.sheet)

    numbered = all(event.strip().isdigit() for event in first_rows.get("event") or ["no"])
    try:
        frame = read("integer" if numbered else "text")
    except InputError as error:
        # Event ids read faster as numbers, but may turn out to be names further down.
        if not (numbered and f"column {headers['event']}:" in str(error)):
            raise
        frame = read("text")
    output = ModelOutput(name, layout, headers, frame)
    output.frame = _usable_rows(output)
    return output


def _column(role: str, header: str, layout: Layout, event_kind: str) -> Column:
    kind: Any = event_kind if role == "event" else _KINDS.get(role, "text")
    blank_ok = role in _MAY_BE_BLANK or (layout.kind == "curve" and role in ("net", "ceded"))
    # The role is not the column's name: an Oasis file's Year is a date, and its Period the year.
    return Column(f"{role} role", (header,), kind=kind, blank_ok=blank_ok)


def _usable_rows(output: ModelOutput) -> pl.DataFrame:
    frame = output.frame.rename(lambda name: name.removesuffix(" role"))
    if "perspective" in frame:
        frame = frame.with_columns(pl.col("perspective").str.to_uppercase())
    if "catalog" in frame:
        listed = frame.height
        frame = frame.filter(pl.col("catalog").str.to_uppercase() == "STC")
        if frame.height < listed:
            output.note(f"{listed - frame.height:,} rows outside the STC catalog were left out.")
    if "sample" in frame:
        frame = frame.filter(pl.col("sample") >= 1)
    if "basis" in frame:
        basis = pl.col("basis").str.to_lowercase().str.replace(r"[.,]0+$", "")
        frame = frame.with_columns(basis.replace_strict(_EP_TYPES, default=None)).drop_nulls(
            "basis"
        )
    if frame.is_empty():
        raise InputError(f"{output.name} has no rows of losses{_what_counts(frame)}.")
    for role in (*LOSS_ROLES, "ceded", "wind", "rate", "weight", "independent", "correlated"):
        if role in frame:
            output.refuse(frame, pl.col(role) < 0, role, "This cannot be negative.")
    return frame


def _what_counts(frame: pl.DataFrame) -> str:
    reasons = {
        "catalog": ": only the STC catalog is simulated years",
        "sample": ": a sample number below 1 is a statistic, not a sample",
        "basis": ": only AEP and OEP rows are losses, and EPType 2 and 4 are tail means",
    }
    return next((reason for role, reason in reasons.items() if role in frame), "")

"""The order of a year's events, from whichever date columns a table has."""

import polars as pl

from rbccalc.catloss.output import ModelOutput
from rbccalc.errors import InputError
from rbccalc.tabular.values import parse_date

# Each part of a date, with a bound on it.
_PARTS = {"calendar_year": 1, "month": 13, "day": 367, "hour": 25, "minute": 61}
_CLOCK = r"(?:[ T](?P<hour>\d{1,2}):(?P<minute>\d\d)[\d:.]* ?(?P<half>[AP]M)?[Z\d:+-]*)?$"
# Simulated years run past 9999 and start at 1, so no calendar library will take them.
_FORMS = (
    r"^(?P<calendar_year>\d{3,8})[-/](?P<month>\d{1,2})[-/](?P<day>\d{1,2})" + _CLOCK,
    r"^(?P<month>\d{1,2})[-/](?P<day>\d{1,2})[-/](?P<calendar_year>\d{1,8})" + _CLOCK,
)


def event_times(output: ModelOutput, frame: pl.DataFrame) -> pl.Series | None:
    """Numbers that grow through a year, or None if the table has no dates."""
    if "date" in frame:
        parts = _date_parts(output, frame)
    elif "day" in frame or "month" in frame:
        parts = frame
    else:
        return None
    time = pl.lit(0.0)
    for part, bound in _PARTS.items():
        if part == "calendar_year" and part in parts:
            # Counted from the simulated year's own start, so that times compare across years.
            start = pl.col(part).min().over(frame["year"])
            time = (pl.col(part) - start).cast(pl.Float64)
        elif part in parts:
            time = time * bound + pl.col(part).fill_null(0)
    return parts.select(time).to_series()


def _date_parts(output: ModelOutput, frame: pl.DataFrame) -> pl.DataFrame:
    dates = frame.select(pl.col("date").unique())
    parts = _split(dates, pl.col("date").str.to_uppercase())
    if spelt_out := parts.filter(pl.col("month").is_null())["date"].to_list():
        in_figures = {text: _iso(text) for text in spelt_out}
        parts = _split(dates, pl.col("date").replace(in_figures).str.to_uppercase())
    rows = frame.join(parts, on="date", how="left", maintain_order="left", suffix=" of date")
    rows = rows.with_columns(
        pl.col(f"{part} of date").alias(part) for part in _PARTS if part in frame
    )
    real = pl.col("month").is_between(1, 12) & pl.col("day").is_between(1, 31)
    cause = "This is not a date. Write it like 2026-07-01, or month first like 07/01/2026."
    output.refuse(rows, ~real.fill_null(False), "date", cause)
    return rows


def _split(dates: pl.DataFrame, text: pl.Expr) -> pl.DataFrame:
    matches = [text.str.extract_groups(form) for form in _FORMS]
    fields = {
        name: pl.coalesce(match.struct.field(name) for match in matches)
        for name in (*_PARTS, "half")
    }
    half, hour = fields.pop("half"), fields["hour"].cast(pl.Int64, strict=False)
    fields["hour"] = pl.when(half.is_null()).then(hour).otherwise(hour % 12 + 12 * (half == "PM"))
    return dates.with_columns(
        part.cast(pl.Int64, strict=False).alias(name) for name, part in fields.items()
    )


def _iso(text: str) -> str:
    try:
        return parse_date(text).isoformat()
    except InputError:
        return text

"""From a file's rows to a curve, a year table or an event table."""

import re
from dataclasses import replace

import polars as pl

from rbccalc.catloss.curves import Curve, Floats, Integers
from rbccalc.catloss.dates import event_times
from rbccalc.catloss.events import EventLosses
from rbccalc.catloss.output import ModelOutput
from rbccalc.catloss.terms import Answers
from rbccalc.catloss.years import YearLosses, is_sorted
from rbccalc.errors import InputError

MAJOR_CATEGORY = 3
_CATEGORY = re.compile(r"(?:category|cat|ss|h)?[ .-]*([0-5])(?:[.,]0+)?")
_BELOW_HURRICANE = {"", "-", "-1", "ts", "td", "et", "na", "n/a", "none", "tropical storm"}
_WIND_NAMES = ("wind", "wi", "ws", "wtc", "hurricane wind")


def extract(
    output: ModelOutput, perspective: str, answers: Answers, major_wind: bool = False
) -> Curve | YearLosses | EventLosses:
    """`major_wind` also works out each event's wind loss at category 3 and above."""
    if output.layout.kind == "curve":
        return extract_curve(output, perspective, answers)
    frame = output.select(perspective, answers)
    if major_wind:
        frame = frame.with_columns(major_wind=_major_wind(output, frame, answers))
    if "event" in frame:
        frame = frame.with_columns(event=_event_ids(frame))
    if output.layout.kind == "events":
        return _event_table(output, frame)
    return _year_table(output, frame, answers)


def extract_curve(output: ModelOutput, perspective: str, answers: Answers) -> Curve:
    frame = output.select(perspective, answers).drop_nulls("loss")
    if output.bases and answers.basis not in output.bases:
        raise InputError(
            f"{output.name} holds an {output.bases[0].upper()} curve only, and "
            f"{answers.basis.upper()} was asked for. One cannot be worked out from the other."
        )
    if "basis" in frame:
        frame = frame.filter(pl.col("basis") == answers.basis)
    if "summary" in frame and (groups := frame["summary"].n_unique()) > 1:
        raise InputError(
            f"{output.name} holds the curves of {groups:,} summary groups, and curves cannot be "
            "added. Use the period table (SPLT), whose event losses can, or a run with one group."
        )
    role = "return_period" if "return_period" in frame else "probability"
    if role == "probability":
        outside = ~pl.col(role).is_between(0, 1, closed="right")
        output.refuse(frame, outside, role, "A probability is written like 0.01 or 1%.")
        frame = frame.with_columns(return_period=1 / pl.col(role))
    else:
        output.refuse(frame, pl.col(role) < 1, role, "A return period is 1 year or more.")
    clash = pl.col("loss").n_unique().over("return_period") > 1
    output.refuse(frame, clash, role, "This point is given twice, with different losses.")
    frame = frame.unique("return_period").sort("return_period", descending=True)
    if perspective != "ceded":
        # A little slack, as models round in single precision.
        falls = pl.col("loss") < pl.col("loss").shift(-1) * (1 - 1e-5) - 1
        cause = "The loss falls as the return period grows. Check which column is which."
        output.refuse(frame, falls, role, cause)
    return Curve(frame["return_period"].to_numpy(), frame["loss"].to_numpy())


def _event_ids(frame: pl.DataFrame) -> pl.Series:
    """Whole numbers that name the events. Two Verisk models may use one id for two events."""
    event = frame["event"]
    if event.dtype == pl.String:
        named = event.hash().reinterpret(signed=True)
        event = event.cast(pl.Int64, strict=False).fill_null(named)
    if "model" in frame:
        return pl.DataFrame([event, frame["model"]]).hash_rows().reinterpret(signed=True)
    return event


def _major_wind(output: ModelOutput, frame: pl.DataFrame, answers: Answers) -> pl.Expr:
    if "category" not in frame:
        raise InputError(
            f"{output.name} has no category column. The hurricane frequency pages raise only "
            "storms of category 3 and above: add a column named category, holding 0 to 5."
        )
    category = pl.col("category").fill_null("").str.to_lowercase()
    matches = {text: _CATEGORY.fullmatch(text) for text in frame.select(category.unique())[:, 0]}
    unread = [text for text, match in matches.items() if not match and text not in _BELOW_HURRICANE]
    output.refuse(frame, category.is_in(unread), "category", "Write a category as 0 to 5, or TS.")
    major = [text for text, match in matches.items() if match and int(match[1]) >= MAJOR_CATEGORY]
    if blanks := frame["category"].null_count():
        output.note(f"{blanks:,} rows have no category, and were taken to be below category 3.")
    if "wind" in frame:
        wind = pl.col("wind").fill_null(0)
        output.refuse(frame, wind > pl.col("loss") + 1, "wind", "This is above the whole loss.")
    elif "subperil" in frame:
        is_wind = pl.col("subperil").fill_null("").str.to_lowercase().is_in(_WIND_NAMES)
        wind = pl.col("loss") * is_wind
    elif answers.wind_only:
        wind = pl.col("loss")
    else:
        raise InputError(
            f"{output.name} does not say which part of each loss is wind, and storm surge and "
            "flood must not be made more frequent. Add a wind_loss or sub_peril column, or state "
            "that the file holds wind losses only."
        )
    return wind * category.is_in(major)


def _event_table(output: ModelOutput, frame: pl.DataFrame) -> EventLosses:
    absent = [role for role in ("independent", "correlated", "exposure") if role not in frame]
    frame = frame.with_columns(pl.lit(0.0).alias(role) for role in absent)
    clash = pl.col("rate").n_unique().over("event") > 1
    output.refuse(frame, clash, "rate", "This event is listed twice, with different rates.")
    added = [role for role in ("loss", "correlated", "exposure", "major_wind") if role in frame]
    events = (
        frame.group_by("event")
        .agg(pl.col("rate").first(), pl.col(added).sum(), pl.col("independent").pow(2).sum().sqrt())
        .sort("event")
    )
    if events.height < frame.height:
        output.note(f"{frame.height:,} rows were added up into {events.height:,} events.")
    return EventLosses(
        events["event"].to_numpy(),
        events["rate"].to_numpy(),
        events["loss"].to_numpy(),
        (events["independent"] + events["correlated"]).to_numpy(),
        events["exposure"].to_numpy(),
        _optional(events, "major_wind"),
    )


def _year_table(output: ModelOutput, frame: pl.DataFrame, answers: Answers) -> YearLosses:
    years, first_year = _checked_years(output, answers)
    samples = _checked_samples(output, answers)
    Answers(years=years, samples=samples)  # refuses more simulated years than can be read
    frame = _with_weights(output, frame, years, samples)
    if samples > 1:
        frame = frame.with_columns(year=(pl.col("year") - 1) * samples + pl.col("sample"))
        first_year = (first_year - 1) * samples + 1
    if (times := event_times(output, frame)) is not None:
        frame = frame.with_columns(time=times)
    if "event" not in frame:
        output.note("it has no event ids, so each row was taken to be one event.")
    elif _may_repeat(frame["year"].to_numpy(), frame["event"].to_numpy()):
        frame = _one_row_an_event(output, frame, answers)
    table = YearLosses(
        years * samples,
        frame["year"].to_numpy(),
        frame["loss"].to_numpy(),
        first_year,
        time=_optional(frame, "time"),
        weight=_optional(frame, "weight"),
        major_wind=_optional(frame, "major_wind"),
    )
    if "event" in frame:
        table = replace(table, event=frame["event"].to_numpy())
    return table.in_order()


def _checked_years(output: ModelOutput, answers: Answers) -> tuple[int, int]:
    """The number of years, and the label of the first."""
    if answers.years is None:
        raise InputError(
            f"{output.name} is a year table, and years without a loss have no row, so it cannot "
            f"say how many years were simulated. Give --years; it may be {output.guess_years()}."
        )
    first, last = output.year_range()
    if last - first + 1 > answers.years:
        raise InputError(
            f"{output.name} holds years {first:,} to {last:,}, more than the {answers.years:,} "
            "given. Give the number of years that the model simulated."
        )
    return answers.years, 1 if first >= 1 and last <= answers.years else first


def _checked_samples(output: ModelOutput, answers: Answers) -> int:
    highest = output.highest_sample
    if highest is None:
        return 1
    if answers.samples is None:
        output.note(f"the number of samples was taken to be {highest:,}, the highest it holds.")
    elif highest > answers.samples:
        raise InputError(
            f"{output.name} holds sample {highest:,}, more than the {answers.samples:,} given. "
            "Give the number of samples that the model drew."
        )
    return answers.samples or highest


def _with_weights(
    output: ModelOutput, frame: pl.DataFrame, years: int, samples: int
) -> pl.DataFrame:
    """Keeps weights only where they differ: equal ones are too rounded to count the years by."""
    if "weight" not in frame:
        return frame
    if output.frame["weight"].n_unique() == 1:
        weight = frame["weight"][0]
        if abs(weight - 1 / years) > max(1e-6, 0.01 / years) and 0 < weight < 1:
            output.note(
                f"its years each weigh {weight:g}, which suggests about {1 / weight:,.0f} years, "
                f"not the {years:,} given."
            )
        return frame.drop("weight")
    clash = pl.col("weight").n_unique().over("year") > 1
    output.refuse(frame, clash, "weight", "This year is given two different weights.")
    weights = frame.unique("year")["weight"]
    if weights.sum() > 1.001 + 5e-7 * len(weights):
        raise InputError(
            f"The weights of the years in {output.name} add up to {weights.sum():,.3f}. Each is "
            "the year's probability, so together they cannot pass 1."
        )
    output.note("its years have unequal weights, which set the return periods.")
    return frame.filter(pl.col("weight") > 0).with_columns(pl.col("weight") / samples)


def _may_repeat(year: Integers, event: Integers) -> bool:
    """False when no event is listed twice in a year, which spares most tables a slow grouping."""
    if (event[1:] > event[:-1]).all():
        return False
    keys = year << 32
    keys += event
    # In a table that is in year order the keys nearly are too, which suits the merging sort.
    keys.sort(kind="stable" if is_sorted(year) else None)
    return bool((keys[1:] == keys[:-1]).any())


def _one_row_an_event(output: ModelOutput, frame: pl.DataFrame, answers: Answers) -> pl.DataFrame:
    keys = [key for key in ("year", "event", "time") if key in frame]
    parts = [role for role in ("summary", "subperil") if role in frame]
    repeats_are_separate = answers.repeats_are_separate or output.layout.family == "oasis"
    if repeats_are_separate and all(frame[part].n_unique() == 1 for part in parts):
        return frame
    # Only the rows that share a year and an event are grouped, as there are often few.
    frame = frame.select(
        pl.int_range(pl.len()).alias("position"),
        *keys,
        *parts,
        *(role for role in ("loss", "major_wind", "weight") if role in frame),
    )
    shared = frame.select(keys).hash_rows().is_duplicated()
    repeated = frame.filter(shared)
    if repeats_are_separate:
        repeated = repeated.with_columns(occurrence=pl.int_range(pl.len()).over(*keys, *parts))
        keys = [*keys, "occurrence"]
    added = [role for role in ("loss", "major_wind") if role in frame]
    events = repeated.group_by(keys).agg(pl.col(added).sum(), pl.exclude(*keys, *added).first())
    if events.height < repeated.height:
        output.note(
            f"{repeated.height:,} rows that share a year and an event were added up into "
            f"{events.height:,} events."
        )
    return frame.filter(~shared).merge_sorted(
        events.select(frame.columns).sort("position"), "position"
    )


def _optional(frame: pl.DataFrame, role: str) -> Floats | None:
    return frame[role].to_numpy() if role in frame else None

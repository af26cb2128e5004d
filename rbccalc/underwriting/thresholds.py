"""The size below which a point is too small to count: Appendix 1 of the report."""

from collections.abc import Sequence
from statistics import fmean

import polars as pl

from rbccalc.underwriting.options import ONE_THRESHOLD_LINES, Options

_STEP = 0.1
_YEARS_STANDING_IN = 3


def smooth(raw: Sequence[float]) -> list[float]:
    """Clamp each year to the range of its two raw neighbours, widened by 10% each way.

    The first and last years have one neighbour, so the nearest three, averaged, are the other.
    """
    if len(raw) < 2:
        return list(raw)
    padded = [fmean(raw[1:][:_YEARS_STANDING_IN]), *raw, fmean(raw[:-1][-_YEARS_STANDING_IN:])]
    return [
        min(max(value, (1 - _STEP) * min(before, after)), (1 + _STEP) * max(before, after))
        for before, value, after in zip(padded, raw, padded[2:], strict=False)
    ]


def size_thresholds(points: pl.DataFrame, options: Options) -> pl.DataFrame:
    """For each line and year: the `raw` percentile of size, and the `threshold` used."""
    percentile = pl.col("size").quantile(options.size_percentile, "linear")
    one_threshold = pl.col("line").is_in(ONE_THRESHOLD_LINES)
    raw = points.group_by("line", "year").agg(raw=percentile).sort("line", "year")
    if raw.select(one_threshold.any()).item():
        all_years = points.filter(one_threshold).group_by("line").agg(raw=percentile)
        raw = raw.update(all_years, on="line").sort("line", "year")
    thresholds = raw["raw"].to_list()
    if options.smoothing:
        lines = raw.group_by("line", maintain_order=True).agg("raw")["raw"].to_list()
        thresholds = [threshold for line in lines for threshold in smooth(line)]
    return raw.with_columns(threshold=pl.Series(thresholds, dtype=pl.Float64))

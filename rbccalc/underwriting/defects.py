"""What looks wrong in the data, or is missing from it. Nothing here repairs a figure."""

import polars as pl

from rbccalc.capital.lines import LINE_CODES
from rbccalc.underwriting.calibration import Calibration
from rbccalc.underwriting.options import RESERVE_ROUNDING
from rbccalc.underwriting.schedule import PRIOR, ends_run

# Each kind of defect, gravest first, with what it does to the result.
DEFECTS = {
    "Break in a line's premium": (
        "Many of a line's companies have a break in the same year, which points to a fault in "
        "the data. That year's loss ratios and size threshold are suspect, and are used as given."
    ),
    "Break in a company's premium": (
        "One year's premium is under a fifth, or over five times, that of both neighboring "
        "years. Its loss ratio is used as reported unless a filter drops it."
    ),
    "Amount too large for thousands": (
        "Premium is above $200 billion if read in thousands. Check that the file is not in dollars."
    ),
    "Missing evaluation": "An accident year skips a year-end, and is left out of that reserve.",
    "Missing premium": "An accident year has no premium figure, so it gives no loss ratio.",
    "Premium changes between evaluations": "The premium at the latest evaluation is used.",
    "Negative premium": "The year gives no loss ratio, and reduces the company's all-lines total.",
    "Losses without premium": "The year gives no loss ratio. Its reserves still count.",
    "Negative incurred": "Used as reported unless a filter drops the point.",
    "Negative paid": "Used as reported unless a filter drops the point.",
    "Paid above incurred": "The year's reserve is negative by more than rounding, and is netted.",
}
_HEADINGS = {
    "defect": "Defect",
    "line": "Line",
    "code": "Company",
    "name": "Name",
    "year": "Accident year",
    "detail": "Detail (amounts in thousands)",
}
_BREAK = 5
# The number and the share of a line's companies that make a break the whole line's.
_LINE_BREAK_COMPANIES, _LINE_BREAK_SHARE = 3, 0.1
_SMALLEST_BREAK = 500
_LARGEST_PREMIUM = 200_000_000
_SERIES = ["line", "company", "accident_year", "statement"]


def find_defects(calibration: Calibration) -> pl.DataFrame:
    """One row for each defect, line, company and accident year, the largest of a kind first."""
    rows = calibration.experience.rows
    premium, incurred, paid = pl.col("premium"), pl.col("incurred"), pl.col("paid")
    evaluation = pl.col("evaluation_year")
    years = rows.filter(ends_run(_SERIES[:3]), pl.col("accident_year") != PRIOR)
    years = years.with_columns(broken=_breaks())
    broken, writing = pl.col("broken"), pl.col("writing")
    totals = (
        years.group_by("line", "accident_year")
        .agg(broken.sum(), writing=((premium != 0) | broken).sum())
        .sort("line", "accident_year")
    )
    widespread = (broken >= _LINE_BREAK_COMPANIES) & (broken >= _LINE_BREAK_SHARE * writing)
    continues = ~ends_run(_SERIES)

    def found(frame: pl.DataFrame, where: pl.Expr, text: str, *figures: pl.Expr) -> pl.DataFrame:
        """Each $ in `text` takes an amount from `figures`, and {at} the row's evaluation year."""
        named = {f"figure_{index}": figure for index, figure in enumerate(figures)}
        at = evaluation if "evaluation_year" in frame else pl.lit(0)
        cases = frame.with_columns(**named, at=at).filter(where)
        cases = cases.sort(
            pl.max_horizontal(pl.col(*named).abs()), descending=True, maintain_order=True
        )
        form = text.replace("$", "{:,.0f}")
        details = [form.format(*row, at=year) for year, *row in cases.select("at", *named).rows()]
        return cases.with_columns(detail=pl.Series(details, dtype=pl.String))

    following = premium.shift(-1)
    gap = continues & (evaluation.diff(-1) < -1)
    overpaid = incurred - paid < RESERVE_ROUNDING
    findings = [
        found(totals, widespread, "$ of $ companies have a break", broken, writing),
        found(years, broken, "Premium runs $; $; $", premium.shift(1), premium, following),
        found(years, premium > _LARGEST_PREMIUM, "Premium $", premium),
        found(rows, gap, "Incurred $ at {at}, and no row a year later", incurred),
        found(years, premium.is_null(), "Incurred $ at {at}", incurred),
        found(rows, continues & (premium != following), "$ at {at}, then $", premium, following),
        found(years, premium < 0, "Premium $", premium),
        found(years, (premium == 0) & (incurred > 0), "Incurred $", incurred),
        found(rows, incurred < 0, "Incurred $ at {at}", incurred),
        found(rows, paid < 0, "Paid $ at {at}", paid),
        found(rows, overpaid, "Paid exceeds incurred by $ at {at}", paid - incurred),
    ]
    listed = pl.concat(
        _listing(calibration, defect, frame)
        for defect, frame in zip(DEFECTS, findings, strict=True)
    )
    once = listed.unique(["defect", "line", "code", "year"], keep="first", maintain_order=True)
    return once.rename(_HEADINGS)


def _breaks() -> pl.Expr:
    premium, year = pl.col("premium"), pl.col("accident_year")
    before, after = premium.shift(1), premium.shift(-1)
    lower, higher = pl.min_horizontal(before, after), pl.max_horizontal(before, after)
    last = ends_run(["line", "company"])
    inside = ~last & ~last.shift(1) & (year.shift(-1) - year.shift(1) == 2)
    dip = (lower >= _SMALLEST_BREAK) & (premium * _BREAK < lower)
    spike = (lower > 0) & (premium >= _SMALLEST_BREAK) & (premium > higher * _BREAK)
    return inside & (dip | spike)


def _listing(calibration: Calibration, defect: str, frame: pl.DataFrame) -> pl.DataFrame:
    if "company" in frame:
        frame = calibration.data.named(frame, "company")
    else:
        frame = frame.with_columns(code=pl.lit(""), name=pl.lit("All companies"))
    year = pl.col("accident_year").cast(pl.String).replace(str(PRIOR), "Prior").alias("year")
    return frame.select(pl.lit(defect).alias("defect"), "line", "code", "name", year, "detail")


def limitations(calibration: Calibration) -> list[str]:
    """What the data lacks that the report's own database had."""
    data, options, rows = calibration.data, calibration.options, calibration.experience.rows
    from_part_1 = calibration.experience.points["premium"]["from_part_1"]
    proposed = options.method == "proposed"
    lines = len(calibration.lines)
    notes = {
        f"{data.repeated_rows:,} rows repeat another row exactly, and were counted once.": (
            data.repeated_rows
        ),
        "There is no Part 1 loss and adjustment expense, so loss ratios use incurred losses. "
        "They leave out adjusting expense, which makes premium factors low.": not from_part_1.any(),
        f"{(~from_part_1).sum():,} loss ratios have no Part 1 figure and use incurred losses, "
        "so they are not on the same basis as the rest.": from_part_1.any() > from_part_1.all(),
        "There are no Prior rows, so a year's reserve covers only the accident years given.": (
            not (rows["accident_year"] == PRIOR).any()
        ),
        "No pools are identified, so each company code is taken by itself.": (
            proposed and options.pooling and not data.has_pools
        ),
        f"There is no all-lines premium and the data holds {lines} of the {len(LINE_CODES)} lines, "
        "so minor lines are judged against those alone, and fewer are dropped.": (
            proposed
            and options.minor_lines
            and lines < len(LINE_CODES)
            and not rows["all_lines_premium"].count()
        ),
    }
    return [note for note, applies in notes.items() if applies]

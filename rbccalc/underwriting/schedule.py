"""Schedule P in long form, checked and put in the order that the calibration relies on."""

from dataclasses import dataclass

import polars as pl

from rbccalc.capital.lines import LINE_CODES
from rbccalc.errors import InputError

LINE = pl.Enum(LINE_CODES)
PRIOR = 0  # The accident year of a Prior row
NO_STATEMENT = 0
CELL = ["line", "company", "accident_year", "statement", "evaluation_year"]
FIGURES = ["incurred", "paid", "premium", "loss_and_expense", "all_lines_premium"]
_OPTIONAL = {
    "name": pl.String,
    "statement": pl.Int16,
    "pool": pl.String,
    "loss_and_expense": pl.Float64,
    "all_lines_premium": pl.Float64,
}
_CONFLICTS_SHOWN = 10


@dataclass(frozen=True)
class ScheduleP:
    """`rows` has one row for each CELL, sorted by it, with FIGURES in thousands.

    Its `company` and `pool` are row numbers in `names`, which holds each one's code and name.
    A company outside any pool is its own pool.
    """

    rows: pl.DataFrame
    names: pl.DataFrame
    repeated_rows: int = 0

    @property
    def has_statements(self) -> bool:
        return bool((self.rows["statement"] != NO_STATEMENT).any())

    @property
    def has_pools(self) -> bool:
        return bool((self.rows["pool"] != self.rows["company"]).any())

    def named(self, frame: pl.DataFrame, column: str) -> pl.DataFrame:
        """The frame with the `code` and `name` of the company or pool in `column`."""
        return frame.hstack(self.names[frame[column]])

    @classmethod
    def from_frame(cls, frame: pl.DataFrame) -> "ScheduleP":
        """From company, line, accident_year, evaluation_year, incurred, paid and premium.

        These may be added: name, statement, pool, loss_and_expense and all_lines_premium.
        """
        if frame.is_empty():
            raise InputError("There are no rows of Schedule P data under the headings.")
        absent = {name: kind for name, kind in _OPTIONAL.items() if name not in frame.columns}
        frame = frame.with_columns(pl.lit(None, kind).alias(name) for name, kind in absent.items())
        companies = frame.select("name", code="company").unique("code", keep="first").sort("code")
        pools = frame["pool"].drop_nulls().unique().sort()
        # Some extracts call each diagonal a statement. Together those make one triangle.
        diagonals = (pl.col("statement") == pl.col("evaluation_year")).all()
        company = pl.col("company").cast(pl.Enum(companies["code"])).to_physical().cast(pl.UInt32)
        pool = pl.col("pool").cast(pl.Enum(pools)).to_physical().cast(pl.UInt32) + len(companies)
        rows = frame.select(
            pl.col("line").cast(LINE),
            company,
            pl.col("accident_year", "evaluation_year").cast(pl.Int16),
            pl.when(~diagonals).then("statement").fill_null(NO_STATEMENT).cast(pl.Int16),
            pool.fill_null(company),
            pl.col(FIGURES).cast(pl.Float64),
        )
        rows = rows[rows.select(_cell_number()).to_series().to_numpy().argsort()]
        pool_names = pl.DataFrame({"code": pools, "name": "Pool " + pools})
        names = pl.concat([companies.select("code", pl.col("name").fill_null("")), pool_names])
        return cls(rows, names)._without_repeats()

    def _without_repeats(self) -> "ScheduleP":
        if self.rows.select(ends_run(CELL).all()).item():
            return self
        rows = self.rows.unique(maintain_order=True)
        conflicts = self.named(rows.filter(~ends_run(CELL)), "company")
        if conflicts.is_empty():
            return ScheduleP(rows, self.names, len(self.rows) - len(rows))
        problems = [
            f"Company {row['code']}, line {row['line']}, accident year "
            f"{row['accident_year'] or 'Prior'} is given twice at {row['evaluation_year']}, "
            "with different figures."
            for row in conflicts.head(_CONFLICTS_SHOWN).iter_rows(named=True)
        ]
        advice = (
            f"In all, {len(conflicts):,} rows conflict. Keep one of each or, if they come from "
            "different annual statements, add a Statement year column."
        )
        raise InputError([*problems, advice])


def ends_run(columns: list[str]) -> pl.Expr:
    """True on the last of each run of rows that agree in `columns`."""
    return pl.any_horizontal(pl.col(name).ne_missing(pl.col(name).shift(-1)) for name in columns)


def _cell_number() -> pl.Expr:
    """CELL packed into one integer, which sorts several times faster than five columns."""
    line, company, *years = (pl.col(name).to_physical().cast(pl.Int64) for name in CELL)
    number = line * 2**22 + company
    for year in years:
        number = number * 2**12 + year
    return number

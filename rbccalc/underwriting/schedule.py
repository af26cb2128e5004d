"""Schedule P in long form, checked and put in the order that the calibration relies on."""

from dataclasses import dataclass

import numpy as np
import polars as pl

from rbccalc.capital.lines import LINE_CODES
from rbccalc.errors import InputError

LINE = pl.Enum(LINE_CODES)
PRIOR = 0  # The accident year of a Prior row
NO_STATEMENT = 0
CELL = ["line", "company", "accident_year", "statement", "evaluation_year"]
FIGURES = ["incurred", "paid", "premium", "loss_and_expense", "all_lines_premium"]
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
        firsts = frame[frame["company"].arg_unique()].sort("company")
        name = pl.col("name").fill_null("") if "name" in frame else pl.lit("")
        names = firsts.select(code="company", name=name)
        company = _numbered("company", names["code"])
        given = [
            pl.col("line").cast(LINE),
            company,
            pl.col("accident_year", "evaluation_year").cast(pl.Int16),
            *(pl.col(figure).cast(pl.Float64) for figure in FIGURES if figure in frame),
        ]
        # Some extracts call each diagonal a statement. Together those make one triangle.
        if "statement" in frame and (frame["statement"] != frame["evaluation_year"]).any():
            given.append(pl.col("statement").cast(pl.Int16))
        if "pool" in frame:
            pools = frame["pool"].cast(pl.String).drop_nulls().unique().sort()
            given.append((_numbered("pool", pools) + len(names)).fill_null(company))
            names = pl.concat([names, pl.DataFrame({"code": pools, "name": "Pool " + pools})])
        rows = _in_cell_order(frame.select(given).rechunk())
        defaults = {
            "statement": pl.lit(NO_STATEMENT, pl.Int16),
            "pool": pl.col("company"),
            **dict.fromkeys(FIGURES, pl.lit(None, pl.Float64)),
        }
        rows = rows.with_columns(**{key: fill for key, fill in defaults.items() if key not in rows})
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


def _numbered(column: str, codes: pl.Series) -> pl.Expr:
    return pl.col(column).cast(pl.String).cast(pl.Enum(codes)).to_physical().cast(pl.UInt32)


def _in_cell_order(rows: pl.DataFrame) -> pl.DataFrame:
    """NumPy sorts 16-bit keys by counting, in linear time, so CELL is packed into few of those."""
    number, span = np.zeros(len(rows), np.int64), 1
    for name in (name for name in CELL if name in rows):
        values = rows[name].to_physical().to_numpy()
        least = values.min()
        width = int(values.max() - least) + 1
        number *= width
        number += values - least
        span *= width
    digits = [(number >> shift).astype(np.uint16) for shift in range(0, span.bit_length(), 16)]
    return rows[np.lexsort(digits)]

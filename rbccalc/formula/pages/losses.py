"""The grid of modeled losses that the peril and climate pages share."""

from typing import NamedTuple

from rbccalc.formula.layout import Cell, Column, Grid, Kind, Row

RETURN_PERIODS = (50, 100, 250, 500, 1000)
CHARGED_RETURN_PERIOD = 100
COLUMNS = (
    Column("1", "Direct and assumed"),
    Column("2", "Net"),
    Column("3", "Ceded amounts recoverable"),
    Column("4", "Ceded with zero credit risk charge"),
)
COLUMN_NOTES = (
    "Column 3 is the part of the modeled loss that reinsurance contracts would pay, matched to "
    "the net loss in column 2.",
    "Column 4 is the part of column 3 due from reinsurers that carry no RBC credit charge: US "
    "affiliates and mandatory pools, be they authorized, unauthorized or certified.",
)
LOSS_HELP = (
    "Give losses alone. Leave out loss adjustment expense, tax effects and reinstatement premiums.",
    "Column 1 is the gross loss. A member of an intercompany pool reports its share of the pool's "
    "gross loss, as it does in Schedule P.",
    "Column 3 may stay blank on a line where net equals gross. Type amounts in dollars; 350k, "
    "1.2m and 1.5bn are understood, and the field shows the full amount back.",
)


class LossLine(NamedTuple):
    """The addresses on one line. Climate pages have no column 4."""

    number: int
    return_period: int
    gross: str
    net: str
    ceded: str
    zero_charge: str | None

    @property
    def addresses(self) -> tuple[str, ...]:
        first = (self.gross, self.net, self.ceded)
        return (*first, self.zero_charge) if self.zero_charge else first


def loss_lines(page: str, count: int, with_zero_charge: bool) -> tuple[LossLine, ...]:
    return tuple(
        LossLine(
            number,
            return_period,
            f"{page}.{number}.1",
            f"{page}.{number}.2",
            f"{page}.{number}.3",
            f"{page}.{number}.4" if with_zero_charge else None,
        )
        for number, return_period in enumerate(RETURN_PERIODS[:count], start=1)
    )


def loss_grid(title: str, lines: tuple[LossLine, ...], notes: tuple[str, ...] = ()) -> Grid:
    columns = COLUMNS[: len(lines[0].addresses)]
    rows = tuple(
        Row(
            str(line.number),
            f"Worst year in {line.return_period}",
            tuple(
                Cell(address, Kind.AMOUNT, f"{column.caption}, 1 in {line.return_period}")
                for address, column in zip(line.addresses, columns, strict=True)
            ),
            emphasis=line.return_period == CHARGED_RETURN_PERIOD and bool(line.zero_charge),
        )
        for line in lines
    )
    return Grid(title, columns, rows, notes + COLUMN_NOTES[: len(columns) - 2])

"""CAPITAL: the risk charges, ACL, the RBC ratio and the action level."""

from rbccalc.capital.worksheet import operational_rate
from rbccalc.formula.capital import cells as at
from rbccalc.formula.edition import Edition
from rbccalc.formula.layout import Cell, Column, Grid, Kind, Page, Row


def figure(
    address: str,
    caption: str,
    reference: str = "",
    kind: Kind = Kind.AMOUNT,
    *,
    percent: bool = False,
    emphasis: bool = False,
) -> Row:
    """A line with one figure, which is computed if the line says how."""
    cell = Cell(
        address,
        kind,
        caption,
        computed=bool(reference),
        may_be_negative=address in (at.ADJUSTED_CAPITAL, at.RATIO, at.RATIO_INFORMATIONAL),
        percent=percent,
    )
    return Row(address.split(".")[1], caption, (cell,), reference, emphasis)


def summary_page(edition: Edition) -> Page:
    return Page(
        id=at.SUMMARY,
        title="Capital worksheet",
        short_title="Capital worksheet",
        sections=(_typed_figures(), _roll_up(edition)),
        intro="This optional worksheet sets Rcat beside the company's other risk charges, to "
        "show the RBC ratio and action level. It does not replace the company's RBC report.",
        help=(
            "Copy lines 1 to 9 from the company's RBC report. A blank charge is unknown, so "
            "type 0 where there is none.",
            "For R4 and R5, either type the total on lines 5 and 6, or build it by line of "
            f"business on {at.RESERVES} and {at.PREMIUMS}.",
            "Figures are carried at full precision and rounded only where they are shown. "
            "Ratios are rounded down, so that none appears to reach a level that it misses.",
        ),
        supplementary=True,
        optional=True,
    )


def _typed_figures() -> Grid:
    rows = (
        figure(at.R0, "R0, insurance affiliates and miscellaneous"),
        figure(at.R1, "R1, fixed income assets"),
        figure(at.R2, "R2, equity assets"),
        figure(at.R3, "R3, credit"),
        figure(at.R4_TYPED, "R4, reserves, unless built by line"),
        figure(at.R5_TYPED, "R5, premium, unless built by line"),
        figure(at.OFFSET, "Offset to operational risk, if any"),
        figure(at.ADJUSTED_CAPITAL, "Total adjusted capital"),
        figure(at.COMBINED_RATIO, "Combined ratio", kind=Kind.RATIO, percent=True),
    )
    notes = (
        "Line 4 is after any transfer of reinsurance credit risk to R4.",
        "Line 9 matters only to the trend test. Write it like 98.5% or 0.985.",
    )
    return Grid("The company's figures", (Column("1", "Amount"),), rows, notes)


def _roll_up(edition: Edition) -> Grid:
    rate = operational_rate(edition.year)
    operational = f"{rate:.0%} × L(13) − L(7), at least 0" if rate else "None before 2018"
    squares = " + ".join(f"L({line})²" for line in (2, 3, 4, 10, 11, 12))
    rows = [
        figure(at.R4, "R4, reserves", f"L(5), or {at.RESERVES} L(26)"),
        figure(at.R5, "R5, premium", f"L(6), or {at.PREMIUMS} L(26)"),
        figure(at.RCAT, "Rcat, catastrophes", "PR027"),
        figure(at.COVARIANCE, "RBC after covariance", f"L(1) + √({squares})"),
        figure(at.OPERATIONAL, "Operational risk", operational),
        figure(at.ACL, "Authorized control level (ACL)", "50% × (L(13) + L(14))", emphasis=True),
        figure(at.RATIO, "RBC ratio", "L(8) ÷ L(15)", Kind.RATIO, percent=True, emphasis=True),
        figure(
            at.TREND_TEST,
            "Trend test",
            "Fails if L(16) is 200% to under 300% and L(9) is above 120%",
            Kind.TEXT,
        ),
        figure(
            at.LEVEL,
            "Action level",
            "L(16) against 200%, 150%, 100% and 70%, and L(17)",
            Kind.TEXT,
            emphasis=True,
        ),
        figure(at.NEXT_LEVEL, "Next level", "The level below L(18)", Kind.TEXT),
        figure(at.ROOM, "Room to the next level", "L(8) − that level's ratio × L(15)"),
    ]
    if edition.informational:
        rows.append(
            figure(
                at.RATIO_INFORMATIONAL,
                "RBC ratio with the informational perils",
                "L(16), with those perils in Rcat",
                Kind.RATIO,
                percent=True,
            )
        )
    return Grid("Capital position", (Column("1", "Result"),), tuple(rows))

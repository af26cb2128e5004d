"""What the site says about a worksheet. Every figure is one of the filing's own cells."""

from dataclasses import dataclass

from core.charts import Figure, bar_chart
from filings.capital.factor_sets import public_set_named
from filings.capital.worksheets import FACTORS
from filings.snapshot import Snapshot
from filings.viewing import Viewing
from rbccalc.formula import Result
from rbccalc.formula.capital import cells as at
from rbccalc.formula.capital.filling import factor_cells
from rbccalc.formula.capital.reading import Reading

CHARGES = {
    "R0 affiliates": at.R0,
    "R1 fixed income": at.R1,
    "R2 equities": at.R2,
    "R3 credit": at.R3,
    "R4 reserves": at.R4,
    "R5 premium": at.R5,
    "Rcat": at.RCAT,
}


@dataclass(frozen=True)
class Tile:
    label: str
    text: str
    url: str
    hint: str


def tiles_of(viewing: Viewing) -> list[Tile]:
    result = viewing.snapshot.result

    def tile(label: str, address: str, hint: str) -> Tile:
        return Tile(label, text(address), viewing.url("filings:cell", address), hint)

    def text(address: str) -> str:
        if (amount := result.amount(address)) is not None:
            return f"{'-' if amount < 0 else ''}${abs(amount):,}"
        return result.shown(address) or "unknown"

    tiles = [
        tile("Authorized control level", at.ACL, f"Adjusted capital: {text(at.ADJUSTED_CAPITAL)}"),
        tile("RBC ratio", at.RATIO, "Adjusted capital over ACL"),
        tile("Action level", at.LEVEL, f"Trend test: {result.shown(at.TREND_TEST).lower()}"),
        tile("Room to the next level", at.ROOM, f"Next: {result.shown(at.NEXT_LEVEL).lower()}"),
    ]
    if at.RATIO_INFORMATIONAL in result.values:
        perils = " and ".join(peril.name for peril in result.blank.edition.informational)
        tiles.append(tile("With informational perils", at.RATIO_INFORMATIONAL, f"Adds {perils}"))
    return tiles


def charges_figure(result: Result) -> Figure | None:
    """None until every charge is known."""
    amounts = [amount for amount in map(result.amount, CHARGES.values()) if amount is not None]
    if len(amounts) < len(CHARGES):
        return None
    title = "The risk charges"
    rows = [(label, result.shown(address)) for label, address in CHARGES.items()]
    rows.append(("RBC after covariance", result.shown(at.COVARIANCE)))
    svg = bar_chart(title, dict(zip(CHARGES, amounts, strict=True)))
    note = "R1 to Rcat combine as the root of their squares, so the largest counts for the most."
    return Figure(title, svg, ("Charge", "Amount"), rows, note)


@dataclass(frozen=True)
class FactorsUsed:
    name: str
    source: str
    cautions: list[str]


def factors_used(snapshot: Snapshot) -> FactorsUsed | None:
    """The set that the filing names, and whether the factors on its lines really are that set's."""
    values = snapshot.result.values
    name, source = (str(values.get(address) or "") for address in (at.SET_NAME, at.SET_SOURCE))
    reserves, premiums = map(Reading(values).lines_in_use, at.RISKS)
    if not (name or reserves or premiums):
        return None
    cautions = []
    if public := public_set_named(name):
        expected = factor_cells(public)
        cautions = public.cautions((x.code for x in reserves), (x.code for x in premiums))
    else:
        origins = snapshot.origins.items()
        expected = {cell: each.value for cell, each in origins if each.source.kind == FACTORS}
        if name:
            cautions = ["This is not one of the site's published sets."]
    changed = dict.fromkeys(
        line.code
        for line in (*reserves, *premiums)
        for address in (line.factor, line.investment)
        if address in expected and values.get(address) != expected[address]
    )
    if changed:
        cautions.insert(0, f"The filing's factors differ from the set's for {', '.join(changed)}.")
    return FactorsUsed(name, source, cautions)

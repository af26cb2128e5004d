"""Invented worksheets and a factor set, for the demo."""

from dataclasses import replace
from decimal import Decimal

from companies.models import User
from filings.capital.factor_sets import load_set
from filings.capital.models import StoredFactorSet
from filings.capital.worksheets import use_factor_set
from filings.drafts import draft_snapshot
from filings.editing import save_cells
from filings.models import Filing
from rbccalc.capital import bundled_set
from rbccalc.formula.capital import cells as at
from rbccalc.formula.layout import Value

SMALLEST_SCALE = 2_000_000
# In hundredths of the company's Rcat.
CHARGES = {at.R0: 4, at.R1: 14, at.R2: 55, at.R3: 9}
TOTALS = {at.R4_TYPED: 75, at.R5_TYPED: 90}
RESERVES = {"HF": 130, "PPA": 210, "CMP": 150, "OL": 60, "APD": 15}
PREMIUMS = {"HF": 360, "PPA": 220, "CMP": 140, "OL": 35, "APD": 130}
GROSS_PREMIUMS = (760, 850, 960, 1080)


def add_sample_worksheet(
    filing: Filing,
    actor: User,
    *,
    ratio: str = "4.5",
    by_line: bool = True,
) -> None:
    """Complete the worksheet of an open filing whose Rcat is known, at about this RBC ratio."""
    scale = max(draft_snapshot(filing).result.rcat or 0, SMALLEST_SCALE)
    shares = dict(CHARGES)
    cells: dict[str, Value] = {at.COMBINED_RATIO: "0.985"}
    if by_line:
        use_factor_set(filing, actor, "in-force-2016")
        for risk, mix in ((at.RESERVE, RESERVES), (at.PREMIUM, PREMIUMS)):
            shares |= {line.amount: mix[line.code] for line in risk.lines if line.code in mix}
        shares |= zip(at.GROSS_PREMIUMS, GROSS_PREMIUMS, strict=True)
        homeowners = at.RESERVE.lines[0]
        cells |= {at.PREMIUM.extra: "0.27", homeowners.company: "1.04", homeowners.industry: "0.99"}
    else:
        shares |= TOTALS
    cells |= {address: round(scale * share // 100, -3) for address, share in shares.items()}
    save_cells(filing, actor, cells)
    if acl := draft_snapshot(filing).result.amount(at.ACL):
        save_cells(filing, actor, {at.ADJUSTED_CAPITAL: round(int(acl * Decimal(ratio)), -3)})


def load_sample_set(administrator: User) -> StoredFactorSet:
    base = bundled_set("scenario-2")
    lower = {
        code: replace(line, premium=line.premium - Decimal("0.03"))
        for code, line in base.lines.items()
        if code in ("HF", "CMP", "SP")
    }
    invented = replace(
        base,
        name="Demo set without catastrophes",
        source="Invented for the demo",
        notes="Scenario 2 with three property premium factors lowered by 0.03. Not for real use.",
        lines={**base.lines, **lower},
        includes_catastrophes=False,
    )
    return load_set(administrator, invented)

"""Capital worksheets small enough to check by hand."""

from tests.support.cells import no_exposure_cells

# With no catastrophe exposure: C = 1 + √(3² + 4²) = 6 million, and ACL = 6 × 1.03 / 2.
TYPED = {
    "CAPITAL.1.1": "1m",
    "CAPITAL.2.1": "3m",
    "CAPITAL.3.1": 0,
    "CAPITAL.4.1": 0,
    "CAPITAL.5.1": "4m",
    "CAPITAL.6.1": 0,
    "CAPITAL.8.1": "12,360,000",
}
TYPED_ACL = 3_090_000


def typed_worksheet(year=2026, **changes):
    """`changes` are by line of the CAPITAL page, as in `line8="5m"`. None leaves it blank."""
    lines = {f"CAPITAL.{name.removeprefix('line')}.1": value for name, value in changes.items()}
    return no_exposure_cells(year) | TYPED | lines

"""What a filing file holds, whichever format it came in."""

from dataclasses import dataclass, field

from rbccalc.formula.blank import blank_for
from rbccalc.formula.computing import compute_parsed
from rbccalc.formula.layout import Value
from rbccalc.formula.result import Result
from rbccalc.formula.wording import show

FORMAT = 1
# The page under which CSV files and workbooks give the year and the company.
HEADING_PAGE = "FILING"


@dataclass(frozen=True)
class FilingDocument:
    year: int
    # Either is "" if the file leaves it out.
    code: str
    name: str
    # Entered cells in their normal form.
    cells: dict[str, Value]
    # Entered cells that the file names and leaves empty. An import clears these.
    emptied: frozenset[str] = frozenset()
    # The file's own figures for computed cells, which are compared and never used.
    stated: dict[str, Value] = field(default_factory=dict)
    # What the file holds that was not read, in words.
    skipped: tuple[str, ...] = ()

    @property
    def company(self) -> str:
        """As much of the name and code as the file gives."""
        return f"{self.name} ({self.code})" if self.name and self.code else self.name or self.code

    def compute(self) -> Result:
        return compute_parsed(self.year, self.cells)

    def notes(self, result: Result) -> list[str]:
        """What was not read, and each computed figure of the file that differs from `result`."""
        notes = list(self.skipped)
        for address, value in self.stated.items():
            theirs, ours = show(blank_for(self.year).cells[address], value), result.shown(address)
            if theirs != ours:
                notes.append(
                    f"{address} is computed. The file gives {theirs}, which is ignored; "
                    f"the result is {ours}."
                )
        return notes

    def in_order(self) -> dict[str, Value]:
        return {at: self.cells[at] for at in blank_for(self.year).cells if at in self.cells}

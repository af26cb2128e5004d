"""How other apps add to the packet. Each registers in its AppConfig.ready()."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from django.utils.safestring import SafeString

from core.charts import Figure
from filings.snapshot import Snapshot


@dataclass(frozen=True)
class Table:
    """Cells are text already formatted. `numeric` holds the indexes of right-aligned columns."""

    title: str
    headers: Sequence[str]
    rows: Sequence[Sequence[str]]
    numeric: Sequence[int] = ()
    note: str = ""

    def aligned_headers(self) -> list[tuple[str, bool]]:
        return self._aligned(self.headers)

    def aligned_rows(self) -> list[list[tuple[str, bool]]]:
        return [self._aligned(row) for row in self.rows]

    def _aligned(self, row: Sequence[str]) -> list[tuple[str, bool]]:
        return [(text, index in self.numeric) for index, text in enumerate(row)]


@dataclass(frozen=True)
class Drawing:
    """A chart with no table. They print two abreast."""

    title: str
    svg: SafeString
    note: str = ""


# A str is a paragraph of plain text.
Block = str | Table | Figure | Drawing


@dataclass(frozen=True)
class Addition:
    """A supplementary section. It follows the page `after` if that prints, or else the last."""

    title: str
    blocks: Sequence[Block]
    after: str = ""


# Each reads only the snapshot, so that a version's packet shows nothing that came later.
additions: list[Callable[[Snapshot], Iterable[Addition]]] = []

"""Collecting everything that is wrong with a file, each with its row and column."""

from rbccalc.errors import InputError

MOST_LISTED = 100
EMPTY_CELL = "The cell is empty. Fill it in or remove the row."


class Problems:
    """The first hundred problems in full, and a count of the rest."""

    def __init__(self, place: str) -> None:
        self.place = place
        self._listed: list[tuple[int, str]] = []
        self._unlisted = 0

    def add(self, row: int, column: str | None, cause: str) -> None:
        where = f"{self.place}, row {row}" + (f", column {column}" if column else "")
        self._listed.append((row, f"{where}: {cause}"))
        if len(self._listed) > 10 * MOST_LISTED:
            self._keep_earliest()

    def add_unlisted(self, count: int) -> None:
        self._unlisted += count

    def messages(self) -> list[str]:
        self._keep_earliest()
        more = [f"{self.place} has {self._unlisted:,} more problems."] if self._unlisted else []
        return [message for _, message in self._listed] + more

    def raise_any(self) -> None:
        if messages := self.messages():
            raise InputError(messages)

    def _keep_earliest(self) -> None:
        self._listed.sort(key=lambda problem: problem[0])
        self._unlisted += len(self._listed[MOST_LISTED:])
        del self._listed[MOST_LISTED:]

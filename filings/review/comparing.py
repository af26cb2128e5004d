"""Two sides of a filing set against each other: last year, its versions, or its draft."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from core.charts import Figure
from filings import rights
from filings.drafts import draft_snapshot
from filings.models import Version
from filings.review.models import Digest, Standing
from filings.review.statewide import Filed, charges_by_year
from filings.snapshot import Snapshot
from filings.viewing import Viewing
from rbccalc.formula import Finding
from rbccalc.formula.layout import Page
from rbccalc.formula.movement import CellPair, Movement, movement, paired_pages

LAST_YEAR, DRAFT = "last-year", "draft"


@dataclass(frozen=True)
class Side:
    key: str
    label: str
    viewing: Viewing
    # None for the draft.
    version_id: int | None

    @cached_property
    def snapshot(self) -> Snapshot:
        if self.version_id is None:
            return draft_snapshot(self.viewing.filing)
        return Version.objects.get(pk=self.version_id).snapshot


class Answer(NamedTuple):
    finding: Finding
    text: str
    # What the same query was answered in the other version, where that differs.
    before: str


def sides_of(viewing: Viewing) -> dict[str, Side]:
    """All that this person may compare, oldest first."""
    filing, sides = viewing.filing, []
    if earlier := viewing.last_year():
        label = f"{filing.year - 1}, version {earlier.number}"
        sides.append(Side(LAST_YEAR, label, viewing, earlier.pk))
    sides += [
        Side(str(number), f"{filing.year}, version {number}", viewing, pk)
        for pk, number in filing.versions.values_list("pk", "number")
    ]
    if filing.is_open and viewing.is_staff:
        sides.append(Side(DRAFT, f"{filing.year}, draft", viewing, None))
    return {side.key: side for side in sides}


def key_in_view(viewing: Viewing) -> str:
    return str(viewing.version.number) if viewing.version else DRAFT


def key_before(sides: dict[str, Side], key: str) -> str | None:
    """The version before, since a resubmission is read for what changed; or else last year."""
    keys = list(sides)
    return keys[keys.index(key) - 1] if keys.index(key) else None


@dataclass(frozen=True)
class Comparison:
    old: Side
    new: Side

    @property
    def across_years(self) -> bool:
        return self.old.snapshot.year != self.new.snapshot.year

    @cached_property
    def movement(self) -> Movement:
        return movement(self.old.snapshot.result, self.new.snapshot.result)

    def pages(self, *, unchanged: bool) -> list[tuple[Page, list[CellPair]]]:
        return [
            (page, shown)
            for page, pairs in paired_pages(self.old.snapshot.result, self.new.snapshot.result)
            if (shown := [pair for pair in pairs if unchanged or pair.changed])
        ]

    @cached_property
    def attachments(self) -> list[str]:
        """A sentence for each file that is on one side only. A changed file is on both lists."""
        old, new = (
            {(each["address"], each["sha256"]): each["name"] for each in side.snapshot.attachments}
            for side in (self.old, self.new)
        )
        return [
            f"{verb} {name} at {key[0]}"
            for verb, files, others in (("Removed", old, new), ("Added", new, old))
            for key, name in files.items()
            if key not in others
        ]


def answers_of(new: Side, old: Side | None) -> list[Answer]:
    earlier = old.snapshot.answers if old and old.snapshot.year == new.snapshot.year else {}
    answers = []
    for finding, text in new.snapshot.answered:
        before = earlier.get(finding.key, "")
        answers.append(Answer(finding, text, "" if before == text else before))
    return answers


def years_figure(viewing: Viewing) -> Figure | None:
    """The company's submitted years that this person may see, once there are two."""
    visible = rights.visible_filings(viewing.user).filter(company_id=viewing.filing.company_id)
    digests = Digest.objects.filter(filing__in=visible).exclude(standing=Standing.WITHDRAWN)
    filed = [Filed(*row) for row in digests.values_list("filing__year", "rcat", "perils")]
    return charges_by_year("Charges by year, as last submitted", filed) if len(filed) > 1 else None

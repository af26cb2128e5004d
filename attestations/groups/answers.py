"""A member publishes its PR027INTA, and each fellow member chooses whether to copy it.

Nobody writes to another company's draft, and a publisher is never told who adopted its answer.
"""

from typing import Any

from django.db.models import F, QuerySet
from django.urls import reverse
from django.utils import timezone

from attestations.attachments.storage import add_file, attachments_of, remove_file
from attestations.models import Adoption, Attachment, GroupAnswer
from attestations.uploads import Listed
from companies.models import User
from core.errors import Refused
from core.events import Event, record
from core.files import StoredFile
from core.mail import notify
from filings.drafts import draft_snapshot
from filings.editing import editing, locked, log_change, save_cells, write_cells
from filings.models import Filing
from filings.origins import Source, origins_from_json
from filings.rights import require_staff
from rbccalc.errors import InputError
from rbccalc.formula.blank import blank_for
from rbccalc.formula.layout import Cell, Value
from rbccalc.formula.pages.support import NO_REINSURANCE

PAGE = "PR027INTA"
NARRATIVE = f"{PAGE}.1"
SOURCE_KIND = "group"
PUBLISHED = "group_answer_published"
UNPUBLISHED = "group_answer_withdrawn"
ADOPTED = "group_answer_adopted"
RELEASED = "group_answer_released"
SENTENCES = {
    PUBLISHED: "Published PR027INTA as {name}",
    UNPUBLISHED: "Withdrew {name}",
    ADOPTED: "Adopted {name}",
    RELEASED: "Stopped following {name}",
}


def answer_cells(year: int) -> list[Cell]:
    """The page's lines, then the no-reinsurance mark that stands in for line 3."""
    blank = blank_for(year)
    return [*blank.pages[PAGE].cells, blank.cells[NO_REINSURANCE]]


def on_offer(filing: Filing) -> QuerySet[GroupAnswer]:
    """The current answers of the company's group, from companies that are still in it."""
    answers = GroupAnswer.objects.filter(is_current=True, company__group=F("group"))
    return answers.filter(group=filing.company.group_id or 0, year=filing.year).select_related(
        "company", "group"
    )


def published_by(filing: Filing) -> GroupAnswer | None:
    own = GroupAnswer.objects.filter(company=filing.company_id, year=filing.year)
    return own.filter(is_current=True).first()


def adopted_by(filing: Filing) -> GroupAnswer | None:
    return GroupAnswer.objects.filter(adoptions__filing=filing).first()


def own_answer(filing: Filing) -> tuple[dict[str, Value | None], list[Listed]]:
    cells = {cell.address: filing.cells.get(cell.address) for cell in answer_cells(filing.year)}
    return cells, [each for each in attachments_of(filing) if each["address"] == NARRATIVE]


def matches(filing: Filing, answer: GroupAnswer) -> bool:
    return own_answer(filing) == (answer.cells, answer.attachments)


def publish(filing: Filing, actor: User, *, revision: int) -> GroupAnswer:
    """Offer the page, as it stood at `revision`, to the people of every company in the group."""
    require_staff(actor, filing)
    group = filing.company.group
    if group is None or PAGE not in blank_for(filing.year).pages:
        raise Refused("Only a member of a group can publish this page, and only from 2024.")
    with locked(filing):
        if revision != filing.revision:
            raise Refused("The filing has changed since you looked. Read the answer again.")
        gaps = any(each.id == "program-incomplete" for each in draft_snapshot(filing).findings)
        if gaps or NARRATIVE not in filing.cells:
            raise InputError(f"Finish {PAGE} before you publish it.")
        earlier = published_by(filing)
        if earlier and earlier.group == group and matches(filing, earlier):
            return earlier
        if earlier:
            _retire(earlier)
        cells, attachments = own_answer(filing)
        issues = GroupAnswer.objects.filter(company=filing.company, year=filing.year)
        answer = issues.create(
            group=group,
            company=filing.company,
            year=filing.year,
            number=issues.count() + 1,
            cells=cells,
            attachments=attachments,
            published_at=timezone.now(),
        )
        record(filing.chain, PUBLISHED, actor, **_named(answer))
        if filing.is_open:
            _follow(filing, actor, answer, revision)
    return answer


def unpublish(filing: Filing, actor: User) -> None:
    require_staff(actor, filing)
    with locked(filing):
        if answer := published_by(filing):
            _retire(answer)
            record(filing.chain, UNPUBLISHED, actor, **_named(answer))
            if filing.is_open and adopted_by(filing) == answer:
                release(filing, actor)


def adopt(filing: Filing, actor: User, answer_id: int, *, revision: int) -> None:
    """Copy an answer and its files over the page, unless the page changed after `revision`."""
    with editing(filing, actor):
        answer = on_offer(filing).filter(pk=answer_id).first()
        if answer is None:
            raise Refused("That answer is no longer on offer. Nothing was changed.")
        _follow(filing, actor, answer, revision)
        wanted = [each["file"] for each in answer.attachments]
        brought = Attachment.objects.filter(filing=filing, from_group=True)
        for row in brought.exclude(file__in=wanted):
            remove_file(filing, actor, row)
        for file_id in wanted:
            add_file(filing, actor, NARRATIVE, StoredFile.objects.get(pk=file_id), from_group=True)


def release(filing: Filing, actor: User) -> None:
    """Keep the words and the files, as the company's own."""
    with editing(filing, actor):
        if answer := adopted_by(filing):
            origins = origins_from_json(filing.origins)
            ours = [at for at, origin in origins.items() if origin.source.kind == SOURCE_KIND]
            write_cells(filing, actor, {}, origins=dict.fromkeys(ours))
            Adoption.objects.filter(filing=filing).delete()
            Attachment.objects.filter(filing=filing).update(from_group=False)
            log_change(filing, actor, RELEASED, **_named(answer))


def sentence(event: Event) -> str:
    return SENTENCES[event.kind].format(name=event.data["name"])


def _follow(filing: Filing, actor: User, answer: GroupAnswer, revision: int) -> None:
    details = (
        ("Published for the group by", f"{answer.company} ({answer.company.code})"),
        ("Published on", timezone.localdate(answer.published_at).isoformat()),
        ("SHA-256 of the answer", answer.sha256),
    )
    source = Source(SOURCE_KIND, str(answer), details, lasting=True)
    save_cells(filing, actor, answer.cells, since_revision=revision, source=source)
    Adoption.objects.update_or_create(filing=filing, defaults={"answer": answer})
    log_change(filing, actor, ADOPTED, **_named(answer))


def _retire(answer: GroupAnswer) -> None:
    answer.is_current = False
    answer.save(update_fields=["is_current"])
    followers = Adoption.objects.filter(
        answer__company=answer.company_id,
        answer__year=answer.year,
        filing__company__group=answer.group_id,
    ).exclude(filing__company=answer.company_id)
    for filing in (adoption.filing for adoption in followers):
        notify(
            filing.company.people(),
            f"The group's reinsurance answer has changed: {filing}",
            f"The group answer that {filing.company} adopted for {filing.year} has been replaced "
            "or withdrawn. Your filing is as you left it. Sign in to compare the two.",
            reverse("attestations:group_answer", args=[filing.pk]),
        )


def _named(answer: GroupAnswer) -> dict[str, Any]:
    return {"answer": answer.pk, "name": str(answer), "sha256": answer.sha256}

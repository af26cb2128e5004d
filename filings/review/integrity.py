"""For `rbcweb verify`: what review stores beside a filing, against the hashed record."""

from collections.abc import Iterator

from core.events import Event
from filings.models import Filing
from filings.review.assigning import SHARED, UNSHARED
from filings.review.comments import COMMENTED, notes_chain
from filings.review.digests import digest_of, standing_after
from filings.review.models import Comment, Digest

ON_THE_DESK = (
    *("standing", "number", "rcat", "rbc_ratio", "rbc_ratio_text", "action_level", "queries"),
    *("exemptions", "exempt_perils", "charged_perils", "own_model", "perils"),
)


def altered_parts(filing: Filing) -> Iterator[str]:
    if not _digest_holds(filing):
        yield "desk entry"
    if not _comments_hold(filing):
        yield "comment list"
    if not _sharing_holds(filing):
        yield "sharing"


def _digest_holds(filing: Filing) -> bool:
    stored = Digest.objects.filter(filing=filing).values_list(*ON_THE_DESK).first()
    if filing.latest_version is None:
        return stored is None
    digest, last_step = digest_of(filing.latest_version), filing.latest_version.decisions()[-1]
    digest.standing = standing_after(filing, last_step)
    return stored == tuple(getattr(digest, field) for field in ON_THE_DESK)


def _comments_hold(filing: Filing) -> bool:
    events = Event.objects.filter(chain__in=(filing.chain, notes_chain(filing)), kind=COMMENTED)
    recorded = [
        (each.data["thread"], each.chain == filing.chain, each.actor_id, each.data["text"])
        for each in events
    ]
    stored = Comment.objects.filter(thread__filing=filing).values_list(
        "thread_id", "thread__shared", "author_id", "text"
    )
    return sorted(recorded) == sorted(stored)


def _sharing_holds(filing: Filing) -> bool:
    steps = filing.events().filter(kind__in=(SHARED, UNSHARED))
    latest = {step.data["code"]: step.kind for step in steps}
    recorded = {code for code, kind in latest.items() if kind == SHARED}
    return recorded == set(filing.shared_with.values_list("code", flat=True))

"""Who is told of each step. A message carries a link, and never a figure or a comment's text."""

from django.urls import reverse

from companies.models import User
from core.events import Event
from core.mail import notify
from filings.models import Action, Filing, Status
from filings.review.assigning import assignee
from filings.review.models import Thread

# The subject's first words, what the company is told, and what its reviewers are told.
NOTICES: dict[str, tuple[str, str, str]] = {
    Action.SUBMITTED: (
        "Submitted",
        "has been submitted. Its receipt is on the site",
        "has been submitted and is waiting for review",
    ),
    Action.WITHDRAWN: ("Withdrawn", "has been withdrawn", "has been withdrawn by the company"),
    Action.RETURNED: (
        "Returned for correction",
        "has been returned. Sign in to read what to correct",
        "",
    ),
    Action.REFILING_REQUIRED: (
        "Refiling required",
        "must be filed again. Sign in to read why",
        "",
    ),
    Action.SIGNED_OFF: ("Signed off", "has been signed off", ""),
    Action.AMENDED: ("Being amended", "", "has been reopened by the company for amendment"),
}


def tell_of_action(filing: Filing, event: Event) -> None:
    if event.kind not in NOTICES:
        return
    heading, to_company, to_reviewers = NOTICES[event.kind]
    subject, link = f"{heading}: {filing}", filing.get_absolute_url()
    if filing.status == Status.RETURNED and filing.threads.filter(shared=True, resolved_at=None):
        link = reverse("review:comments", args=[filing.pk])
    if to_company:
        notify(filing.company.people(), subject, f"{_name(filing)} {to_company}.", link)
    if to_reviewers:
        notify(_reviewers(filing), subject, f"{_name(filing)} {to_reviewers}.", link)


def tell_of_comment(thread: Thread, author: User) -> None:
    filing = thread.filing
    company = set(filing.company.people())
    in_thread = filing.receiving_state.reviewers().filter(pk__in=thread.comments.values("author"))
    readers = {*_reviewers(filing), *in_thread}
    notify(
        (readers | company if thread.shared else readers - company) - {author},
        f"{'New comment' if thread.shared else 'New note for reviewers'}: {filing}",
        f"{_name(filing)} has a new comment from {author}. Sign in to read it.",
        thread.get_absolute_url(),
    )


def _reviewers(filing: Filing) -> list[User]:
    """The reviewer who has it or, until someone does, all of the state's."""
    reviewer = assignee(filing)
    return [reviewer] if reviewer else list(filing.receiving_state.reviewers())


def _name(filing: Filing) -> str:
    return f"The {filing.year} catastrophe filing of {filing.company}"

"""Example comments and assignments for the demo. Every word is invented."""

from collections.abc import Sequence

from companies.models import Company, User
from filings.models import Filing
from filings.review.assigning import assign
from filings.review.comments import open_thread, reply, set_resolved


def add_settled_comments(filing: Filing, reviewer: User, preparer: User) -> None:
    """For a submitted filing about to be signed off: a question answered, and a reviewers' note."""
    question = "Does the ceded amount allow for the top layer being only partly placed?"
    thread = open_thread(filing, reviewer, question, on="PR027B.2.3", shared=True)
    reply(thread, preparer, "Yes. The unplaced share is counted in the net loss.")
    set_resolved(thread, reviewer, True)
    note = "Ask about coastal growth at the next examination."
    open_thread(filing, reviewer, note, on="PR027B", shared=False)


def add_open_comments(filing: Filing, reviewer: User) -> None:
    """For a submitted filing about to be returned."""
    for on, shared, text in (
        ("PR027A.2.2", True, "Please check this net loss against the model's output."),
        ("PR002", True, "Name the version of the model, and the date of the exposure data."),
        ("", False, "Compare with the reinsurance program before signing off."),
    ):
        open_thread(filing, reviewer, text, on=on, shared=shared)


def assign_half(companies: Sequence[Company], year: int, reviewer: User) -> None:
    """Every other one of a state's companies, so that the desk shows both kinds."""
    assign(reviewer, companies[0].state, year, [each.pk for each in companies[::2]], reviewer)

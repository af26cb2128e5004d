import pytest

from filings import lifecycle
from filings.review.assigning import share, stop_sharing
from filings.review.models import Comment, Digest, Thread
from filings.review.samples import add_settled_comments
from filings.verification import verify_site


@pytest.mark.parametrize(
    ("part", "alter"),
    [
        ("desk entry", lambda filing, state: Digest.objects.update(rcat=1)),
        ("desk entry", lambda filing, state: Digest.objects.update(standing="waiting")),
        ("comment list", lambda filing, state: Comment.objects.update(text="Other words.")),
        ("comment list", lambda filing, state: Thread.objects.update(shared=True)),
        ("sharing", lambda filing, state: filing.shared_with.add(state)),
    ],
)
def test_verify_names_what_was_altered_by_hand(people, filing, part, alter):
    add_settled_comments(filing, people.reviewer, people.preparer)
    share(filing, people.reviewer, people.other_state)
    stop_sharing(filing, people.reviewer, people.other_state)
    lifecycle.sign_off(filing, people.reviewer, version=1)
    assert verify_site().problems == []
    alter(filing, people.other_state)
    assert verify_site().problems == [
        f"The {part} of filing {filing.pk} (99901, 2026) differs from the record."
    ]

import pytest
from django.core.exceptions import PermissionDenied
from django.urls import reverse

from companies.models import CompanyRole
from core.errors import Refused
from core.events import Event
from filings import lifecycle
from filings.editing import save_cells
from filings.review.comments import open_thread, reply, set_resolved, threads_for
from filings.review.models import Comment
from filings.review.panels import comment_marks, open_at_comments
from filings.viewing import view_filing
from rbccalc.formula.blank import blank_for
from tests.support.cells import no_exposure_cells
from tests.support.filings import make_draft, make_submitted, submit_draft
from tests.support.pdfs import needs_pango, pdf_text, read_pdf
from tests.support.people import make_person

SECRET = "Zanzibar"
CELL = "PR027A.2.2"


def url(name, filing, *args):
    return reverse(name, args=[filing.pk, *args])


@pytest.fixture
def insider(people):
    """A reviewer who also prepares the company's filing."""
    person = make_person("insider", state=people.state)
    CompanyRole.objects.create(user=person, company=people.company, role="preparer")
    return person


def test_a_reviewers_note_leaves_no_trace_for_the_company(
    people, filing, insider, client_for, mailoutbox
):
    colleague, events = make_person("colleague", state=people.state), filing.events().count()
    mailoutbox.clear()
    note = open_thread(filing, people.reviewer, f"{SECRET} one", on=CELL, shared=False)
    reply(note, colleague, f"{SECRET} two")
    assert [each.to[0] for each in mailoutbox] == [colleague.email, people.reviewer.email]
    assert filing.events().count() == events
    assert Event.objects.filter(chain=f"notes:{filing.pk}").count() == 2
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="Look again.")
    assert SECRET not in str(submit_draft(filing, people.signer).content)
    assert not any(SECRET in each.body + each.subject for each in mailoutbox)
    showing = [
        url("review:comments", filing),
        url("filings:page", filing, "PR027A"),
        url("filings:cell", filing, CELL),
    ]
    others = [url(name, filing) for name in ("filings:overview", "filings:history")]
    for path in showing:
        assert f"{SECRET} two" in client_for(people.reviewer).get(path).text
    for person in (people.signer, insider):
        client = client_for(person)
        for path in showing + others:
            page = client.get(path)
            assert page.status_code == 200
            assert SECRET not in page.text and "Comments (" not in page.text
        answer = client.post(url("review:answer_thread", filing, note.pk), {"text": "Hello."})
        assert answer.status_code == 404
        assert not comment_marks(view_filing(person, filing.pk), blank_for(2026).pages["PR027A"])
    for path in ("/desk/?year=2026", "/desk/export.csv?year=2026"):
        desk = client_for(insider).get(path).getvalue().decode()
        assert SECRET not in desk and "1 unresolved" not in desk


def test_only_reviewers_keep_notes_and_only_the_two_parties_comment(people, filing, insider):
    for person, shared in ((people.signer, False), (insider, False), (people.other_reviewer, True)):
        with pytest.raises(PermissionDenied):
            open_thread(filing, person, "Hello.", shared=shared)
    note = open_thread(filing, people.reviewer, SECRET, shared=False)
    with pytest.raises(PermissionDenied):
        set_resolved(note, people.signer, True)


def test_a_draft_never_submitted_takes_no_comments(people):
    with pytest.raises(Refused, match="once the filing has been submitted"):
        open_thread(make_draft(people.company, people.signer), people.signer, "Hi.", shared=True)


def test_a_returned_filing_opens_at_its_comments_until_each_is_resolved(people, filing):
    def opening(person=people.preparer):
        return open_at_comments(view_filing(person, filing.pk))

    threads = [open_thread(filing, people.reviewer, text, on=CELL, shared=True) for text in "AB"]
    assert opening() is None
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="See comments.")
    assert opening(people.reviewer) is None
    page, viewing = blank_for(2026).pages["PR027A"], view_filing(people.preparer, filing.pk)
    for thread, mark in zip(threads, ("2 comments", "Comment"), strict=True):
        assert opening() == url("review:comments", filing)
        assert comment_marks(viewing, page) == {CELL: mark}
        set_resolved(thread, people.preparer, True)
    assert (opening(), comment_marks(viewing, page)) == (None, {})
    reply(threads[0], people.reviewer, "Not yet.")
    assert comment_marks(viewing, page) == {CELL: "Comment"}


def test_a_thread_shows_the_drafts_figure_to_the_company_alone(people, filing, client_for):
    open_thread(filing, people.reviewer, "Too low?", on=CELL, shared=True)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="See comments.")
    save_cells(filing, people.preparer, {CELL: 31_415_926})
    ours, theirs = (
        client_for(person).get(url("review:comments", filing)).text
        for person in (people.preparer, people.reviewer)
    )
    assert "30,000,000 in version 1, and <strong>31,415,926</strong> in the draft" in ours
    assert "30,000,000 in version 1." in theirs and "31,415,926" not in theirs


def test_a_double_click_posts_once(people, filing):
    for _ in range(2):
        thread = open_thread(filing, people.reviewer, "Why?", shared=True)
    for _ in range(2):
        reply(thread, people.signer, "Because.")
    assert [each.text for each in Comment.objects.all()] == ["Why?", "Because."]


def test_resolving_keeps_the_reply_typed_with_it(people, filing, client_for):
    thread = open_thread(filing, people.reviewer, "Why?", shared=True)
    form = {"text": "<b>Fixed.</b>", "step": "resolve", "back": "//elsewhere.example/"}
    client = client_for(people.preparer)
    answer = client.post(url("review:answer_thread", filing, thread.pk), form)
    assert answer.url == thread.get_absolute_url()
    assert threads_for(people.reviewer, filing).get().resolved_by == people.preparer
    assert "&lt;b&gt;Fixed.&lt;/b&gt;" in client.get(answer.url).text


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"to": ""}, "Choose who may read"),
        ({"on": "PR027A.99.1"}, "has no cell PR027A.99.1"),
        ({"text": "My words" + "x" * 5000}, "the limit is 5,000"),
        ({"text": "My words\x00"}, "cannot be printed"),
    ],
)
def test_a_refused_comment_is_shown_back(people, filing, client_for, change, message):
    form = {"text": "My words", "to": "company", "on": CELL} | change
    answer = client_for(people.reviewer).post(url("review:open_thread", filing), form)
    assert answer.status_code == 422
    assert message in answer.text and "My words" in answer.text
    assert not Comment.objects.exists()


@needs_pango
def test_a_reviewers_note_is_in_no_export_or_packet(people, client_for):
    filing = make_submitted(people.company, people.signer, cells=no_exposure_cells())
    open_thread(filing, people.reviewer, SECRET, on="PR027", shared=False)
    lifecycle.sign_off(filing, people.reviewer, version=1, comment="All in order.")
    client = client_for(people.reviewer)
    for suffix in ("json", "csv"):
        export = client.get(url("transfer:export", filing, suffix)).getvalue().decode()
        assert "99901" in export and SECRET not in export
    client.post(url("packet:page", filing))
    packet = client.get(url("packet:download", filing)).getvalue()
    assert "All in order." in pdf_text(packet) and SECRET not in pdf_text(packet)
    assert SECRET not in str(dict(read_pdf(packet).attachments))


def test_a_cell_shown_on_another_page_is_marked_there(people, filing):
    open_thread(filing, people.reviewer, "Which?", on="SUPPORT.earthquake.models", shared=True)
    marks = comment_marks(view_filing(people.signer, filing.pk), blank_for(2026).pages["PR027A"])
    assert marks == {"SUPPORT.earthquake.models": "Comment"}

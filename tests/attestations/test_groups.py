import pytest
from django.core.exceptions import PermissionDenied
from django.core.files.base import ContentFile
from django.urls import reverse

from attestations.attachments.storage import attach, attachments_of, detach
from attestations.groups import answers
from attestations.models import GroupAnswer
from core.errors import Refused
from filings.editing import Conflict, save_cells
from filings.verification import verify_site
from rbccalc.errors import InputError
from tests.support.attestations import findings_of, form_group
from tests.support.filings import make_draft, submit_draft

LINE_1 = "PR027INTA.1"
CHANGED = [("group-answer-changed:PR027INTA", "query")]


@pytest.fixture
def source(people):
    form_group(people)
    filing = make_draft(people.other_company, people.other_signer)
    save_cells(filing, people.other_signer, {LINE_1: "One tower for the group."})
    attach(filing, people.other_signer, LINE_1, ContentFile(b"tower", "tower.png"))
    attach(filing, people.other_signer, "PR002.2", ContentFile(b"private", "private.txt"))
    return filing


@pytest.fixture
def member(people, source):
    return make_draft(people.company, people.signer)


def publish(people, source, text=None):
    if text:
        save_cells(source, people.other_signer, {LINE_1: text})
    return answers.publish(source, people.other_signer, revision=source.revision)


def adopt(people, member, answer):
    answers.adopt(member, people.preparer, answer.pk, revision=member.revision)


def names(filing):
    return [each["name"] for each in attachments_of(filing)]


def test_one_answer_is_frozen_into_each_members_version(people, source, member):
    adopt(people, member, publish(people, source))
    for filing, signer in ((member, people.signer), (source, people.other_signer)):
        frozen = submit_draft(filing, signer).snapshot
        assert frozen.result.values[LINE_1] == "One tower for the group."
        assert frozen.origins[LINE_1].source.kind == "group"
        assert frozen.attachments[-1]["name"] == "tower.png"
    assert names(member) == ["tower.png"]
    assert verify_site().problems == []
    GroupAnswer.objects.update(cells={})
    assert "group answer" in verify_site().problems[0]


def test_members_see_only_what_was_published(people, source, member, client_for):
    client = client_for(people.preparer)
    url = reverse("attestations:group_answer", args=[member.pk])
    private, tower = (each["file"] for each in attachments_of(source))

    def status(file_id):
        return client.get(reverse("attestations:group_file", args=[member.pk, file_id])).status_code

    assert "Sample Casualty" not in client.get(url).text
    assert status(tower) == 404
    before = member.revision
    answer = publish(people, source)
    save_cells(source, people.other_signer, {LINE_1: "Not for sharing yet."})
    page = client.get(url).text
    assert "One tower for the group." in page and "Not for sharing" not in page
    assert (status(tower), status(private)) == (200, 404)
    member.refresh_from_db()
    assert member.revision == before

    client.post(url, {"step": "adopt", "answer": answer.pk, "revision": before})
    assert names(member) == ["tower.png"]
    theirs = client_for(people.other_signer).get(
        reverse("attestations:group_answer", args=[source.pk])
    )
    assert "Example Mutual" not in theirs.text


def test_a_new_issue_leaves_the_draft_alone_and_says_so(people, source, member, mailoutbox):
    first = publish(people, source)
    attach(member, people.preparer, LINE_1, ContentFile(b"ours", "ours.txt"))
    adopt(people, member, first)
    assert findings_of(member, "group") == []
    detach(source, people.other_signer, LINE_1, first.attachments[0]["file"])
    attach(source, people.other_signer, LINE_1, ContentFile(b"taller", "taller.png"))
    second = publish(people, source, "A taller tower.")

    assert findings_of(member, "group") == CHANGED and findings_of(source, "group") == []
    assert member.cells[LINE_1] == "One tower for the group."
    assert {mail.to[0] for mail in mailoutbox} == {people.preparer.email, people.signer.email}
    with pytest.raises(Refused, match="no longer on offer"):
        adopt(people, member, first)
    adopt(people, member, second)
    assert findings_of(member, "group") == []
    assert (member.cells[LINE_1], names(member)) == ("A taller tower.", ["ours.txt", "taller.png"])


@pytest.mark.parametrize("change", ["withdrawn", "other_company", "company"])
def test_an_answer_out_of_reach_can_be_kept_as_the_members_own(people, source, member, change):
    answer = publish(people, source)
    adopt(people, member, answer)
    if change == "withdrawn":
        answers.unpublish(source, people.other_signer)
    else:
        leaver = getattr(people, change)
        leaver.group = None
        leaver.save()
    assert findings_of(member, "group") == CHANGED
    with pytest.raises(Refused):
        adopt(people, member, answer)
    answers.release(member, people.preparer)
    assert findings_of(member, "group") == []
    frozen = submit_draft(member, people.signer).snapshot
    assert frozen.result.values[LINE_1] == "One tower for the group."
    assert (frozen.origins, names(member)) == ({}, ["tower.png"])


def test_neither_step_acts_on_words_that_the_person_has_not_seen(people, source, member):
    answer, seen = publish(people, source), member.revision
    save_cells(member, people.signer, {LINE_1: "Typed meanwhile."})
    with pytest.raises(Conflict):
        answers.adopt(member, people.preparer, answer.pk, revision=seen)
    with pytest.raises(Refused, match="changed since"):
        answers.publish(member, people.preparer, revision=seen)


def test_rights_and_an_unfinished_answer(people, source, member):
    with pytest.raises(PermissionDenied):
        answers.publish(source, people.signer, revision=source.revision)
    answer = publish(people, source)
    with pytest.raises(PermissionDenied):
        answers.adopt(member, people.other_signer, answer.pk, revision=member.revision)
    with pytest.raises(Refused):
        adopt(people, make_draft(people.company, people.signer, 2025), answer)
    save_cells(source, people.other_signer, {"PR027INTA.3": None})
    with pytest.raises(InputError, match="Finish"):
        publish(people, source)

"""Whatever one side does in private, every page that the other side can reach stays the same."""

import html
import re

import pytest
from django.core.files.base import ContentFile

from attestations.attachments.storage import attach
from filings import lifecycle
from filings.drafts import draft_snapshot
from filings.editing import answer_queries, save_cells
from filings.modelling.samples import sample_tower
from filings.modelling.tower.storage import save_tower
from filings.review.assigning import share
from filings.review.comments import open_thread
from filings.transfer.importing import preview_file
from tests.support.capital import TYPED
from tests.support.filings import make_draft, make_submitted

LINK = re.compile(r'href="(/(?:filings|desk)/[^"#]*)')
CSRF_TOKEN = re.compile(r'name="csrfmiddlewaretoken" value="\w+"')
# Pages and cells are many and alike, and a workbook holds the time at which it was made.
LEFT_OUT = re.compile(r"/pages/(?!(PR027A|PR002|PR027INTA|cells/PR027A\.2\.2)/$).|xlsx|version=")


@pytest.fixture
def returned(people):
    filing = make_submitted(people.company, people.signer)
    open_thread(filing, people.reviewer, "Check this.", on="PR027A.2.2", shared=True)
    lifecycle.return_for_correction(filing, people.reviewer, version=1, comment="See the comment.")
    return filing


def everything_reachable(client, *urls):
    found, waiting = {}, list(urls)
    while waiting:
        if (url := waiting.pop()) not in found and not LEFT_OUT.search(url):
            found[url] = CSRF_TOKEN.sub("", client.get(url).getvalue().decode())
            waiting += map(html.unescape, LINK.findall(found[url]))
    assert len(found) > 10
    return found


def differing(before, after):
    return sorted(url for url in before | after if before.get(url) != after.get(url))


def test_work_on_a_draft_changes_nothing_that_a_reviewer_sees(people, returned, client_for):
    reviewer, preparer = client_for(people.reviewer), people.preparer
    urls = ("/", "/desk/?year=2026", returned.get_absolute_url())
    before = everything_reachable(reviewer, *urls)
    save_cells(returned, preparer, {"PR027A.2.2": 31_415_926} | dict.fromkeys(TYPED, 1))
    queries = [each.key for each in draft_snapshot(returned).findings if each.severity == "query"]
    answer_queries(returned, preparer, {queries[0]: "Not for the state yet."})
    save_tower(returned, preparer, sample_tower())
    attach(returned, preparer, "PR002.4", ContentFile(b"Private", "private.txt"))
    preview_file(returned, preparer, "next.json", b'{"year": 2026, "cells": {"PR027A.2.1": 1}}')
    make_draft(people.company, preparer, 2025)
    assert differing(before, everything_reachable(reviewer, *urls)) == []


@pytest.mark.parametrize("role", ["signer", "other_reviewer"])
def test_a_reviewers_note_changes_nothing_that_others_see(people, returned, client_for, role):
    share(returned, people.reviewer, people.other_state)
    client, urls = client_for(getattr(people, role)), ("/", returned.get_absolute_url())
    before = everything_reachable(client, *urls)
    for place in ("", "PR027A", "PR027A.2.2"):
        open_thread(returned, people.reviewer, "Between ourselves.", on=place, shared=False)
    assert differing(before, everything_reachable(client, *urls)) == []

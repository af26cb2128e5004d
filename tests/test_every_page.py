"""Every sampled page passes axe and fits a phone. SCREENSHOTS=FOLDER also saves pictures."""

import os
import re
from pathlib import Path

import pytest

from tests.support.browser import accessibility_problems
from tests.support.sampling import AREAS, samples_of

# A page is opened as the first of these who may see it, and again as a reviewer if one may.
PREFERRED = ("anonymous", "signer", "preparer", "admin", "other_signer", "other_reviewer")


def viewers(sample):
    first = [role for role in PREFERRED if role in sample.allowed][:1]
    if "reviewer" in sample.allowed and first in ([], ["signer"]) and "admin" not in sample.allowed:
        return [*first, "reviewer"]
    return first or ["reviewer"]


def is_a_page(response):
    return not response.streaming and response.content.lstrip().startswith(b"<!doctype html>")


@pytest.mark.parametrize("area", AREAS)
def test_pages_are_accessible_and_fit_a_phone(area, page_for, people, client_for):
    pages, problems, seen = {}, [], 0
    for sample in samples_of(area, people):
        if sample.post is not None or not sample.allowed:
            continue
        for role in viewers(sample):
            person = getattr(people, role, None)
            if not is_a_page(client_for(person).get(sample.url)):
                continue
            page = pages[role] = pages.get(role) or page_for(person)
            page.goto(sample.url)
            seen += 1
            if folder := os.environ.get("SCREENSHOTS"):
                name = re.sub(r"\W+", "-", f"{area}-{seen:02}-{sample.name}-{role}")
                page.screenshot(path=Path(folder, f"{name}.png"), full_page=True)
            found = accessibility_problems(page)
            if page.locator("h1").count() != 1:
                found.append("Does not have exactly one h1")
            problems += [f"{sample.url} as {role}: {problem}" for problem in found]
    if not seen:
        pytest.skip(f"{area} has no whole pages.")
    assert not problems, "\n".join(problems)

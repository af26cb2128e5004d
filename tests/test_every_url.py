"""Every URL declares who may use it, and answers each role as its samples say."""

import re
from contextlib import contextmanager

import pytest
from django.db import transaction
from django.urls import URLResolver, get_resolver, reverse

from companies.access import rule_of
from tests.support.sampling import AREAS, EVERYONE, samples_of

INLINE_CODE = re.compile(
    rb"<style|<script(?![^>]*\s(?:src=|type=.application/json))"
    rb"|<[^<>]*\s(?:style|on[a-z]+|hx-on[^=]*)=[\"']"
)
OTHER_ORIGIN = re.compile(
    rb"<(?:script|link|img|iframe|form)[^>]*(?:src|href|action)=.(?:https?:)?//"
)


def every_pattern(patterns=None, namespace=""):
    for pattern in get_resolver().url_patterns if patterns is None else patterns:
        if isinstance(pattern, URLResolver):
            inner = f"{namespace}{pattern.namespace}:" if pattern.namespace else namespace
            yield from every_pattern(pattern.url_patterns, inner)
        else:
            yield f"{namespace}{pattern.name or f'(unnamed: {pattern.pattern})'}", pattern.callback


@contextmanager
def rolled_back(*, run_jobs=False):
    block = transaction.atomic()
    block._from_testcase = run_jobs  # see run_commit_hooks_inside_tests
    with block:
        yield
        transaction.set_rollback(True)


def test_every_view_declares_who_may_use_it():
    assert [name for name, view in every_pattern() if rule_of(view) is None] == []


def test_every_url_has_a_sample(people):
    sampled = set()
    for area in AREAS:
        with rolled_back(run_jobs=True):
            sampled |= {sample.name for sample in samples_of(area, fresh(people))}

    # The API takes tokens, not sessions, and its own tests walk it.
    unsampled = [
        name
        for name, view in every_pattern()
        if name not in sampled and rule_of(view) != "by_token"
    ]
    assert unsampled == []


def fresh(people):
    """Without what an earlier area left cached on the objects."""
    rows = {name: type(row).objects.get(pk=row.pk) for name, row in vars(people).items()}
    return type(people)(**rows)


@pytest.mark.parametrize("area", AREAS)
def test_each_role_gets_what_it_should(area, people, client_for, caplog):
    caplog.set_level("ERROR", "django.request")
    samples = samples_of(area, people)
    assert samples
    wrong = []
    for role in sorted(EVERYONE):
        client = client_for(getattr(people, role, None))
        cookies = client.cookies.output(header="", attrs=[], sep=";")
        for sample in samples:
            # Someone shut out is tried with both methods, whichever the sample uses.
            admitted = role in sample.allowed or role in sample.forbidden
            own_method = "get" if sample.post is None else "post"
            for method in [own_method] if admitted else ["get", "post"]:
                client.cookies.load(cookies)
                with rolled_back():
                    response = send(client, method, sample)
                if fault := fault_in(response, role, method, sample):
                    wrong.append(f"{method.upper()} {sample.url} as {role}: {fault}")
    assert not wrong, "\n".join(wrong)


def send(client, method, sample):
    if method == "get":
        return client.get(sample.url)
    for value in (sample.post or {}).values():
        if hasattr(value, "seek"):
            value.seek(0)
    return client.post(sample.url, sample.post or {})


def fault_in(response, role, method, sample):
    status = response.status_code
    to_sign_in = response.get("Location", "").startswith(reverse("account_login") + "?next=")
    if role in sample.allowed:
        right = status == sample.status if sample.status else status < 400 and not to_sign_in
    elif role in sample.forbidden:
        right = status == 403
    elif role == "anonymous":
        right = to_sign_in if method == "get" else status == 401
    else:
        right = status == 404
    if not right:
        return f"answered {status} {response.get('Location', '')}"
    if "no-store" not in response["Cache-Control"]:
        return "may be cached"
    if "default-src 'none'" not in response.get("Content-Security-Policy", ""):
        return "has no content security policy"
    if not response.streaming and response["Content-Type"].startswith("text/html"):
        for forbidden in (INLINE_CODE, OTHER_ORIGIN):
            if found := forbidden.search(response.content):
                return f"breaks the content security policy with {found[0][-120:]}"
    return None

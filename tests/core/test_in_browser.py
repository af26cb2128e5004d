"""site.js, and the pages that a URL sample cannot reach."""

import pytest
from django.contrib.sessions.models import Session
from django.http import HttpResponse
from django.template import RequestContext, Template
from django.urls import path
from playwright.sync_api import expect

from companies.access import signed_in
from companies.models import ApiToken, Company, SiteSettings, User
from core.jobs import Job
from rbcweb import urls
from tests.support.browser import assert_accessible
from tests.support.people import PASSWORD
from tests.support.signin import code_for

PAGE = """{% extends "base.html" %}{% block content %}<h1>{{ job.get_status_display }}</h1>
{% include "core/job.html" %}
<form hx-post="" hx-target="#said">{% csrf_token %}<button>Save</button></form><p id="said"></p>
{% endblock %}"""
PATIENCE = 20_000


@signed_in
def example(request):
    if request.method == "POST":
        return HttpResponse("Saved")
    context = RequestContext(request, {"job": Job.objects.first()})
    return HttpResponse(Template(PAGE).render(context))


urlpatterns = [path("example/", example), *urls.urlpatterns]
pytestmark = pytest.mark.urls(__name__)


def sign_in(page, person):
    page.get_by_label("Email").fill(person.email)
    page.get_by_label("Password").fill(PASSWORD)
    page.get_by_role("button", name="Sign in").click()
    page.get_by_role("button", name="Sign out").wait_for()


def test_a_job_shows_its_progress_and_the_page_reloads_when_it_ends(page_for, people):
    Job.objects.create(title="Making the packet")
    page = page_for(people.signer)
    page.goto("/example/")

    Job.objects.update(status="running", progress=0.4, message="Drawing")
    expect(page.locator(".job")).to_contain_text("40% · Drawing", timeout=PATIENCE)
    expect(page.locator("h1")).to_have_text("Queued")
    assert_accessible(page)
    Job.objects.update(status="done")
    expect(page.locator("h1")).to_have_text("Done", timeout=PATIENCE)


def test_htmx_says_when_a_sign_in_expires_and_goes_on_after_a_new_one(page_for, people):
    page = page_for(people.signer)
    page.goto("/example/")
    Session.objects.all().delete()

    page.get_by_role("button", name="Save").click()
    with page.context.expect_page() as opened:
        page.get_by_role("alert").get_by_role("link", name="Sign in").click()
    sign_in(opened.value, people.signer)
    page.get_by_role("button", name="Save").click()

    expect(page.locator("#said")).to_have_text("Saved", timeout=PATIENCE)
    expect(page.get_by_role("alert")).to_be_empty()


def test_without_scripts_a_form_outlives_its_sign_in(page_for, people):
    page = page_for(people.signer, java_script_enabled=False)
    page.goto("/account/")
    page.get_by_label("What the token is for").fill("Typed before lunch")
    Session.objects.all().delete()

    page.get_by_role("button", name="Make a token").click()
    with page.context.expect_page() as opened:
        page.get_by_role("link", name="Sign in again").click()
    sign_in(opened.value, people.signer)
    # The first try fetches the new sign-in's CSRF token.
    for _ in range(2):
        with page.expect_navigation():
            page.get_by_role("button", name="Send it again").click()

    assert ApiToken.objects.get().name == "Typed before lunch"


def test_a_demo_administrator_sets_up_two_factor_and_loads_companies(page_for, people, settings):
    settings.DEMO = True
    SiteSettings.objects.create(pk=1, require_two_factor=True)
    rows = b"NAIC code,Company name,State\n99901,Example Mutual,NY\n99903,New Mutual,CT\n"
    page = page_for(None)

    def check_and_press(name):
        page.wait_for_load_state()
        assert_accessible(page)
        with page.expect_navigation():
            page.get_by_text(name, exact=True).click()

    page.goto("/administration/")
    check_and_press("Manages people and roles")
    page.get_by_label("Authenticator code").fill(code_for(page.inner_text("#key")))
    check_and_press("Turn on")
    check_and_press("I have kept them")
    page.goto("/administration/companies/load/")
    page.set_input_files("[type=file]", {"name": "a.csv", "mimeType": "text/csv", "buffer": rows})
    check_and_press("Preview")
    check_and_press("Load these changes")
    assert Company.objects.count() == 3

    page.goto(f"/administration/people/{people.signer.pk}/")
    with page.expect_event("dialog") as asked:
        page.once("dialog", lambda dialog: dialog.dismiss())
        page.get_by_role("button", name="Deactivate").click()
    assert "Test Signer" in asked.value.message
    assert User.objects.get(pk=people.signer.pk).is_active

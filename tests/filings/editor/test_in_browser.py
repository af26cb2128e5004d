"""The editor's script, in Chromium: nothing typed is lost, moved or overwritten."""

import pytest
from django.contrib.sessions.models import Session
from playwright.sync_api import expect

from filings.editing import save_cells
from tests.support.browser import assert_accessible
from tests.support.editing import cell, expect_saved, page_url, paste, type_and_tab
from tests.support.filings import make_draft, submit_draft


@pytest.fixture
def filing(people):
    return make_draft(people.company, people.preparer, cells={})


@pytest.fixture
def page(page_for, people, filing):
    page = page_for(people.preparer)
    page.goto(page_url(filing, "PR027A"))
    return page


def stored(filing):
    filing.refresh_from_db()
    return filing.cells


def enter(page, address, text):
    cell(page, address).fill(text)
    cell(page, address).blur()


def test_a_slow_answer_takes_neither_the_focus_nor_the_next_keys(page, filing):
    held = []
    page.route(page.url, lambda route: held.append(route), times=1)
    cell(page, "PR027A.1.1").click()
    with page.expect_request(page.url):
        type_and_tab(page, "1.2m")
    page.keyboard.type("90")
    held[0].continue_()
    expect(cell(page, "PR027A.1.1")).to_have_value("1,200,000")
    expect(cell(page, "PR027A.1.2")).to_be_focused()
    type_and_tab(page, "0k")
    expect(cell(page, "PR027A.1.2")).to_have_value("900,000")
    assert stored(filing) == {"PR027A.1.1": 1_200_000, "PR027A.1.2": 900_000}


def test_keys_move_through_the_grid(page):
    cell(page, "PR027A.3.1").click()
    for key, address in [
        ("Enter", "4.1"),
        ("Enter", "1.2"),
        ("ArrowRight", "1.3"),
        ("ArrowDown", "2.3"),
        ("Tab", "2.4"),
        ("Tab", "3.1"),
        ("Shift+Enter", "2.1"),
        ("ArrowUp", "1.1"),
        ("ArrowLeft", "1.1"),
    ]:
        page.keyboard.press(key)
        expect(cell(page, f"PR027A.{address}")).to_be_focused()


def test_a_pasted_block_goes_in_whole_or_not_at_all(page, filing):
    paste(page, "PR027A.4.3", "1\t2\r\n3\t4\r\n")
    expect(page.locator("#save-status")).to_contain_text("does not fit")
    assert stored(filing) == {}
    paste(page, "PR027A.3.3", " $ 1,000 \t - \r\n3\t\r\n")
    expect_saved(page)
    assert stored(filing) == {"PR027A.3.3": 1000, "PR027A.3.4": 0, "PR027A.4.3": 3}


def test_an_unreadable_value_stays_with_its_reason_even_over_a_reload(page, filing):
    paste(page, "PR027A.1.1", "1,23,4\t500\n")
    note = cell(page, "note-PR027A.1.1")
    expect(note).to_contain_text("line 1, column 1 is not saved")
    assert stored(filing) == {"PR027A.1.2": 500}
    assert_accessible(page)
    page.on("dialog", lambda dialog: dialog.accept())
    page.reload()
    expect(note).to_contain_text("is not saved")
    expect(cell(page, "PR027A.1.1")).to_have_value("1,23,4")
    enter(page, "PR027A.1.1", "1234")
    expect(note).to_be_hidden()
    assert stored(filing)["PR027A.1.1"] == 1234


@pytest.mark.parametrize(("button", "kept"), [("Keep mine", 7), ("Use theirs", 5000)])
def test_the_later_of_two_people_chooses(page, people, filing, button, kept):
    save_cells(filing, people.signer, {"PR027A.1.1": 5000, "PR027A.2.1": 6000})
    enter(page, "PR027A.1.1", "7")
    note = cell(page, "note-PR027A.1.1")
    expect(note).to_contain_text("Test Signer")
    expect(note.locator("dd")).to_have_text(["5,000", "7"])
    expect(cell(page, "PR027A.2.1")).to_have_value("6,000")
    with page.expect_navigation():
        note.get_by_role("button", name=button).click()
    expect(cell(page, "PR027A.1.1")).to_have_value(f"{kept:,}")
    assert stored(filing) == {"PR027A.1.1": kept, "PR027A.2.1": 6000}


def test_a_dropped_connection_says_so_and_saves_later(page, filing):
    page.context.set_offline(True)
    enter(page, "PR027A.1.1", "11")
    expect(page.locator("#save-status")).to_contain_text("cannot be reached")
    enter(page, "PR027A.1.2", "12")
    page.context.set_offline(False)
    expect_saved(page)
    assert stored(filing) == {"PR027A.1.1": 11, "PR027A.1.2": 12}


def test_an_expired_sign_in_says_so_and_loses_nothing(page, people, filing, client_for, settings):
    Session.objects.all().delete()
    enter(page, "PR027A.1.1", "11")
    expect(page.locator("#save-status")).to_contain_text("sign-in has expired")
    assert stored(filing) == {}
    name = settings.SESSION_COOKIE_NAME
    fresh = {name: client_for(people.preparer).cookies[name].value, "csrftoken": "n" * 32}
    page.context.add_cookies(
        [
            {"name": key, "value": value, "url": page.url.split("/filings")[0]}
            for key, value in fresh.items()
        ]
    )
    enter(page, "PR027A.1.2", "12")
    expect_saved(page)
    assert stored(filing) == {"PR027A.1.1": 11, "PR027A.1.2": 12}


def test_a_link_waits_for_the_field_being_left(page, filing):
    cell(page, "PR027A.1.1").fill("11")
    page.locator("#to-PR027B").click()
    expect(page.get_by_role("heading", name="charge for hurricane")).to_be_visible()
    assert stored(filing) == {"PR027A.1.1": 11}


def test_typing_into_a_filing_that_was_just_submitted_says_so(page_for, people):
    filing = make_draft(people.company, people.preparer)
    page = page_for(people.preparer)
    page.goto(page_url(filing, "PR027A"))
    submit_draft(filing, people.signer)
    enter(page, "PR027A.1.1", "11")
    expect(page.locator("#save-status")).to_contain_text("has been submitted")
    expect(cell(page, "PR027A.1.1")).to_have_value("11")


def test_save_works_with_javascript_off(page_for, people, filing):
    page = page_for(people.preparer, java_script_enabled=False)
    page.goto(page_url(filing, "PR027A"))
    cell(page, "PR027A.1.1").fill("350k")
    cell(page, "PR027A.1.2").fill("lots")
    page.get_by_label("KCC").check()
    cell(page, "PR027A.1.2").press("Enter")
    expect(page.get_by_text("1 entry was not saved")).to_be_visible()
    expect(cell(page, "PR027A.1.2")).to_have_value("lots")
    assert stored(filing) == {"PR027A.1.1": 350_000, "SUPPORT.earthquake.models": "KCC"}


@pytest.mark.parametrize(("second_thought", "kept"), [("", {}), ("12", {"PR027A.1.1": 12})])
def test_a_save_whose_answer_was_lost_does_not_outlive_its_correction(
    page, filing, second_thought, kept
):
    def arrive_unanswered(route):
        route.fetch()
        route.abort()

    page.route(page.url, arrive_unanswered)
    enter(page, "PR027A.1.1", "11")
    expect(page.locator("#save-status")).to_contain_text("cannot be reached")
    enter(page, "PR027A.1.1", second_thought)
    page.unroute_all(behavior="wait")
    page.evaluate("dispatchEvent(new Event('online'))")
    expect_saved(page)
    assert stored(filing) == kept

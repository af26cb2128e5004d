import pytest
from django.conf import settings as django_settings
from django.test import Client

from tests.support import browser, database
from tests.support.people import make_people


def pytest_addoption(parser):
    parser.addoption("--only-database", action="store_true", help="only tests that use a database")


def _uses_database(item):
    fixtures = {"db", "transactional_db", "live_server"} & set(getattr(item, "fixturenames", ()))
    return fixtures or item.get_closest_marker("django_db") or item.get_closest_marker("processes")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--only-database"):
        config.hook.pytest_deselected(items=[item for item in items if not _uses_database(item)])
        items[:] = filter(_uses_database, items)
    for item in items:
        if "page_for" in getattr(item, "fixturenames", ()):
            item.add_marker(pytest.mark.browser)


@pytest.fixture(scope="session", autouse=True)
def _database_behaves_as_in_production():
    with pytest.MonkeyPatch.context() as monkeypatch:
        database.flush_to_a_new_site(monkeypatch)
        database.run_commit_hooks_inside_tests(monkeypatch)
        yield


@pytest.fixture
def people(db):
    return make_people()


@pytest.fixture
def client_for(db):
    """`client_for(user)` is a test client signed in as them; `client_for(None)` is anonymous."""

    def make(user, **options):
        client = Client(**options)
        if user is not None:
            client.force_login(user)
        return client

    return make


@pytest.fixture(scope="session")
def chromium():
    running = browser.Chromium()
    yield running
    running.close()


@pytest.fixture
def page_for(chromium, live_server, transactional_db, client_for):
    """`page_for(user)` is a signed-in Playwright page on which `goto("/path")` works."""
    contexts, faults = [], []

    def make(user, **options):
        options = {"base_url": live_server.url, "viewport": browser.DESKTOP, **options}
        context = running.new_context(**options)
        contexts.append(context)
        if user is not None:
            name = django_settings.SESSION_COOKIE_NAME
            value = client_for(user).cookies[name].value
            context.add_cookies([{"name": name, "value": value, "url": live_server.url}])
        page = context.new_page()
        browser.watch_for_faults(page, live_server.url, faults)
        return page

    with chromium.in_use() as running:
        yield make
        for context in contexts:
            context.close()
    assert not faults, "\n".join(faults)

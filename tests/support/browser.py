"""Real Chromium, and the checks that every page must pass."""

import asyncio
import os
import shutil
from contextlib import contextmanager

import pytest

DESKTOP = {"width": 1280, "height": 900}
PHONE = {"width": 390, "height": 844}
WCAG_22_AA = ["wcag2a", "wcag2aa", "wcag21a", "wcag21aa", "wcag22aa"]
QUIET_FLAGS = [
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]


def find_chromium():
    for name in ("chromium", "chromium-browser", "google-chrome"):
        if path := shutil.which(name):
            return path
    if os.environ.get("CI"):
        pytest.fail("CI must run the browser tests, but no Chromium is on PATH.")
    pytest.skip("No Chromium on PATH.")


class Chromium:
    """One browser for the whole run.

    Playwright leaves its event loop marked as running, which Django and asyncio both object to,
    so the mark is set only while a browser test is using it.
    """

    def __init__(self):
        executable = find_chromium()
        from playwright.sync_api import expect, sync_playwright

        # Patient enough for a machine that is running the rest of the suite.
        expect.set_options(timeout=20_000)
        self._playwright = sync_playwright().start()
        self._loop = asyncio.get_running_loop()
        self._browser = self._playwright.chromium.launch(
            executable_path=executable, args=QUIET_FLAGS
        )
        asyncio._set_running_loop(None)

    @contextmanager
    def in_use(self):
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("DJANGO_ALLOW_ASYNC_UNSAFE", "1")
            asyncio._set_running_loop(self._loop)
            try:
                yield self._browser
            finally:
                asyncio._set_running_loop(None)

    def close(self):
        with self.in_use() as browser:
            browser.close()
            self._playwright.stop()


def watch_for_faults(page, origin, faults):
    """Collect script errors, policy violations, missing assets and requests to other origins."""

    def on_console(message):
        # Chromium also logs each 4xx answer and dropped connection, which tests cause on purpose.
        if message.type == "error" and not message.text.startswith(
            ("Failed to load resource", "Response Status Error Code", "htmx:")
        ):
            faults.append(message.text)

    def on_request(request):
        if not request.url.startswith((origin, "data:", "blob:")):
            faults.append(f"Request to another origin: {request.url}")

    def on_response(response):
        if response.status == 500 or (response.status == 404 and "/static/" in response.url):
            faults.append(f"{response.status} from {response.url}")

    page.on("console", on_console)
    page.on("pageerror", lambda error: faults.append(str(error)))
    page.on("request", on_request)
    page.on("response", on_response)


def click(page, name, role="button"):
    page.get_by_role(role, name=name).first.click()


def accessibility_problems(page):
    from axe_playwright_python.sync_playwright import Axe

    options = {"runOnly": {"type": "tag", "values": WCAG_22_AA}, "resultTypes": ["violations"]}
    problems = [
        f"{violation['id']}: {violation['help']}: {node['html'][:200]}"
        for violation in Axe().run(page, options=options).response["violations"]
        for node in violation["nodes"][:3]
    ]
    size = page.viewport_size
    page.set_viewport_size(PHONE)
    overflow = page.evaluate(
        "document.documentElement.scrollWidth - document.documentElement.clientWidth"
    )
    page.set_viewport_size(size)
    if overflow > 0:
        problems.append(f"Scrolls {overflow}px sideways at phone width")
    return problems


def assert_accessible(page):
    """No WCAG 2.2 AA violation that axe can find, and no sideways scroll on a phone."""
    problems = accessibility_problems(page)
    assert not problems, "\n".join([page.url, *problems])

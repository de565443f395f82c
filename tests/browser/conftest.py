import os

import pytest
from playwright.sync_api import expect, sync_playwright

from dashboard.state.archive.database import FILE_NAME
from tests.support.browser import FLAGS, Visitor, dashboard, find_chromium

THRIFTY = [
    "--js-flags=--no-opt --no-maglev --single-threaded --min-semi-space-size=32",
    "--force-prefers-reduced-motion",
]
"""A page lives too briefly here to repay optimising its scripts."""


@pytest.fixture(scope="package")
def browser():
    if not (chromium := find_chromium()):
        (pytest.fail if os.environ.get("CI") else pytest.skip)(
            "Install Chromium, or set CHROMIUM to its path."
        )
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium, args=[*FLAGS, *THRIFTY])


@pytest.fixture(scope="package")
def server(tmp_path_factory):
    folder = tmp_path_factory.mktemp("data")
    with dashboard(env=os.environ | {"STOREROUTE_DATA": str(folder)}) as address:
        yield address, folder


@pytest.fixture
def url(server):
    """Of a server that remembers nothing of earlier tests."""
    address, folder = server
    (folder / FILE_NAME).unlink(missing_ok=True)
    return address


@pytest.fixture
def visit(browser, url):
    """Opens another browser on the dashboard. None may meet a script error or call out, but for tiles."""
    visitors = []

    def open_one(address=url, wait=True, **options):
        visitors.append(visitor := Visitor(browser, address, **options))
        if wait:
            expect(visitor.page.locator(".sr-figures")).to_be_visible()
            visitor.idle()
        return visitor

    yield open_one
    for visitor in visitors:
        visitor.context.close()
        assert set(visitor.blocked) <= {"tile.openstreetmap.org"}
        assert visitor.script_errors == []

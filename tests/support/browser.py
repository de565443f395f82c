"""The real dashboard in real Chromium, with every request beyond this machine aborted."""

import os
import re
import shutil
import socket
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path
from urllib.parse import urlsplit

from playwright.sync_api import TimeoutError as BrowserTimeout
from playwright.sync_api import expect

ROOT = Path(__file__).parent.parent.parent
BROWSERS = ("chromium-headless-shell", "chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
NOT_LOOPBACK = re.compile(r"^(?!http://127\.0\.0\.1:\d+/|file:)")
FLAGS = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]

expect.set_options(timeout=45_000)


def find_chromium():
    return os.environ.get("CHROMIUM") or next(filter(None, map(shutil.which, BROWSERS)), None)


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def serving(command, port, **options):
    """Run a server on loopback until the block ends."""
    with subprocess.Popen(command, **options) as process:
        try:
            for _ in range(600):
                assert process.poll() is None, "the server has exited"
                with socket.socket() as probe:
                    if probe.connect_ex(("127.0.0.1", port)) == 0:
                        break
                time.sleep(0.1)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.kill()


def dashboard(*flags, module="tests.support.hasty_dashboard", port=None, **options):
    port = port or free_port()
    command = [sys.executable, "-m", module, "--no-browser", "--port", str(port), *flags]
    return serving(command, port, cwd=ROOT, stdout=subprocess.DEVNULL, **options)


class Visitor:
    """One browser, with its own cookies."""

    def __init__(self, browser, url, locale="en-GB", **options):
        self.context = browser.new_context(viewport={"width": 1440, "height": 900}, locale=locale, **options)
        self.blocked, self.script_errors = [], []
        self.context.route(NOT_LOOPBACK, self._abort)
        self.page = self.context.new_page()
        self.page.on("pageerror", lambda error: self.script_errors.append(error))
        self.page.goto(url)

    def _abort(self, route):
        self.blocked.append(urlsplit(route.request.url).hostname)
        route.abort()

    @property
    def map(self):
        return self.page.frame_locator("iframe[title*=folium]").first

    def figure(self, label):
        return self.page.locator(".sr-figures > div", has=self.page.get_by_text(label, exact=True)).locator(
            "b"
        )

    def idle(self):
        self.page.wait_for_timeout(400)
        expect(self.page.locator("[data-testid=stApp]")).to_have_attribute(
            "data-test-script-state", "notRunning"
        )

    def settle(self):
        """Wait until nothing is being solved and the page has been drawn."""
        self.idle()
        expect(self.page.get_by_test_id("stProgress")).to_have_count(0)
        self.idle()

    def upload(self, label, name, content):
        box = self.page.get_by_test_id("stFileUploader").filter(has_text=label)
        field = box.locator("input").element_handle()
        field.set_input_files({"name": name, "mimeType": "text/csv", "buffer": content})
        # The name proves nothing by itself, as a sample's files may have the same.
        self.page.wait_for_function(
            "field => !field.parentElement.checkVisibility()", arg=field, timeout=45_000
        )
        expect(self.page.locator(".sr-text", has_text=name).first).to_be_attached()
        self.idle()

    def choose(self, box, option, typed=False):
        """The list closes if the page scrolls or is drawn again just then, so it may need opening anew."""
        for attempts_left in range(4, -1, -1):
            box.click()
            if typed:
                box.fill("")
                box.fill(option)
            try:
                self.page.get_by_role("option", name=option, exact=True).click(timeout=8000)
                return
            except BrowserTimeout:
                if not attempts_left:
                    raise

    def pick(self, label, option, typed=False):
        """An option far down a long list must be `typed`, as only those in view are drawn."""
        self.choose(self.page.get_by_role("combobox", name=label, exact=True).first, option, typed)
        self.idle()

    def press(self, label):
        self.page.get_by_role("button", name=label, exact=True).click()
        self.idle()

    def field(self, label):
        """While a page is drawn, Streamlit keeps a replaced control hidden beside the new one."""
        return self.page.get_by_label(label, exact=True).filter(visible=True)

    def fill(self, label, text):
        field = self.field(label)
        field.fill(text)
        field.press("Enter")
        self.idle()

    def set_date(self, label, day):
        field = self.page.get_by_test_id("stDateInput").filter(has_text=label)
        field.get_by_role("spinbutton").first.click()
        self.page.keyboard.type(f"{day:%Y%m%d}")
        self.page.keyboard.press("Escape")
        self.page.locator(".sr-headline").click()
        self.idle()

    def tick(self, label, *options):
        """In a box for several choices."""
        for option in options:
            self.choose(self.page.get_by_role("combobox", name=label), option, typed=True)
            self.idle()
        self.page.keyboard.press("Escape")

    def go_to(self, title):
        """Open a page as a user would, by way of the other job if need be."""
        tabs = self.page.get_by_test_id("stTopNavLink")
        expect(tabs.first).to_be_attached()
        if title == "Scenarios":
            self.go_to("What-if")
            return self.follow(title)
        if not tabs.get_by_text(title, exact=True).count():
            if title == "Your files":
                return self.follow("Several files at once")
            is_morning = title in ("Daily plan", "Dispatch", "History")
            self.follow("This morning" if is_morning else "Make the case")
        tabs.get_by_text(title, exact=True).last.click()
        return self.idle()

    def follow(self, link):
        self.page.get_by_role("link", name=link).first.click()
        self.idle()

    def open_panel(self, label):
        panel = self.page.locator("details", has=self.page.locator("summary").get_by_text(label, exact=True))
        if panel.get_attribute("open") is None:
            panel.locator("summary").click()
            self.idle()

    def download(self, label):
        with self.page.expect_download() as started:
            self.page.get_by_role("button", name=label).click()
        return Path(started.value.path()).read_bytes()

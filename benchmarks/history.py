"""A year of city days in the archive: `python -m benchmarks.history`.

One day is planned and stored, and its rows are copied to the other dates. Memory is read as Linux reports it.
"""

import os
import re
import statistics
import tempfile
import time
from datetime import date, timedelta
from pathlib import Path

from playwright.sync_api import sync_playwright

from dashboard.reporting.origin import Origin
from dashboard.state.accepted import accept
from dashboard.state.archive import days
from dashboard.state.archive.database import FILE_NAME, Archive
from dashboard.state.archive.soundness import DayRows
from dashboard.state.datasets import sample
from engine import compare
from engine.scenarios.scenario import Question, Scenario
from tests.support.browser import FLAGS, Visitor, dashboard, find_chromium

DAYS, BROWSERS, ROUNDS = 365, 5, 3
DRAWN = """() => document.querySelector(".st-key-trends .scatterlayer .trace") && document.querySelector("canvas[data-testid=data-grid-canvas]")"""


def fill(archive: Archive) -> None:
    day, today = sample("full").day, date.today()
    scenario = Scenario("city", Question(day, False), compare(day, seconds=6))
    began = time.perf_counter()
    days.store(
        archive,
        accept(today, Origin(), day, scenario.plans["integrated"]),
        scenario,
        sample("full").remembered_files,
    )
    print(f"accepting a day: {time.perf_counter() - began:.2f} s")
    with archive.writing() as database:
        for table in DayRows._fields:
            for _date, *rest in database.execute(f"SELECT * FROM {table}").fetchall():
                rows = [(str(today - timedelta(back)), *rest) for back in range(1, DAYS)]
                database.executemany(f"INSERT INTO {table} VALUES ({', '.join('?' * len(rows[0]))})", rows)
    print(f"database of {DAYS} days: {archive.path.stat().st_size / 1e6:.0f} MB")


def seconds_to_open_history(visitor: Visitor) -> float:
    visitor.go_to("Your files")
    visitor.settle()
    began = time.perf_counter()
    visitor.page.locator("[data-testid=stTopNavLink]:has(:text-is('History'))").last.dispatch_event("click")
    visitor.page.wait_for_function(DRAWN, polling=50)
    return time.perf_counter() - began


def server_megabytes() -> float:
    children = Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()
    server = next(pid for pid in children if b"dashboard" in Path(f"/proc/{pid}/cmdline").read_bytes())
    return int(re.findall(r"VmHWM:\s*(\d+)", Path(f"/proc/{server}/status").read_text())[0]) / 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        fill(Archive(Path(folder, FILE_NAME)))
        with (
            dashboard("--no-tiles", module="dashboard", env=os.environ | {"STOREROUTE_DATA": folder}) as url,
            sync_playwright() as playwright,
        ):
            browser = playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)
            first = Visitor(browser, url)
            first.page.locator(".js-plotly-plot").first.wait_for(timeout=120_000)
            first.settle()
            first.follow("This morning")
            times = [seconds_to_open_history(first) for _ in range(ROUNDS)]
            print(f"History opens: median {statistics.median(times):.2f} s, slowest {max(times):.2f} s")
            for visitor in (first, *(Visitor(browser, f"{url}/history") for _ in range(BROWSERS - 1))):
                visitor.press("Open its comparison")
                visitor.page.get_by_text("50 stores").wait_for(timeout=120_000)
                visitor.go_to("Dispatch")
                visitor.page.get_by_text("For the drivers").wait_for(timeout=120_000)
            print(
                f"server's peak with {BROWSERS} browsers, each with a city day: {server_megabytes():.0f} MB"
            )


if __name__ == "__main__":
    main()

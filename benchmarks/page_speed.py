"""Time the page on the full sample day in headless Chromium: `python -m benchmarks.page_speed`."""

import statistics
import time
from collections.abc import Callable

from playwright.sync_api import sync_playwright

from tests.support.browser import FLAGS, Visitor, dashboard, find_chromium

ROUNDS = 3
# Waits inside the page, as polling from outside would take processor time from it.
NEW_MAP = """() => {
  const map = document.querySelector("iframe[title*=folium]")?.contentDocument;
  const stop = map?.querySelector(".sr-stops .sr-stop");
  if (!stop?.style.left || map.seen) return false;
  return (map.seen = true);
}"""
LOAD_CHART = "() => document.querySelector('.st-key-load .scatterlayer .trace') !== null"


def main() -> None:
    with dashboard(module="dashboard") as url, sync_playwright() as playwright:
        visitor = Visitor(playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS), url)
        page = visitor.page
        visitor.pick("Day", "Sample: a full day")
        page.get_by_text("50 stores").wait_for(timeout=120_000)
        visitor.settle()
        page.wait_for_function(NEW_MAP)

        def timed(click: Callable[[], None], done: str) -> float:
            began = time.perf_counter()
            click()
            page.wait_for_function(done, polling=50)
            seconds = time.perf_counter() - began
            visitor.settle()
            return seconds

        def link(title: str) -> Callable[[], None]:
            return lambda: page.locator(
                f"[data-testid=stTopNavLink]:has(:text-is('{title}'))"
            ).last.dispatch_event("click")

        def system(name: str) -> Callable[[], None]:
            return lambda: page.locator(f"[role=radio]:has(:text-is('{name}'))").dispatch_event("click")

        steps = {
            "map, three-stage": (system("Three-stage"), NEW_MAP),
            "map, integrated": (system("Integrated"), NEW_MAP),
            "to the daily plan": (link("Daily plan"), LOAD_CHART),
            "back to the map": (link("Plan"), NEW_MAP),
        }
        rounds = [[timed(*step) for step in steps.values()] for _ in range(ROUNDS)]
        for name, seconds in zip(steps, zip(*rounds, strict=True), strict=True):
            print(f"{name:20} median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


if __name__ == "__main__":
    main()

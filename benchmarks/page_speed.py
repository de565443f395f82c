"""Time the page in headless Chromium, from a first start to the full sample day: `python -m benchmarks.page_speed`."""

import argparse
import os
import statistics
import tempfile
import time
from collections.abc import Callable

from playwright.sync_api import sync_playwright

from tests.support.browser import FLAGS, Visitor, dashboard, find_chromium

ROUNDS = 5
# These wait inside the page, as polling from outside would take processor time from it.
MAP = 'document.querySelector("iframe[title*=folium]")?.contentDocument'
CITY_STOPS = f'{MAP}?.querySelector(".sr-dots canvas[width]")'
COSTS = 'document.querySelector(".st-key-cost_chart .bars .point")'
ROUTES = f'{MAP}?.querySelector(".sr-route, .sr-area") && {COSTS}'
MEETING = 'document.body.textContent.includes("What the slides say")'
TIMED = """async ([click, done]) => {
  const began = performance.now(), frame = () => new Promise((drawn) => requestAnimationFrame(() => setTimeout(drawn)));
  eval(click);
  do await frame(); while (!eval(done));
  await frame();
  return (performance.now() - began) / 1000;
}"""


def _link(title: str) -> str:
    links = '[...document.querySelectorAll("[data-testid=stTopNavLink]")]'
    return f'{links}.findLast((link) => link.textContent === "{title}").click()'


def _on_map(selector: str) -> str:
    return f'{MAP}.querySelector("{selector}").dispatchEvent(new MouseEvent("click", {{bubbles: true}}))'


STEPS = {
    "map, three fleets": (_on_map(".sr-plans :last-child"), "true"),
    "map, one van": (_on_map(".sr-area"), f'{MAP}.querySelector(".sr-numbered")'),
    "map, one fleet": (_on_map(".sr-plans :first-child"), "true"),
    "to the meeting": (_link("Meeting"), MEETING),
    "back to the map": (_link("Compare"), f"{CITY_STOPS} && {ROUTES}"),
}


def _stopwatch(visitor: Visitor, began: float) -> Callable[[str, str], None]:
    def until(name: str, condition: str) -> None:
        visitor.page.wait_for_function(f"() => {condition}", polling=50, timeout=120_000)
        print(f"{name:34} {time.perf_counter() - began:.1f} s", flush=True)

    return until


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.page_speed", description=__doc__)
    parser.add_argument("--cold", action="store_true", help="with no compiled kernels")
    is_cold = parser.parse_args().cold
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=find_chromium(), args=FLAGS)
        environment = (
            os.environ | {"STOREROUTE_DATA": folder} | ({"STOREROUTE_CACHE": folder} if is_cold else {})
        )
        began = time.perf_counter()
        with dashboard("--no-tiles", module="dashboard", env=environment) as url:
            visitor = Visitor(browser, url)
            _stopwatch(visitor, began)("from the command to the first map", ROUTES)
            _city_day(visitor)


def _city_day(visitor: Visitor) -> None:
    visitor.page.wait_for_timeout(5000)
    visitor.page.get_by_role("combobox", name="Day", exact=True).click()
    visitor.page.get_by_role("option", name="Sample: a full day").click()
    until = _stopwatch(visitor, time.perf_counter())
    until("the city's stops", CITY_STOPS)
    until("its first plans", f"{CITY_STOPS} && {ROUTES}")
    print(visitor.page.locator(".sr-headline").inner_text())
    until("its final plans", '!document.querySelector("[data-testid=stProgress]")')
    print(visitor.page.locator(".sr-headline").inner_text())
    # The range of the saving is found in the background, and the page is timed once that has ended.
    visitor.go_to("Meeting")
    visitor.press("Stop")
    visitor.go_to("Compare")
    rounds = [[_timed(visitor, step) for step in STEPS.values()] for _ in range(ROUNDS)]
    for name, seconds in zip(STEPS, zip(*rounds, strict=True), strict=True):
        print(f"{name:20} median {statistics.median(seconds):.2f} s, slowest {max(seconds):.2f} s")


def _timed(visitor: Visitor, step: tuple[str, str]) -> float:
    visitor.settle()
    visitor.page.wait_for_timeout(1000)
    return float(visitor.page.evaluate(TIMED, list(step)))


if __name__ == "__main__":
    main()

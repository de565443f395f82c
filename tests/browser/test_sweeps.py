from playwright.sync_api import expect

from engine import compare
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.scenario_file import save_scenario
from engine.scenarios.sweeps.runs import Point
from tests.support.days import two_stores


def test_runs_that_were_too_short_are_flagged_and_can_be_discarded(visit, url):
    day = two_stores(cost_per_km=2, cost_per_van=100)
    scenario = Scenario("Hasty", Question(day, True), compare(day, sharing=True))
    dearer = 1.5 * scenario.plans["integrated"].cost
    points = [Point("noise", "1", True, "integrated", dearer, 1, 10, 0, None, 2, 2, 1)]
    visitor = visit(f"{url}/scenarios", wait=False)
    visitor.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(
        {"name": "a.json", "mimeType": "application/json", "buffer": save_scenario(scenario, points)}
    )
    expect(visitor.page.get_by_text("Hasty: ¥120")).to_be_visible()
    visitor.go_to("What-if")
    warning = visitor.page.get_by_text("they plan this very day 50% dearer")
    expect(warning).to_be_visible()
    visitor.press("Discard these runs")
    expect(warning).to_have_count(0)

import io
import json

import openpyxl
import pptx
from playwright.sync_api import expect

from engine.model.day_files import day_files
from tests.support.browser import dashboard
from tests.support.osrm import grid_day, road_server
from tests.support.uploads import CUSTOMERS, RETURNS, STORES, upload_day


def test_sweep_keep_save_and_reopen(visit, url):
    visitor = visit(f"{url}/scenarios", wait=False)
    page = visitor.page
    upload_day(visitor)
    page.get_by_role("button", name="Keep").dblclick(delay=60)
    page.get_by_text("Inventory sharing", exact=True).click()
    visitor.settle()
    visitor.go_to("What-if")
    page.get_by_test_id("stMain").get_by_text("Return rate", exact=True).click()
    visitor.idle()
    page.get_by_role("button", name="Run the sweep").click()
    expect(page.get_by_text("Sharing on today's stock: 0 stops unserved against 1")).to_be_visible()
    visitor.settle()
    page.get_by_text("Details", exact=True).click()
    expect(page.get_by_text("Repeated runs of this day")).to_be_visible()
    page.get_by_text("Inventory sharing", exact=True).click()
    expect(page.get_by_text("from before this change: Sharing off.")).to_be_visible()
    expect(page.locator(".st-key-sweep_stock_0 .bars .point")).to_have_count(8)
    visitor.press("Back to their settings")
    expect(page.get_by_text("from before this change")).to_have_count(0)
    expect(page.locator(".st-key-sweep_stock_0 .bars .point")).to_have_count(8)

    visitor.go_to("Scenarios")
    page.get_by_label("Name for the current result").fill("../共享")
    page.get_by_role("button", name="Keep").click()
    expect(page.locator("iframe[title*=folium]")).to_have_count(2)
    expect(visitor.figure("Unserved")).to_have_text("-1")
    expect(page.get_by_role("button", name="Save to a file")).to_have_count(2)
    with page.expect_download() as started:
        page.get_by_role("button", name="Save to a file").last.click()
    assert started.value.suggested_filename == "共享.scenario.json"
    saved = started.value.path().read_bytes()
    plan = json.loads(saved)["content"]["plans"]["integrated"]

    visitor.context.close()
    other = visit(f"{url}/scenarios", wait=False)
    expect(other.page.get_by_text("../共享: ")).to_be_visible()
    other.upload("Open a scenario file", "cut.json", saved[:-9])
    expect(other.page.locator(".sr-error")).to_contain_text("damaged")
    other.page.get_by_test_id("stMain").locator("input[type=file]").set_input_files(
        {"name": "a.json", "mimeType": "application/json", "buffer": saved}
    )
    expect(other.page.get_by_text("../共享 (2): ")).to_be_visible()
    assert other.page.get_by_test_id("stProgress").count() == 0

    other.page.get_by_role("button", name="Remove").first.click()
    other.page.get_by_role("button", name="Delete it").dblclick(delay=150)
    expect(other.page.get_by_role("button", name="Save to a file")).to_have_count(2)
    expect(other.page.get_by_text("Scenario 1: ")).to_have_count(0)

    other.go_to("Daily plan")
    other.open_panel("More files")
    book = openpyxl.load_workbook(io.BytesIO(other.download("Workbook")))
    assert ("One fleet", round(plan["cost"], 2), plan["vans"]) in [row[:3] for row in book["Summary"].values]
    assert "13800000000" in other.download("Driver sheets").decode()
    assert (
        json.loads(other.download("GeoJSON"))["features"][0]["properties"]["distance_km"]
        == plan["distance_km"]
    )


def test_a_meeting_from_a_fresh_start(visit, tmp_path):
    visitor = visit(wait=False)
    visitor.go_to("Your files")
    files = {"stores.csv": STORES, "customers.csv": CUSTOMERS.replace(",11,", ",10,"), "returns.csv": RETURNS}
    box = (
        visitor.page.get_by_test_id("stFileUploader").filter(has_text="Drop the day's files").locator("input")
    )
    box.set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": text.encode()} for name, text in files.items()]
    )
    expect(visitor.page.get_by_text("Ready to plan: 2 stores, 2 orders, 1 return")).to_be_visible()
    visitor.go_to("Meeting")
    visitor.press("Prepare the meeting")
    expect(visitor.page.get_by_text("Returns at 100% instead of 0%")).to_be_visible()
    expect(visitor.page.locator(".sr-headline")).to_contain_text("Run one fleet")
    titles = [
        slide.shapes.title.text for slide in pptx.Presentation(io.BytesIO(visitor.download("Slides"))).slides
    ]
    assert titles[0].startswith("Run one fleet") and titles[6].startswith("We ask you to approve")

    (tmp_path / "report.html").write_bytes(visitor.download("Report"))
    reader = visit((tmp_path / "report.html").as_uri(), wait=False)
    expect(reader.page.frame_locator("iframe").locator("path.sr-route")).to_have_count(1)
    expect(reader.page.locator(".js-plotly-plot").first).to_contain_text("¥")
    assert reader.blocked == []


def test_the_language_follows_the_browser_and_can_be_switched(visit):
    visitor = visit(locale="zh-CN")
    expect(visitor.page.locator(".sr-headline")).to_contain_text("一支车队每天节省")
    expect(visitor.map.locator(".sr-legend")).to_contain_text("仓库")
    visitor.page.get_by_role("radio", name="EN").click()
    expect(visitor.page.locator(".sr-headline")).to_contain_text("One fleet saves")
    expect(visitor.page.get_by_role("combobox", name="Day").first).to_have_value("Sample: a typical day")


def test_one_click_lifts_the_call_limit(visit):
    visitor = visit()
    visitor.upload("Stores file", "big.csv", STORES.replace(",30,", ",900,").encode())
    expect(visitor.figure("Unserved")).to_have_text("1")
    visitor.page.get_by_role("button", name="vans call at a store").click()
    expect(visitor.figure("Unserved")).to_have_text("0")


def test_five_browsers_at_once(visit, url):
    first, *others = (visit(f"{url}/scenarios", wait=False) for _ in range(5))
    # A solve that outlasts the test, so that there is always someone to wait, however slow the clicks.
    first.pick("Day", "Sample: a full day")
    first.page.get_by_text("Fleet, costs and time").click()
    first.pick("Time to plan", "300 s")
    others[0].page.get_by_text("Inventory sharing", exact=True).click()
    expect(first.page.get_by_text("Waiting for a turn")).to_be_visible()
    for visitor in others[1:]:
        visitor.page.get_by_text("Inventory sharing", exact=True).click()
    others[-1].go_to("Your files")
    expect(others[-1].page.get_by_text("Nothing is uploaded yet")).to_be_visible()
    others[-1].go_to("Scenarios")
    for visitor in others:
        visitor.idle()
        expect(visitor.page.get_by_test_id("stProgress")).to_have_count(0, timeout=120_000)
        expect(visitor.page.get_by_text("Out of date")).to_have_count(0)
    expect(first.page.get_by_test_id("stProgress")).to_be_visible()
    # Going back withdraws a solve that waits; Stop ends the one under way.
    first.pick("Day", "Sample: a typical day")
    first.page.get_by_role("button", name="Stop").click()
    first.settle()


def test_real_roads_and_the_offer_of_straight_lines(visit, tmp_path):
    with road_server(tmp_path) as roads, dashboard("--osrm", roads, "--no-tiles") as url:
        visitor = visit(url, wait=False)
        page = visitor.page
        expect(page.get_by_text("over 1 km from any road")).to_be_visible()
        page.get_by_role("button", name="Use straight lines instead").click()
        visitor.open_panel("What is assumed?")
        expect(page.get_by_text("Distances: straight lines")).to_be_visible()
        files = {name: content.decode() for name, content in day_files(grid_day()).items()}
        upload_day(visitor, files["stores.csv"], files["customers.csv"], files["returns.csv"])
        page.get_by_text("Real roads", exact=True).click()
        visitor.settle()
        visitor.open_panel("What is assumed?")
        expect(page.get_by_text("Distances: real roads (OSRM)")).to_be_visible()
        visitor.go_to("Daily plan")
        visitor.open_panel("More files")
        assert visitor.download("Driving times").startswith("\ufefffrom,warehouse:W".encode())
        assert len(json.loads(visitor.download("GeoJSON"))["features"][0]["geometry"]["coordinates"]) > 20
        assert visitor.blocked == []

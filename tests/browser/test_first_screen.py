from playwright.sync_api import expect

from tests.support.browser import dashboard
from tests.support.uploads import CUSTOMERS, RETURNS, STORES, upload_day

NAMES_CUT_OFF = """body => {
  const boxes = (selector) => [...body.querySelectorAll(selector)].map((node) => [node, node.getBoundingClientRect()]);
  const overlap = (a, b) => a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
  const controls = boxes(".leaflet-control");
  const isCut = (a) => a.left < 0 || a.top < 0 || a.right > innerWidth || a.bottom > innerHeight || controls.some(([, b]) => overlap(a, b));
  return boxes(".sr-name").filter(([, box]) => isCut(box)).map(([node]) => node.textContent);
}"""


def test_a_what_if_from_a_fresh_start(visit):
    visitor = visit()
    page, chart = visitor.page, visitor.page.locator(".st-key-cost_chart .js-plotly-plot")
    expect(page.get_by_text("an eighth of a full day")).to_be_visible()
    expect(page.locator(".sr-headline")).to_contain_text("One fleet saves")
    first_trips = visitor.map.locator("path.sr-route:not([stroke-dasharray])")
    expect(first_trips).to_have_count(int(visitor.figure("Vans").inner_text()))
    expect(visitor.map.locator("path.sr-district")).to_have_count(16)
    expect(visitor.map.locator("path.sr-river")).to_have_count(2)
    for width, height in ((1920, 1080), (1280, 620)):
        page.set_viewport_size({"width": width, "height": height})
        visitor.idle()
        map_box, chart_box = page.locator("iframe[title*=folium]").bounding_box(), chart.bounding_box()
        assert 0.9 * height < map_box["y"] + map_box["height"] <= height
        assert (
            chart_box["y"] + chart_box["height"] <= height
            and chart_box["x"] >= map_box["x"] + map_box["width"]
        )
        assert visitor.map.locator("body").evaluate(NAMES_CUT_OFF) == []

    page.get_by_text("Inventory sharing", exact=True).click()
    expect(page.locator(".sr-good")).to_contain_text("Sharing on: ")
    page.get_by_role("slider").press("End")
    expect(page.locator(".sr-good")).to_contain_text("Return rate 25% → 100%: ")
    expect(page.locator(".sr-good")).to_contain_text("a day more")


def test_the_map_chooses_and_finds_with_no_server(visit):
    with dashboard() as url:
        visitor = visit(url)
        expect(visitor.map.locator("path.sr-route").first).to_be_attached()
    visitor.page.add_style_tag(content="[role=dialog], [data-testid=stDialog] { display: none !important; }")
    plan = visitor.map.get_by_role("button", name="Three fleets")
    plan.dispatch_event("click")
    expect(plan).to_have_attribute("aria-pressed", "true")
    visitor.map.locator("path.sr-target").first.dispatch_event("click")
    expect(visitor.map.locator("option:checked")).to_have_text("Van 1 · Replenishment")
    expect(visitor.map.locator(".sr-numbered").first).to_be_attached()
    visitor.map.get_by_placeholder("Find order").fill("ｃ0123", force=True)
    visitor.map.get_by_role("button", name="Order C0123").dispatch_event("click")
    expect(visitor.map.locator(".sr-tooltip")).to_contain_text("Order C0123")
    expect(visitor.map.locator("option:checked")).to_contain_text("Online orders")


def test_upload_share_slide_and_refresh(visit):
    visitor = visit()
    page = visitor.page
    upload_day(visitor, STORES, CUSTOMERS, RETURNS)
    expect(visitor.figure("Unserved")).to_have_text("1")
    page.get_by_text("Inventory sharing", exact=True).click()
    expect(visitor.figure("Unserved")).to_have_text("0")
    page.get_by_role("slider").press("Home")
    expect(page.get_by_text("2 stores, 2 orders, 0 returns")).to_be_visible()
    expect(visitor.map.locator("path.sr-route")).to_have_count(1)
    expect(page.locator(".st-key-effort_chart .bars .point")).to_have_count(6)
    visitor.map.get_by_placeholder("Find order").fill("138 0000")
    expect(visitor.map.locator(".sr-matches")).to_have_text("Order 00123 13800000000")
    expect(page.locator(".st-key-cost_chart .trace.bars")).to_have_count(3)

    cost = visitor.figure("Cost with one fleet").inner_text()
    page.reload()
    expect(visitor.figure("Cost with one fleet")).to_have_text(cost)
    expect(page.get_by_text("2 stores, 2 orders, 0 returns")).to_be_visible()

    stranger = visit(page.url)
    expect(stranger.page.get_by_text("16 stores, 200 orders")).to_be_visible()


def test_a_solve_survives_a_refresh_and_stops_with_a_plan(visit):
    visitor = visit()
    page = visitor.page
    first = visitor.figure("Cost with one fleet").inner_text()
    page.get_by_text("Fleet, costs and time").click()
    visitor.pick("Time to plan", "300 s")
    expect(page.get_by_text("Planning:")).to_be_visible()
    visitor.pick("Day", "Sample: a full day")
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Finishing the earlier")).to_have_count(0)
    page.reload()
    expect(page.locator(".sr-headline")).to_contain_text("Provisional")
    expect(visitor.map.locator(".sr-dots canvas")).to_be_attached()
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Rough, as planning was stopped early")).to_be_visible()
    expect(page.get_by_text("50 stores, 1,500 orders")).to_be_visible()
    expect(visitor.map.locator("path.sr-area")).to_have_count(int(visitor.figure("Vans").inner_text()))
    expect(visitor.map.locator("path.sr-route")).to_have_count(0)
    visitor.map.locator("path.sr-area").first.dispatch_event("click")
    expect(visitor.map.locator(".sr-numbered").first).to_be_attached()
    expect(visitor.map.locator("path.sr-route").first).to_be_attached()

    visitor.pick("Day", "Sample: a typical day")
    expect(page.get_by_text("16 stores, 200 orders")).to_be_visible()
    assert page.get_by_test_id("stProgress").count() == 0
    assert visitor.figure("Cost with one fleet").inner_text() <= first

from playwright.sync_api import expect

from tests.support.uploads import CUSTOMERS, RETURNS, STORES, upload_day


def test_a_newcomer_sees_everything_without_a_click_or_a_scroll(visit):
    visitor = visit()
    page = visitor.page
    expect(page.locator(".sr-headline")).to_contain_text("One fleet saves")
    first_trips = visitor.map.locator("path.sr-route:not([stroke-dasharray])")
    expect(first_trips).to_have_count(int(visitor.figure("Vans").inner_text()))
    expect(visitor.map.locator("path.sr-district")).to_have_count(16)
    map_box = page.locator("iframe[title*=folium]").bounding_box()
    charts = [chart.bounding_box() for chart in page.locator(".js-plotly-plot:visible").all()]
    assert len(charts) == 3
    assert all(box["y"] + box["height"] <= 900 for box in (map_box, *charts))
    assert all(box["x"] >= map_box["x"] + map_box["width"] for box in charts)

    page.get_by_role("radio", name="Three-stage").click()
    visitor.pick("Van", "Van 1 · Replenishment")
    expect(visitor.map.locator(".sr-numbered").first).to_be_visible()


def test_upload_share_slide_and_refresh(visit):
    visitor = visit()
    page = visitor.page
    upload_day(visitor, STORES, CUSTOMERS, RETURNS)
    expect(visitor.figure("Unserved")).to_have_text("1")
    page.get_by_text("Inventory sharing").click()
    expect(visitor.figure("Unserved")).to_have_text("0")
    page.get_by_role("slider").press("Home")
    expect(page.get_by_text("2 stores, 2 orders, 0 returns")).to_be_visible()
    expect(visitor.map.locator("path.sr-route")).to_have_count(1)
    expect(page.locator(".st-key-vans_chart .bars .point")).to_have_count(3)
    expect(page.locator(".st-key-cost_chart .trace.bars")).to_have_count(3)

    cost = visitor.figure("Cost with one fleet").inner_text()
    page.reload()
    expect(visitor.figure("Cost with one fleet")).to_have_text(cost)
    expect(page.get_by_text("2 stores, 2 orders, 0 returns")).to_be_visible()

    stranger = visit(page.url)
    expect(stranger.page.get_by_text("8 stores, 32 orders")).to_be_visible()


def test_a_solve_survives_a_refresh_and_stops_with_a_plan(visit):
    visitor = visit()
    page = visitor.page
    first = visitor.figure("Cost with one fleet").inner_text()
    page.get_by_text("Fleet, costs and time").click()
    visitor.pick("Time to plan", "300 s")
    expect(page.get_by_text("Out of date")).to_be_visible()
    visitor.pick("Day", "Sample: a full day")
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Finishing the earlier")).to_have_count(0)
    page.reload()
    expect(page.get_by_text("Planning:")).to_be_visible()
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Rough, as planning was stopped early")).to_be_visible()
    expect(page.get_by_text("50 stores, 1,500 orders")).to_be_visible()

    visitor.pick("Day", "Sample: a quick day")
    expect(page.get_by_text("8 stores, 32 orders")).to_be_visible()
    assert page.get_by_test_id("stProgress").count() == 0
    assert visitor.figure("Cost with one fleet").inner_text() <= first

from playwright.sync_api import expect

from tests.support.uploads import CUSTOMERS, RETURNS, STORES, upload_day


def test_reloading_is_offered_types_are_edited_and_the_range_is_one_click_away(visit):
    visitor = visit()
    page = visitor.page
    upload_day(visitor, STORES, CUSTOMERS, RETURNS)
    page.get_by_text("Inventory sharing", exact=True).click()
    expect(visitor.figure("Unserved")).to_have_text("0")
    page.get_by_text("Fleet, costs and time").click()
    page.get_by_role("button", name="Van types: all alike").click()
    grid = page.locator(".st-key-van_editor .dvn-scroller").first
    grid.click(position={"x": 80, "y": 52})
    page.keyboard.press("Enter")
    page.locator("#portal textarea").fill("<b>tiny</b>")
    page.keyboard.press("Enter")
    page.wait_for_timeout(400)
    page.get_by_role("button", name="Use these types").click()
    expect(page.get_by_role("button", name="Van types: 1")).to_be_visible()
    page.keyboard.press("Escape")
    visitor.settle()
    expect(visitor.map.locator("option").last).to_have_text("Van 1 · <b>tiny</b>")

    visitor.pick("Day", "Sample: a small day")
    expect(page.get_by_role("button", name="Van types: all alike")).to_be_visible()
    expect(page.get_by_text("8 stores, 32 orders")).to_be_visible()
    reloading = visitor.figure("Saving").inner_text()
    expect(page.get_by_role("button", name="Let vans reload")).to_have_count(0)
    visitor.field("Trips a van may make").fill("1")
    page.keyboard.press("Enter")
    page.get_by_role("button", name="Let vans reload").click()
    expect(visitor.field("Trips a van may make")).to_have_value("5")
    expect(page.get_by_role("button", name="Let vans reload")).to_have_count(0)
    visitor.settle()
    # The routes found for single trips may have improved the plans that reload.
    again = visitor.figure("Saving").inner_text()
    assert abs(float(again.rstrip("%")) - float(reloading.rstrip("%"))) < 3

    visitor.open_panel("How sure is it?")
    visitor.open_panel("Why is it cheaper?")
    expect(page.get_by_text("Under 8 fair sets of assumptions")).to_be_visible()
    expect(page.locator(".st-key-waterfall")).to_contain_text("Two fleets")

from playwright.sync_api import expect

from tests.support.uploads import upload_day

TWO_LOADS = """id,type,lat,lon,replenishment,stock
W,warehouse,31.25,121.29,0,0
S1,store,31.24,121.35,390,40
S2,store,31.24,121.36,390,0
"""
ORDERS = "id,lat,lon,quantity\nC1,31.24,121.37,1\n"
RETURNS = "id,lat,lon,quantity,service_minutes\n" + "".join(f"R{n},31.25,121.38,1,30\n" for n in range(10))


def test_an_upload_is_planned_with_shanghais_rules_until_other_traffic_is_chosen(visit):
    visitor = visit()
    page = visitor.page
    upload_day(visitor)
    visitor.open_panel("What is assumed?")
    expect(page.get_by_text("Planned with Shanghai's traffic, bridges and tunnels")).to_be_visible()
    page.get_by_text("Fleet, costs and time").click()
    expect(page.get_by_text("Fitted to 195 car trips")).to_be_visible()
    expect(visitor.field("Speed (km/h)")).to_have_count(0)

    visitor.pick("Traffic", "My own")
    page.get_by_role("button", name="Edit speeds and rush hours").first.click()
    visitor.press("Use these figures")
    visitor.settle()
    expect(page.get_by_text("Planned with your own traffic figures")).to_be_visible()
    expect(page.get_by_text("Changed by hand: Traffic")).to_be_visible()

    page.keyboard.press("Escape")
    visitor.pick("Traffic", "None")
    visitor.settle()
    expect(page.get_by_text("Planned with bridges and tunnels")).to_be_visible()
    expect(visitor.field("Speed (km/h)")).to_be_visible()


def test_a_short_day_is_evened_out_on_request(visit):
    visitor = visit()
    page = visitor.page
    upload_day(visitor, TWO_LOADS, ORDERS, RETURNS)
    visitor.go_to("Daily plan")
    expect(page.get_by_text("has a far shorter day than the others")).to_be_visible()
    visitor.open_panel("Every van's shift")
    uneven = page.get_by_text("The drivers' days last from").inner_text()
    visitor.press("Even out the days")
    expect(page.get_by_text("Evened out, the days last from")).to_be_visible()
    page.get_by_text("Use the even plan").click()
    expect(page.get_by_text("The drivers' days last from")).not_to_have_text(uneven)

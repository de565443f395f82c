from playwright.sync_api import expect

from tests.support.uploads import STORES, upload_day


def test_only_the_day_in_view_is_handed_out(visit):
    visitor = visit()
    page = visitor.page
    sheets = page.get_by_role("button", name="Driver sheets")
    upload_day(visitor)
    visitor.go_to("Daily plan")
    own = visitor.download("Driver sheets").decode()
    assert ("my stores.csv" in own, "sample day" in own) == (True, False)

    page.get_by_text("Fleet, costs and time").click()
    (vans := page.get_by_label("Vans in a fleet", exact=True)).fill("7")
    vans.press("Enter")
    visitor.settle()
    visitor.upload("Stores file", "renamed.csv", STORES.encode() + b"S9,New,store,31.2,121.4,5,5\n")
    visitor.settle()
    expect(vans).to_have_value("7")
    expect(page.get_by_text("Changed by hand: Vans in a fleet")).to_be_visible()
    assert "renamed.csv" in visitor.download("Driver sheets").decode()

    visitor.upload("Customers file", "broken.csv", b"id,lat,lon,quantity\nC1,31.2,121.4,many\n")
    expect(sheets).to_be_disabled()
    expect(page.get_by_text("until your files are put right")).to_be_visible()

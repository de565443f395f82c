from playwright.sync_api import expect


def test_the_product_sample_shows_what_sharing_buys_and_hands_out_pick_lists(visit):
    visitor = visit()
    page = visitor.page
    visitor.pick("Day", "Sample: stock by product")
    expect(page.get_by_text("10 stores, 60 orders")).to_be_visible()
    visitor.settle()
    page.get_by_text("What does sharing buy?").click()
    expect(page.get_by_text("Orders that sharing rescues")).to_be_visible()
    page.get_by_text("Where should stock be?").click()
    expect(page.get_by_text("The detours are estimates")).to_be_visible()
    page.get_by_text("Inventory sharing", exact=True).first.click()
    expect(visitor.figure("Unserved")).to_have_text("0")
    visitor.go_to("Daily plan")
    assert b"Pick list: " in visitor.download("Pick lists")

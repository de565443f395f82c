from playwright.sync_api import expect


def test_the_stored_case_is_shown_at_once_and_a_quote_and_a_pilot_change_it(visit):
    visitor = visit()
    page = visitor.page
    visitor.go_to("Vans or carrier?")
    expect(page.get_by_text("How many vans do we keep?")).to_be_visible()
    expect(page.get_by_text("Enter a quote.")).to_be_visible()
    expect(page.get_by_test_id("stProgress")).to_have_count(0)
    expect(visitor.map.locator(".sr-legend")).to_contain_text("By carrier")
    page.get_by_text("How many vans do we keep?").click()
    visitor.fill("One-off cost of the change (¥)", "100000")
    expect(page.get_by_text("is paid back in")).to_be_visible()

    visitor.open_panel("A pilot")
    visitor.tick("Districts", "Xuhui")
    visitor.press("Make the case for this part")
    expect(page.get_by_text("This is a pilot, for a part of the day alone: Xuhui.")).to_be_visible()
    visitor.fill("A parcel (¥)", "1")
    visitor.fill("A return by carrier (¥)", "1")
    expect(page.get_by_text("Send every order and return by carrier")).to_be_visible()
    expect(page.get_by_text("prices are assumed")).to_have_count(0)
    visitor.settle()
    visitor.press("Back to the whole day")
    expect(page.get_by_text("This is a pilot")).to_have_count(0)

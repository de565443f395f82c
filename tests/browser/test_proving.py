from playwright.sync_api import expect


def test_the_studys_kind_of_day_is_proven_on_the_page(visit):
    visitor = visit()
    page = visitor.page
    visitor.pick("Day", "Sample: a day to prove")
    expect(page.get_by_text("10 stores, 30 orders")).to_be_visible()
    visitor.settle()
    page.get_by_text("How good is this plan?").click()
    visitor.press("Prove it")
    expect(page.get_by_text("The bound has met the cost")).to_be_visible(timeout=90_000)
    expect(page.locator(".sr-figures")).to_contain_text("proven best")
    expect(page.get_by_text("(columns)")).to_be_visible()

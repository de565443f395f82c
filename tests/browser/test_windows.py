from playwright.sync_api import expect


def test_the_window_sample_says_what_windows_cost_and_whether_it_holds(visit):
    visitor = visit()
    page = visitor.page
    expect(page.get_by_text("Time windows", exact=True)).to_have_count(0)
    page.get_by_text("Fleet, costs and time").click()
    visitor.pick("Traffic", "None")
    visitor.fill("Lunch (minutes)", "0")
    visitor.settle()
    cost = visitor.figure("Cost with one fleet").inner_text()
    visitor.pick("The shift starts at", "07:30", typed=True)
    expect(page.get_by_role("combobox", name="The shift starts at")).to_have_value("07:30")
    expect(page.get_by_text("Out of date")).to_have_count(0)
    expect(visitor.figure("Cost with one fleet")).to_have_text(cost)

    visitor.pick("Day", "Sample: time windows")
    visitor.settle()
    page.get_by_text("Will it hold?").click()
    expect(page.get_by_text("In a simulation, one fleet keeps")).to_be_visible()
    page.get_by_text("What do the windows cost?").click()
    expect(page.get_by_text("Cost with windows, against none")).to_be_visible()
    page.get_by_text("Time windows", exact=True).click()
    visitor.go_to("Daily plan")
    expect(page.get_by_text("Time windows are off")).to_be_visible()

from playwright.sync_api import expect

from tests.support import forms
from tests.support.uploads import CUSTOMERS, HOSTILE, RETURNS, STORES, upload_day


def test_a_bad_upload_keeps_the_result_and_can_be_put_right(visit):
    visitor = visit()
    page = visitor.page
    upload_day(visitor)
    cost = visitor.figure("Cost with one fleet").inner_text()
    messy = "id,lat,lon,promised,how many\nC1,121.47,31.21,9:00-12:00,2\nC2,31.26,121.46,,two\nC3,31.25,121.44,,-1\n"
    visitor.upload("Customers file", "monday.csv", messy.encode())
    expect(page.locator(".sr-error")).to_contain_text("monday.csv, row 1: The column “quantity” is missing")
    expect(visitor.figure("Cost with one fleet")).to_have_text(cost)

    visitor.go_to("Your files")
    form = page.get_by_test_id("stForm").filter(has_text="Use and remember")
    visitor.choose(form.get_by_role("combobox", name="Quantity"), "how many")
    visitor.pick("Time slot", "promised")
    form.get_by_role("button", name="Use and remember").click()
    expect(page.get_by_text("Errors: 3")).to_be_visible()
    assert "monday.csv,3,two" in visitor.download("Download this list").decode()
    page.get_by_role("button", name="Swap latitude").click()
    expect(page.get_by_text("Errors: 2")).to_be_visible()

    visitor.idle()
    editor = page.get_by_test_id("stForm").get_by_test_id("stDataFrame")
    editor.dblclick(position={"x": editor.bounding_box()["width"] - 40, "y": 52})
    page.locator("#portal textarea").fill("2")
    page.keyboard.press("Enter")
    page.wait_for_timeout(500)
    page.get_by_role("button", name="Apply corrections").click()
    expect(page.get_by_text("Errors: 1")).to_be_visible()
    page.get_by_role("button", name="Plan without the bad rows").click()
    expect(page.get_by_text("Ready to plan: 2 stores, 2 orders")).to_contain_text("1 time window")
    expect(visitor.map.locator(".sr-stops .sr-order")).to_have_count(2)
    visitor.go_to("Compare")
    expect(page.locator(".sr-heading", has_text="Bad rows left out")).to_be_visible()

    visitor.upload("Customers file", "tuesday.csv", b"id,lat,lon,How many\nC1,31.21,121.47,2\n")
    expect(page.get_by_text("2 stores, 1 order")).to_be_visible()


def test_three_files_at_once_and_text_stays_text(visit, url):
    visitor = visit(f"{url}/files", wait=False)
    page = visitor.page
    rows = [line.split(",") for line in STORES.replace("徐家汇店", HOSTILE).splitlines()]
    files = {
        "退货.csv": RETURNS.encode(),
        "a.xlsx": forms.xlsx({"Sheet1": rows}),
        "b.csv": CUSTOMERS.encode("utf-16"),
    }
    box = page.get_by_test_id("stFileUploader").filter(has_text="Drop the day's files").locator("input")
    box.set_input_files(
        [{"name": name, "mimeType": "text/csv", "buffer": content} for name, content in files.items()]
    )
    expect(page.get_by_text("Ready to plan: 2 stores, 2 orders, 1 return")).to_be_visible()

    visitor.go_to("Compare")
    page.get_by_text("Inventory sharing", exact=True).click()
    expect(page.get_by_text("2 stores, 2 orders")).to_be_visible()
    visitor.settle()
    visitor.map.locator(".sr-stops .sr-store").first.hover()
    expect(visitor.map.locator(".sr-tooltip")).to_contain_text(HOSTILE)
    order, collected = (visitor.map.locator(f".sr-stops .sr-{kind}").first for kind in ("order", "return"))
    collected.hover()
    order.hover()
    expect(visitor.map.locator(".sr-tooltip", has_text="00123")).to_contain_text("Deliver 9, from")

    visitor.go_to("Daily plan")
    visitor.open_panel("Every van's shift")
    page.locator(".st-key-timeline .scatterlayer .trace").first.wait_for()
    texts = []
    for point in (0, 5):
        page.evaluate(
            "(pointNumber) => Plotly.Fx.hover(document.querySelector('.st-key-timeline .js-plotly-plot'), [{curveNumber: 1, pointNumber}])",
            point,
        )
        page.wait_for_timeout(200)
        texts.append(page.locator(".hovertext").text_content())
    assert any(HOSTILE in text for text in texts), texts

    visitor.upload("Returns file", "bad.csv", f"id,lat,lon,quantity\nR1,31.2,121.4,{HOSTILE}".encode())
    expect(page.locator(".sr-error")).to_contain_text(HOSTILE)


def test_a_telling_column_is_asked_about_once(visit):
    visitor = visit()
    page = visitor.page
    upload_day(visitor)
    orders = "id,lat,lon,quantity,<b>*when*\nC1,31.21,121.47,2,14:00-16:00\nC2,31.26,121.46,1,\n"
    visitor.upload("Customers file", "monday.csv", orders.encode())
    expect(page.locator(".sr-warning", has_text="“<b>*when*” looks like a time slot")).to_be_visible()
    visitor.go_to("Your files")
    expect(page.locator(".sr-warning", has_text="Settle 1 question")).to_be_visible()
    page.get_by_role("button", name="Yes", exact=True).click()
    expect(page.get_by_text("Ready to plan")).to_contain_text("1 time window")

    visitor.upload("Customers file", "monday.csv", orders.replace("1,\n", "1,上午\n").encode())
    expect(page.get_by_text("Ready to plan")).to_contain_text("2 time windows")
    page.get_by_text("Columns: what was used").click()
    page.get_by_role("button", name="Forget my choices").click()
    expect(page.get_by_text("looks like a time slot").first).to_be_visible()


def test_a_file_dropped_while_another_is_being_read_is_not_lost(visit, url):
    visitor = visit(f"{url}/files", wait=False)
    page = visitor.page
    field = page.get_by_test_id("stFileUploader").filter(has_text="Drop the day's files").locator("input")
    slow = "id,lat,lon,quantity\n" + "".join(f"C{number},31.2,121.4,1\n" for number in range(40_000))
    with page.expect_response(lambda response: "upload_file" in response.url):
        field.set_input_files({"name": "many.csv", "mimeType": "text/csv", "buffer": slow.encode()})
    page.wait_for_timeout(300)
    field.set_input_files({"name": "back.csv", "mimeType": "text/csv", "buffer": RETURNS.encode()})
    for name in ("many.csv", "back.csv"):
        expect(page.locator(".sr-text", has_text=name).first).to_be_attached()

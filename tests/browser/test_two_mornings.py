import io
import zipfile
from datetime import date, timedelta

from playwright.sync_api import expect

from dashboard.reporting.roster import Driver
from dashboard.state.archive import days, rosters
from dashboard.state.archive.database import FILE_NAME, Archive
from engine import Speed
from engine.model.clock import time_text
from engine.outcomes.timings import Timings, with_timings
from sample_data.driving import driven
from tests.support.corners import CORNERS, SETTINGS, STORES, orders

TOO_LARGE = f"BIG,Customer BIG,{CORNERS[0][0]},{CORNERS[0][1] + 0.01},25,13800000009\n".encode()


def tick_on_the_phone(visit, tmp_path, pages, customer, **options):
    """Mark the customer as failed and the store as done, and return the text that the driver would copy."""
    (name,) = (name for name in pages.namelist() if customer in pages.read(name).decode())
    phone = visit((tmp_path / pages.extract(name, tmp_path)).as_uri(), wait=False, **options)
    phone.page.locator("article.store").get_by_text("Done").click()
    phone.page.locator("article.order").get_by_text("Done").click()
    phone.page.locator("article.order").get_by_text("Failed").click()
    if not options:
        phone.page.reload()
        phone.page.get_by_role("button", name="Copy", exact=True).click()
        expect(phone.page.get_by_role("button")).to_have_text("Copied")
    assert phone.blocked == []
    return phone.page.locator("#list").inner_text()


def test_yesterdays_unserved_and_failed_customers_are_on_todays_sheets_once(visit, url, server, tmp_path):
    rosters.put_drivers(Archive(server[1] / FILE_NAME), (), [Driver(n, f"Driver {n}") for n in range(1, 6)])
    yesterday, visitor = date.today() - timedelta(1), visit(f"{url}/daily", wait=False)
    page = visitor.page
    visitor.upload("Stores file", "settings.toml", SETTINGS.encode())
    visitor.upload("Stores file", "stores.csv", STORES.encode())
    visitor.upload("Customers file", "monday.csv", orders("C", (1, 2, 3, 4)) + TOO_LARGE)
    visitor.set_date("Driven on", yesterday)
    expect(visitor.figure("Not served")).to_have_text("1")
    expect(page.locator(".sr-listing")).to_contain_text("Customer BIG")
    expect(page.get_by_role("button", name="Accept this plan")).to_be_disabled()
    page.get_by_text("I know that 1 stop is not served").click()
    visitor.press("Accept this plan")
    expect(page.locator(".sr-headline")).to_contain_text(f"The plan for {yesterday}")

    pages = zipfile.ZipFile(io.BytesIO(visitor.download("Pages for phones")))
    timed = tick_on_the_phone(visit, tmp_path, pages, "Customer C1")
    untimed = tick_on_the_phone(visit, tmp_path, pages, "Customer C2", java_script_enabled=False)
    assert untimed.endswith(": 1√ 2×") and timed.count(":") == 3
    page.get_by_text("What happened on the road").click()
    visitor.upload("evening export", "stores again.csv", STORES.encode())
    expect(page.locator(".sr-error")).to_contain_text("No row of this file is a stop of this day.")
    visitor.upload(
        "evening export", "evening.csv", "订单号,订单状态\nC3,配送失败\nC4,已签收\nX9,已签收".encode()
    )
    visitor.field("The drivers' messages, from their phone pages").fill(f"{timed}\n{untimed}")
    visitor.press("Take these in")
    expect(page.get_by_text("Done: 1. Failed: 3.")).to_be_visible()
    visitor.context.close()

    visitor = visit(f"{url}/daily", wait=False)
    page = visitor.page
    visitor.upload("Stores file", "stores.csv", STORES.replace(",20\n", ",30\n").encode())
    visitor.upload(
        "Customers file", "tuesday.csv", orders("C", (1,)) + orders("T", (2, 4)).split(b"\n", 1)[1]
    )
    expect(page.get_by_text("in today's work: 4.")).to_be_visible()
    page.get_by_text("Show them").click()
    expect(page.locator(".sr-listing").first).to_contain_text("took them to warehouse W")
    page.get_by_text("Drivers", exact=True).click()
    visitor.tick(f"Off on {date.today()}", "1 · Driver 1")
    expect(page.get_by_text("same van as on the day before: 3 of 4.")).to_be_visible()
    visitor.press("Accept this plan")
    expect(page.locator(".sr-headline")).to_contain_text(f"The plan for {date.today()}")
    sheets = visitor.download("Driver sheets").decode()
    counts = {
        name: sheets.count(f"<td>Customer {name}</td>")
        for name in ("BIG", "C1", "C2", "C3", "C4", "T2", "T4")
    }
    assert counts == {"BIG": 1, "C1": 1, "C2": 1, "C3": 1, "C4": 0, "T2": 1, "T4": 1}
    assert sheets.count("Overdue by 1 day.") == 4
    assert "Driver 5" in sheets and "Driver 1" not in sheets

    visitor.go_to("Daily plan")
    expect(page.get_by_text("This plan is accepted, as version 1.")).to_be_visible()
    visitor.set_date("Driven on", date.today() + timedelta(1))
    expect(page.get_by_text(f"Nothing is reported of {date.today()} yet")).to_be_visible()
    expect(page.get_by_text("from earlier days")).to_have_count(0)


def test_the_drivers_times_change_nothing_until_the_manager_accepts_them(visit, url, server):
    yesterday, visitor = date.today() - timedelta(1), visit(f"{url}/daily")
    page = visitor.page
    visitor.set_date("Driven on", yesterday)
    visitor.press("Accept this plan")
    visitor.go_to("Daily plan")
    visitor.set_date("Driven on", date.today())
    visitor.press("Say what happened")
    accepted = days.load(Archive(server[1] / FILE_NAME), days.DayKey(str(yesterday), True), 1)
    outcomes = driven(with_timings(accepted.day, Timings((Speed(0, 35),), (), (2, 0, 10))), accepted.plan)
    rows = "".join(f"{kind},{id_},done,{time_text(each.minute)}\n" for (kind, id_), each in outcomes.items())
    visitor.upload(
        "evening export",
        "times.csv",
        f"kind,id,outcome,time\n{rows}order,{accepted.day.orders[0].id},,".encode(),
    )
    visitor.tick("These stops failed", f"Order {accepted.day.orders[1].id}")
    expect(page.get_by_text("Done: 249. Failed: 1. On time: 100%.")).to_be_visible()

    visitor.go_to("Daily plan")
    page.get_by_text("Show them").click()
    visitor.press("Choose all")
    visitor.press("Cancelled")
    expect(page.get_by_text("Nobody from earlier days is still waiting.")).to_be_visible()
    page.get_by_text("Learn from the drivers' times").click()
    expect(page.get_by_text("With the new figures, they would be off by")).to_be_visible()
    before = visitor.figure("Cost").inner_text()
    visitor.press("Plan with the new figures")
    expect(page.get_by_text("No other figures do clearly better.")).to_be_visible()
    expect(visitor.figure("Cost")).not_to_have_text(before)

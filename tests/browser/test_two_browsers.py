"""A morning in two browsers, with pauses, in which nothing is lost."""

import io
import re
import zipfile
from datetime import date, timedelta

from playwright.sync_api import expect

from tests.support.browser import dashboard, free_port
from tests.support.corners import SETTINGS, STORES, orders

PAUSE_MILLISECONDS = 33_000
"""An idle page reports to the server every 30 s."""


def with_the_day(visitor):
    visitor.upload("Stores file", "settings.toml", SETTINGS.encode())
    visitor.upload("Stores file", "stores.csv", STORES.encode())
    visitor.upload("Customers file", "orders.csv", orders("C", (1, 2, 3, 4)))
    visitor.settle()
    return visitor


def accept(visitor):
    visitor.press("Accept this plan")
    expect(visitor.page.locator(".sr-headline")).to_contain_text("Version 1")
    visitor.idle()


def chosen_in(visitor, label):
    return visitor.page.get_by_test_id("stMultiSelect").filter(has_text=label)


def move(visitor, order):
    """Take an order off its van, with a double click. Returns that van's number."""
    visitor.page.get_by_role("radio", name="Move a stop by hand").click()
    pages = zipfile.ZipFile(io.BytesIO(visitor.download("Pages for phones")))
    (name,) = (name for name in pages.namelist() if f"Customer {order}" in pages.read(name).decode())
    visitor.pick("From", f"Van {name.split('-')[1]}")
    visitor.pick("Stop to move", f"2 · Order Customer {order} ({order})")
    visitor.pick("To", "Unserved")
    visitor.page.get_by_role("button", name="Move it").dblclick(delay=150)
    visitor.idle()
    return int(name.split("-")[1])


def test_a_page_left_idle_keeps_the_day_its_settings_and_its_dates(visit, url):
    tomorrow = date.today() + timedelta(1)
    visitor = with_the_day(visit(f"{url}/daily", wait=False))
    page = visitor.page
    page.get_by_text("Fleet, costs and time").click()
    visitor.fill("Vans in a fleet", "9")
    visitor.fill("Cost per km (¥)", "")
    expect(visitor.field("Cost per km (¥)")).to_have_value("2.5")
    visitor.settle()
    accept(visitor)
    visitor.go_to("Daily plan")
    visitor.set_date("Driven on", tomorrow)
    assert f"Day: {tomorrow}" in visitor.download("Driver sheets").decode()
    accept(visitor)
    visitor.pick("Accepted day", str(date.today()))

    other = visit(f"{url}/daily", wait=False)
    other.pick("Day", "Sample: a small day")
    other.go_to("History")
    page.wait_for_timeout(PAUSE_MILLISECONDS)

    other.go_to("Compare")
    expect(other.page.get_by_role("combobox", name="Day").first).to_have_value("Sample: a small day")
    visitor.go_to("Daily plan")
    expect(page.get_by_role("combobox", name="Day").first).to_have_value("Your files")
    expect(visitor.field("Vans in a fleet")).to_have_value("9")
    assert f"Day: {tomorrow}" in visitor.download("Driver sheets").decode()
    page.get_by_test_id("stTopNavLink").get_by_text("Dispatch", exact=True).last.click()
    expect(page.locator(".sr-headline")).to_contain_text(f"The plan for {date.today()}")


def test_no_click_on_an_older_page_undoes_the_other_browsers_work(visit, url):
    first = with_the_day(visit(f"{url}/daily", wait=False))
    second = with_the_day(visit(f"{url}/daily", wait=False))
    # The second's plan has other orders, and its "Accept this plan" stays on screen throughout.
    second.upload("Customers file", "early.csv", orders("C", (1, 2)))
    second.settle()
    accept(first)

    third = visit(f"{url}/dispatch")
    third.open_panel("Changes during the day")
    van = move(third, "C1")
    expect(third.page.get_by_text("Changed by hand · ")).to_be_visible()
    expect(third.page.get_by_text("(1 unserved)")).to_be_visible()
    expect(third.page.get_by_role("button", name="Move it")).to_be_disabled()
    expect(third.page.get_by_role("button", name="Accept as version 2")).to_be_disabled()
    third.page.get_by_text("I know that 1 stop is not served").click()

    broken, *left = (number for number in (1, 2, 3, 4) if number != van)
    first.open_panel("Changes during the day")
    first.upload("late orders", "late.csv", orders("L", (3,)))
    first.page.get_by_role("radio", name="Vans out of use").click()
    first.tick("These vans cannot drive today", f"Van {broken}")
    first.press("Replan")
    expect(first.page.get_by_text("Free replan · ")).to_be_visible()
    first.press("Accept as version 2")
    phones = zipfile.ZipFile(io.BytesIO(first.download("Pages for phones")))
    assert "no longer drives" in phones.read(f"van-{broken}-v2.html").decode()

    second.press("Accept this plan")
    expect(second.page.locator(".sr-error")).to_contain_text("version 2 was accepted elsewhere")
    expect(second.page.get_by_text("That day has another plan, version 2.")).to_be_visible()
    expect(second.page.get_by_role("button", name="Driver sheets")).to_have_count(0)
    second.press("Replace that day's plan")
    expect(second.page.get_by_text("no longer be planned: order C3, order C4, order L3")).to_be_visible()
    expect(second.page.get_by_text(f"fit to drive again: {broken}.")).to_be_visible()
    second.page.keyboard.press("Escape")

    third.press("Accept as version 2")
    expect(third.page.get_by_text(f"You had moved by hand: order C1: Van {van} → Unserved.")).to_be_visible()
    third.press("Make these moves again")
    third.page.get_by_text("I know that 1 stop is not served").click()
    expect(third.page.get_by_role("button", name="Accept as version 3")).to_be_enabled()

    second.press("Open the accepted plan")
    expect(second.page.get_by_text("4 stores, 5 orders")).to_be_visible()
    expect(second.page.get_by_text(f"out of use: {broken}")).to_be_visible()
    first.tick("Vans that have left", f"Van {left[0]}")
    second.tick("Vans that have left", f"Van {left[1]}")
    expect(chosen_in(second, "Vans that have left")).to_contain_text(
        re.compile(f"Van {left[0]}.*Van {left[1]}")
    )

    first.go_to("Daily plan")
    expect(first.page.get_by_text("Its sheets and its late orders are under “Dispatch”.")).to_be_visible()
    expect(first.page.get_by_role("button", name="Replace that day's plan")).to_be_disabled()


def test_after_a_restart_an_open_tab_asks_for_the_password_again(visit, tmp_path):
    (file := tmp_path / "password.txt").write_text("open")
    port = free_port()
    with dashboard("--password-file", str(file), port=port) as url:
        page = visit(f"{url}/files", wait=False).page
        page.get_by_label("Password").fill("open")
        page.get_by_role("button", name="Sign in").click()
        expect(page.locator(".sr-headline")).to_be_visible()
    with dashboard("--password-file", str(file), port=port):
        expect(page.get_by_label("Password")).to_be_visible()

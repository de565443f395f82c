import io
import re
import zipfile
from pathlib import Path

from playwright.sync_api import expect

from tests.support.browser import dashboard
from tests.support.corners import SETTINGS, STORES, orders
from tests.support.uploads import HOSTILE


def sheets_in(file):
    return re.findall(r"Van (\d+)[^<]*<.*?Version (\d+)", file.decode(), re.DOTALL)


def test_accept_restart_add_late_orders_beside_two_locked_vans_and_reprint(visit, tmp_path):
    with dashboard() as url:
        visitor = visit(url, wait=False)
        visitor.upload("Stores file", "settings.toml", SETTINGS.encode())
        visitor.upload("Stores file", "stores.csv", STORES.encode())
        visitor.upload("Customers file", "orders.csv", orders("C", (1, 2, 3, 4)))
        expect(visitor.figure("Vans")).to_have_text("4")
        visitor.page.get_by_text("Inventory sharing", exact=True).click()
        visitor.go_to("Daily plan")
        visitor.settle()
        visitor.press("Accept this plan")
        expect(visitor.page.locator(".sr-headline")).to_contain_text("Version 1")
        visitor.context.close()

    with dashboard() as url:
        visitor = visit(url, wait=False)
        page = visitor.page
        expect(page.get_by_text("Your stores are remembered: stores.csv")).to_be_visible()
        page.get_by_role("link", name="Today's accepted plan").click()
        phones = zipfile.ZipFile(io.BytesIO(visitor.download("Pages for phones")))
        pages = {int(name.split("-")[1]): phones.read(name).decode() for name in phones.namelist()}
        van_of = {n: van for van, text in pages.items() for n in range(1, 5) if f"Customer C{n}" in text}
        assert sorted(van_of.values()) == [1, 2, 3, 4]

        visitor.open_panel("Changes during the day")
        visitor.tick("Vans that have left", f"Van {van_of[1]}", f"Van {van_of[2]}")
        visitor.upload("late orders", "late.csv", orders("L", (3,)).replace(b"Customer L3", HOSTILE.encode()))
        expect(page.get_by_text("New or changed: order L3")).to_be_visible()
        visitor.press("Replan")
        expect(page.get_by_text("Free replan · ")).to_be_visible()
        visitor.press("Accept as version 2")
        expect(page.get_by_text(f"Vans to reprint: {van_of[3]}. Pick lists to reprint: 1.")).to_be_visible()
        assert sheets_in(visitor.download("Driver sheets")) == [(str(van_of[3]), "2")]
        assert visitor.download("Pick lists").decode().count("Pick list: ") == 1
        phones = zipfile.ZipFile(io.BytesIO(visitor.download("Pages for phones")))
        assert phones.namelist() == [f"van-{van_of[3]}-v2.html"]

        page.get_by_role("radio", name="Move a stop by hand").click()
        visitor.pick("From", f"Van {van_of[3]}")
        visitor.pick("Stop to move", "1 · Store Shop 3 (S3)")
        visitor.pick("To", f"Van {van_of[4]}")
        visitor.press("Move it")
        expect(page.locator(".sr-error")).to_contain_text("over capacity")
        expect(page.get_by_role("button", name="Accept as version 3")).to_be_disabled()
        visitor.press("Undo")
        expect(page.locator(".sr-error")).to_have_count(0)

        visitor.go_to("History")
        visitor.press("Open its comparison")
        expect(page.get_by_text("4 stores, 4 orders")).to_be_visible()

    phone = visit(Path(phones.extract(phones.namelist()[0], tmp_path)).as_uri(), wait=False)
    phone.page.set_viewport_size({"width": 390, "height": 844})
    expect(phone.page.get_by_text(HOSTILE)).to_be_visible()
    assert phone.page.evaluate("document.documentElement.scrollWidth") <= 390
    assert phone.blocked == []


def test_a_daily_file_from_a_fresh_start(visit):
    monday = visit(wait=False)
    monday.upload("Stores file", "stores.csv", STORES.encode())
    monday.upload("Customers file", "monday.csv", orders("C", (1,)))
    monday.page.get_by_text("Inventory sharing", exact=True).click()
    expect(monday.page.get_by_text("4 stores, 1 order")).to_be_visible()
    monday.settle()
    monday.context.close()

    visitor = visit(wait=False)
    visitor.upload("Customers file", "tuesday.csv", orders("T", (1, 2)))
    visitor.go_to("Daily plan")
    expect(visitor.page.get_by_role("switch", name="Inventory sharing")).to_be_checked()
    sheets = visitor.download("Driver sheets").decode()
    assert (
        "Customer T2" in sheets and "Customer C1" not in sheets and "Stock and replenishment as of" in sheets
    )


def test_the_password_guards_the_page_and_its_downloads(visit, tmp_path):
    (file := tmp_path / "password.txt").write_text("芝麻 open\r\n", encoding="utf-8-sig")
    with (tmp_path / "log").open("w") as log, dashboard("--password-file", str(file), stderr=log) as url:
        visitor = visit(url, wait=False)
        visitor.page.get_by_label("Password").fill("芝麻 open")
        visitor.page.get_by_role("button", name="Sign in").click()
        visitor.page.get_by_role("button", name="Templates").click()
        with visitor.page.expect_download() as started:
            visitor.page.get_by_role("button", name="Stores", exact=True).click()
        assert started.value.path().read_bytes().startswith("\ufeffid".encode())

        stranger = visit(started.value.url, wait=False)
        expect(stranger.page.get_by_label("Password")).to_be_visible()
    assert "Traceback" not in (tmp_path / "log").read_text()


def test_own_routes_stand_as_a_fourth_bar_with_the_rules_that_they_break(visit):
    visitor = visit(wait=False)
    page = visitor.page
    visitor.upload("Stores file", "stores.csv", STORES.encode())
    visitor.upload("Customers file", "orders.csv", orders("C", (1,)))
    expect(page.get_by_text("4 stores, 1 order")).to_be_visible()
    page.get_by_text("Compare with your own routes").click()
    routes = "van,kind,id\n沪A1,order,C1\n" + "".join(f"沪B{n},store,S{n}\n" for n in range(1, 5))
    visitor.upload("A row for each stop", "ours.csv", routes.encode())
    expect(page.locator(".st-key-effort_chart .bars .point")).to_have_count(8)
    visitor.map.get_by_role("button", name="Your routes").click()
    expect(visitor.map.locator("path.sr-route")).to_have_count(5)
    expect(page.get_by_text("that your routes cost")).to_be_visible()

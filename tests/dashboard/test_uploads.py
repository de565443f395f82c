"""New files replace the right ones, and yesterday's never stay unnoticed."""

import json
from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from dashboard.state import amap_key
from dashboard.state.datasets import SAMPLE_NAMES, is_sample
from dashboard.state.remembered_files import remembered_files_from_json, remembered_files_to_json
from dashboard.state.uploads import Uploads
from engine import read_day
from engine.geo.address import parse_address
from engine.geo.book import AddressBook
from engine.intake.choices import Pin
from engine.intake.sheet import Source
from sample_data import FOLDER
from tests.support import forms
from tests.support.reading import amounts, located, pieces
from tests.support.uploads import CUSTOMERS, RETURNS, STORES

MORNING = datetime(2026, 3, 2, 8)


def add(uploads, hours=0, slot=None, **files):
    uploads.add(
        [
            Source(f"{name}.csv", text.encode(), slot, MORNING + timedelta(hours=hours))
            for name, text in files.items()
        ]
    )


def orders(id_):
    return located("订单号,宝贝总数量", f"{id_},2")


@pytest.fixture
def uploads():
    add(uploads := Uploads(), 门店=STORES, 退货=RETURNS, 周一=orders("A"))
    assert not uploads.questioned
    return uploads


def test_new_orders_question_the_files_that_came_with_the_old(uploads):
    add(uploads, 1, 新退货=RETURNS)
    add(uploads, 1, 周二=orders("B"))
    assert (set(uploads.sources), uploads.questioned) == (
        {"门店.csv", "新退货.csv", "周二.csv"},
        {"门店.csv", "新退货.csv"},
    )
    add(uploads, 1, 门店=STORES, 新退货=RETURNS)
    assert not uploads.questioned
    add(uploads, 2, 周三=orders("C"))
    assert uploads.questioned == {"门店.csv", "新退货.csv"}


def test_a_file_that_was_renewed_yesterday_is_questioned_too(uploads):
    add(uploads, 1, 退货=RETURNS)
    add(uploads, 24, 周二=orders("B"))
    assert uploads.questioned == {"门店.csv", "退货.csv"}


def test_replaced_orders_can_be_used_as_well(uploads):
    add(uploads, 京东=orders("B"))
    assert (list(pieces(uploads.reading)), [each.source.name for each in uploads.replaced]) == (
        ["B"],
        ["周一.csv"],
    )
    uploads.use_both()
    assert sorted(pieces(uploads.reading)) == ["A", "B"]


def test_items_join_their_orders_and_go_with_them(uploads):
    add(uploads, slot="orders", 明细="订单号,商家编码,购买数量,退款状态\nA,K1,1,\nA,K2,1,退款成功")
    assert pieces(uploads.reading) == {"A": 1}
    add(uploads, slot="orders", 周二=orders("B"))
    assert pieces(uploads.reading) == {"B": 2}


def test_choices_about_rows_do_not_outlive_their_file(uploads):
    uploads.decide(statuses={("orders", "交易成功"): True}, hidden_rows=True, estimate=True)
    add(uploads, 周二=orders("B"))
    assert uploads.choices == Uploads().choices


def test_one_name_in_two_places_is_two_files():
    add(uploads := Uploads(), slot="stores", export=STORES)
    add(uploads, slot="orders", export=orders("A"))
    assert pieces(uploads.reading) == {"A": 2}


def test_filled_in_addresses_go_into_the_book_but_a_samples_do_not(uploads):
    add(uploads, addresses="address,lat,lon,source\n示例路1号,31.2,121.4,\n示例路2号,31.2,121.4,generated")
    assert [
        address.compound for address in AddressBook().find(map(parse_address, ("示例路1号", "示例路2号")))
    ] == ["示例路1号"]


def test_the_key_is_kept_only_until_it_is_forgotten(data_folder):
    amap_key.remember("secret")
    assert amap_key.recall() == "secret"
    amap_key.forget()
    assert (amap_key.recall(), list(data_folder.iterdir())) == ("", [])


def test_a_sample_is_known_by_its_content():
    assert all(is_sample(read_day(FOLDER / name)) for name in SAMPLE_NAMES)
    day = read_day(FOLDER / "quick")
    assert not is_sample(replace(day, orders=day.orders[1:]))


def test_no_day_outlasts_its_files():
    add(uploads := Uploads(), stores=STORES, orders=CUSTOMERS)
    assert len(uploads.dataset.origin.files) == 2
    for name in list(uploads.sources):
        uploads.remove(name)
    assert uploads.dataset is None


def rows_of(text):
    return [line.split(",") for line in text.splitlines()]


def workbook(**sheets):
    return Source(
        "今日.xlsx", forms.xlsx({title: rows_of(text) for title, text in sheets.items()}), None, MORNING
    )


def work(uploads):
    return sorted(id_ for _kind, id_ in uploads.reading.day.places)


def test_a_new_table_replaces_one_sheet_of_a_workbook_and_the_others_stay():
    (uploads := Uploads()).add([workbook(门店=STORES, 订单=orders("A"), 退货=RETURNS)])
    add(uploads, 1, 周二=orders("B"))
    assert work(uploads) == ["B", "R1", "S1", "S2", "W"]
    assert [(each.source.name, each.uses, each.by) for each in uploads.replaced] == [
        ("今日.xlsx", ("orders",), {"周二.csv"})
    ]
    assert uploads.questioned == {"今日.xlsx (门店)", "今日.xlsx (退货)"}
    uploads.remove_sheet("今日.xlsx (退货)")
    assert work(uploads) == ["B", "S1", "S2", "W"]
    # The workbook still holds customers, so only its table of stores is remembered.
    assert [source.name for source in uploads.dataset.remembered_files.stores] == ["今日 - 门店.csv"]
    uploads.use_both()
    assert work(uploads) == ["A", "B", "S1", "S2", "W"]


REFUSED = {
    "empty": "",
    "stores in the box for orders": STORES,
    "no quantity": located("订单号,备注", "B,x"),
    "a bad row": located("订单号,宝贝总数量", "B,两件半"),
}


@pytest.mark.parametrize("name", ["周一", "周二"])
@pytest.mark.parametrize("second", [None, *REFUSED])
@pytest.mark.parametrize("first", REFUSED)
def test_a_refused_file_never_costs_a_good_one(uploads, name, first, second):
    uploads.decide(hidden_rows=True)
    for refused in filter(None, (first, second)):
        add(uploads, 1, "orders", **{name: REFUSED[refused]})
    assert uploads.reading.day is None
    for file in [each for each, source in uploads.sources.items() if source.time > MORNING]:
        uploads.remove(file)
    assert (work(uploads), uploads.questioned) == (["A", "R1", "S1", "S2", "W"], set())
    assert uploads.choices.hidden_rows


def test_a_good_file_replaces_the_refused_one_and_what_stood_before_it(uploads):
    add(uploads, 1, "orders", 坏=REFUSED["empty"])
    add(uploads, 2, "orders", 周二=orders("B"))
    assert (set(uploads.sources), list(pieces(uploads.reading))) == (
        {"门店.csv", "退货.csv", "周二.csv"},
        ["B"],
    )
    uploads.undo_replacing()
    assert (set(uploads.sources), list(pieces(uploads.reading))) == (
        {"门店.csv", "退货.csv", "周一.csv"},
        ["A"],
    )


BARE_STORES = "id,type,lat,lon,replenishment\nW,warehouse,31.25,121.29,0\nS1,store,31.19,121.43,20"


@pytest.mark.parametrize(
    ("stores", "questioned"),
    [(BARE_STORES, set()), (BARE_STORES.replace("ment", "ment,stock") + ",3", {"库存.csv"})],
)
def test_a_new_stores_file_keeps_the_remembered_stock(stores, questioned):
    add(monday := Uploads(), 门店=BARE_STORES, 库存="store,quantity\nS1,7")
    (tuesday := Uploads()).add(
        [Source("新门店.csv", stores.encode(), "stores", MORNING)], monday.dataset.remembered_files
    )
    assert (amounts(tuesday.reading), tuesday.questioned) == ([(20, 7)], questioned)


@pytest.mark.parametrize("name", ["周一", "京东"])
def test_corrections_come_back_with_their_file(name):
    add(uploads := Uploads(), 门店=STORES, 周一=located("订单号,宝贝总数量", "A,两件半"))
    uploads.decide(corrections={("周一.csv", 2, 1): "3"})
    add(uploads, **{name: orders("B")})
    assert pieces(uploads.reading) == {"B": 2}
    uploads.use_both()
    assert pieces(uploads.reading) == {"A": 3, "B": 2}


def store_at(address):
    return f"id,type,address,lat,lon,replenishment,stock\nW,warehouse,,31.25,121.29,,\nS1,store,{address},,,30,80"


def pinned(uploads):
    (location,) = uploads.reading.locations
    uploads.decide(pins=dict.fromkeys(location.stops, Pin(31.1, 121.4, location.text)))
    assert uploads.reading.locations[0].is_placed
    return uploads


@pytest.mark.parametrize("is_of_the_last_release", [False, True])
@pytest.mark.parametrize(
    ("address", "is_placed"), [("闵行区示例路9号2楼", True), ("杨浦区淞沪路77号", False)]
)
def test_a_stores_remembered_pin_holds_only_for_its_address(address, is_placed, is_of_the_last_release):
    add(monday := Uploads(), 门店=store_at("闵行区示例路9号"))
    stored = json.loads(json.dumps(remembered_files_to_json(pinned(monday).dataset.remembered_files)))
    if is_of_the_last_release:
        stored["pins"] = [[["store", "S1"], [31.1, 121.4]]]
    (tuesday := Uploads()).add(
        [Source("门店.csv", store_at(address).encode())], remembered_files_from_json(stored)
    )
    assert [each.is_placed for each in tuesday.reading.locations] == [is_placed]


@pytest.mark.parametrize("address", ["杨浦区国顺东路800号", "上海市闵行区***"])
def test_a_returns_pin_does_not_pass_to_the_next_files_row_of_that_number(address):
    add(uploads := Uploads(), 门店=STORES, 退货="取件人,取件地址,退货数量\n韩梅,上海市闵行区***,1")
    add(pinned(uploads), 1, 新退货=f"取件人,取件地址,退货数量\n朱琳,{address},2")
    assert [each.name for each in uploads.reading.day.unplaced] == ["朱琳"]

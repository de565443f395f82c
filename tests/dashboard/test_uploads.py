"""New files replace the right ones, and yesterday's never stay unnoticed."""

from dataclasses import replace
from datetime import datetime, timedelta

import pytest

from dashboard.state import amap_key
from dashboard.state.datasets import SAMPLE_NAMES, is_sample
from dashboard.state.uploads import Uploads
from engine import read_day
from engine.geo.address import parse_address
from engine.geo.book import AddressBook
from engine.intake.sheet import Source
from sample_data import FOLDER
from tests.support.reading import located, pieces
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
    assert not uploads.carried_over
    return uploads


def test_new_orders_question_the_files_that_came_with_the_old(uploads):
    add(uploads, 1, 新退货=RETURNS)
    add(uploads, 1, 周二=orders("B"))
    assert (set(uploads.sources), uploads.carried_over) == (
        {"门店.csv", "新退货.csv", "周二.csv"},
        {"门店.csv"},
    )
    add(uploads, 1, 门店=STORES)
    assert not uploads.carried_over
    add(uploads, 2, 周三=orders("C"))
    assert uploads.carried_over == {"门店.csv", "新退货.csv"}


def test_a_file_that_was_renewed_yesterday_is_questioned_too(uploads):
    add(uploads, 1, 退货=RETURNS)
    add(uploads, 24, 周二=orders("B"))
    assert uploads.carried_over == {"门店.csv", "退货.csv"}


def test_replaced_orders_can_be_used_as_well(uploads):
    add(uploads, 京东=orders("B"))
    assert (list(pieces(uploads.reading)), [source.name for source in uploads.replaced]) == (
        ["B"],
        ["周一.csv"],
    )
    uploads.restore_replaced()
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

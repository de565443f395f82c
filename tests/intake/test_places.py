"""Own coordinates, then the day's addresses, then the book. What has no place is counted, never dropped."""

import numpy as np
import pytest

from engine import InputError, read_day
from engine.geo.address import parse_address
from engine.geo.book import AddressBook
from engine.geo.districts import districts_at
from engine.geo.spots import Spot
from engine.intake.choices import Choices, Pin
from tests.support.reading import account, pieces, read, said, write

ORDERS = """订单号,数量,收货人,收货地址,纬度,经度
own,1,,徐汇区甲路1号,31.11,121.4
file,1,,徐汇区甲路1号201室,,
book,1,,徐汇区乙路2号,,
waiting,2,丙,徐汇区丙路3号,,
masked,1,,上海市静安区****,,
vague,1,,3号楼,,
far,1,,北京市朝阳区丁路4号,,
"""
FILE = "address,lat,lon\n上海市徐汇区甲路1号,31.12,121.4\n上海市徐汇区丙路3号,,\n"


@pytest.fixture(autouse=True)
def _book():
    AddressBook().keep(
        (parse_address(f"上海市徐汇区{road}"), Spot((31.13, 121.4))) for road in ("甲路1号", "乙路2号")
    )


def test_the_order_of_the_sources_and_what_is_left():
    reading = read(customers=ORDERS, addresses=FILE)
    assert {order.id: order.lat for order in reading.day.orders} == {
        "own": 31.11,
        "file": 31.12,
        "book": 31.13,
    }
    assert [(each.id, each.reason) for each in reading.day.unplaced] == [
        (word, word) for word in ("waiting", "masked", "vague")
    ]
    assert account(reading).counts == {"planned": 3, "outside": 1, "unplaced": 3}
    assert [address.query for address in reading.to_look_up()] == ["上海市徐汇区丙路3号"]


def test_the_library_raises_unless_it_is_told_to_skip(tmp_path):
    write(tmp_path, customers=ORDERS)
    with pytest.raises(InputError, match="row 5: This address has no place"):
        read_day(tmp_path)
    assert len(read_day(tmp_path, skip_unplaced=True).unplaced) == 3


def test_no_row_that_is_left_out_is_looked_up():
    rows = [
        "A,1,待发货,,徐汇区甲路9号",
        "B,1,已取消,,徐汇区乙路9号",
        "C,1,待发货,自提,徐汇区丙路9号",
        "D,x,待发货,,徐汇区丁路9号",
    ]
    reading = read(customers="\n".join(["订单号,数量,状态,配送方式,地址", *rows]))
    assert [address.compound for address in reading.to_look_up()] == ["甲路9号"]
    assert "none of them has a place yet" in said(reading, "error")


def test_another_city_is_served_only_where_a_van_reaches_a_known_point_or_a_store_is():
    orders = "订单号,数量,地址,纬度,经度\nA,1,昆山市花桥镇甲路1号,31.3,121.08\nB,1,浙江省杭州市甲路1号,30.25,120.15\nC,1,江苏省苏州市甲路1号,,\nD,1,北京市甲路1号,39.9,116.4"
    reading = read(customers=orders)
    assert (list(pieces(reading)), account(reading).reasons("outside")) == (
        ["A"],
        {"杭州": 1, "苏州": 1, "北京": 1},
    )
    stores = "id,type,address,lat,lon,replenishment,stock\nW,warehouse,,31.25,121.29\nS,store,苏州市乙路1号,31.3,120.6,1,9"
    assert [each.id for each in read(stores=stores, customers=orders).day.unplaced] == ["C"]


@pytest.mark.parametrize(
    ("cells", "state", "is_planned"),
    [
        ("31.2,121.4,道路", "rough", True),
        ("31.2,121.4,区县", "area", False),
        ("3.12,121.4,", "other-district", False),
    ],
)
def test_doubtful_points_are_listed_and_a_pin_settles_them(cells, state, is_planned):
    files = {"customers": ORDERS, "addresses": f"address,lat,lon,precision\n徐汇区丙路3号,{cells}"}
    reading = read(**files)
    assert ([each.state for each in reading.doubts if "丙" in each.text], "waiting" in pieces(reading)) == (
        [state],
        is_planned,
    )
    pinned = read(Choices(pins={("order", "waiting"): Pin(31.15, 121.4, "徐汇区丙路3号")}), **files)
    assert pinned.day.places["order", "waiting"].lat == 31.15


@pytest.mark.parametrize(
    ("cells", "words"),
    [("121.4,31.2", "wrong way round"), ("31.2,", "not a number"), ("312,1214", "no place on earth")],
)
def test_a_bad_row_of_the_addresses_is_named(cells, words):
    (error,) = read(customers=ORDERS, addresses=f"address,lat,lon\n丙路3号,{cells}").errors
    assert (error.file, error.row, words in str(error)) == ("addresses.csv", 2, True)


def test_the_days_datum_is_not_that_of_its_addresses():
    day = read(customers=ORDERS, addresses=FILE, settings='coordinates = "bd09"').day
    assert [order.lat == round(order.lat, 2) for order in day.orders] == [False, True, True]


def test_stores_are_placed_alike_but_the_day_waits_for_them():
    stores = "id,type,address,replenishment,stock\nW,warehouse,徐汇区甲路1号\nS1,store,徐汇区乙路2号,1,9\n"
    assert read(stores=stores).day.stores[0].lat == 31.13
    assert [(e.row, e.value) for e in read(stores=stores.replace("甲", "丁")).errors] == [
        (2, "徐汇区丁路1号")
    ]


def test_an_estimate_spreads_only_what_has_no_place_and_names_a_district():
    day = read(Choices(estimate=True), customers=ORDERS, addresses=FILE).day
    assert (day.estimated, [each.id for each in day.unplaced]) == (
        (("order", "waiting"), ("order", "masked")),
        ["vague"],
    )
    assert districts_at(np.array([(day.places[key].lat, day.places[key].lon) for key in day.estimated])) == [
        "徐汇",
        "静安",
    ]
    assert AddressBook().find([parse_address("徐汇区丙路3号")]) == {}


def test_a_damaged_book_only_warns():
    AddressBook().path.write_bytes(b"x" * 999)
    reading = read(customers=ORDERS, addresses=FILE)
    assert (list(pieces(reading)), "address book cannot be used" in said(reading, "warning")) == (
        ["own", "file"],
        True,
    )

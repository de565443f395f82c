"""Two homes never share a point by mistake, and no buyer's name is looked up."""

import pytest

from engine.geo.address import parse_address
from engine.geo.book import AddressBook
from engine.intake.places.address_file import blank_file
from tests.support.reading import read

AREAS = ["江川路街道", "南京东路街道", "莘庄工业区", "张江高科技园区", "前卫农场", "菊园新区管委会"]
ESTATES = ["红旗新村12号301室", "昆阳新村8号", "上海交通大学闵行校区东区5栋", "鑫都城3幢"]


def orders(*addresses, name="甲乙"):
    rows = (f"A{number},{name},{address},1" for number, address in enumerate(addresses))
    return "\n".join(("订单号,收货人,收货地址,数量", *rows))


@pytest.mark.parametrize("area", AREAS)
def test_the_estates_of_one_area_stay_apart(area):
    queries = [
        each.query
        for each in read(customers=orders(*(f"上海 上海市 闵行区 {area} {e}" for e in ESTATES))).to_look_up()
    ]
    assert len(queries) == 4 and all(
        estate[:3] in query for estate, query in zip(ESTATES, queries, strict=True)
    )


def test_an_unknown_area_is_kept_beside_its_estate():
    assert parse_address("上海 上海市 闵行区 虹桥商务板块 红旗新村12号").compound == "虹桥商务板块红旗新村"


@pytest.mark.parametrize("area", ["江川路街道", "莘庄工业区", "张江高科技园区 5号楼"])
def test_a_subdistrict_alone_is_no_compound(area):
    assert parse_address(f"上海 上海市 闵行区 {area}").compound == ""


def test_a_road_is_the_same_however_its_subdistrict_is_written():
    texts = ["闵行区 江川路街道 东川路800号", "闵行区江川路街道东川路800号5室", "闵行区东川路800号"]
    assert len({parse_address(text).key for text in texts}) == 1


@pytest.mark.parametrize("area", ["江川路街道", "莘庄工业区"])
def test_a_point_stored_for_a_whole_area_places_nobody_and_is_doubtful(area):
    AddressBook().add_missing([(area, "", "闵行", "", 31.0, 121.4, "door", "hand")])
    reading = read(customers=orders(*(f"上海 上海市 闵行区 {area} {estate}" for estate in ESTATES[:2])))
    assert [(each.state, each.is_placed) for each in reading.doubts] == [("whole-area", False)] * 2
    assert len(reading.to_look_up()) == 2


def test_a_point_stored_with_its_subdistrict_still_serves():
    AddressBook().add_missing([("江川路街道东川路800号", "", "闵行", "", 31.02, 121.43, "door", "amap")])
    assert read(customers=orders("上海市闵行区江川路街道东川路800号")).day.orders[0].lat == 31.02


@pytest.mark.parametrize(
    ("name", "address", "query"),
    [
        ("林海", "上海市浦东新区林海公路3000号", "上海市浦东新区林海公路3000号"),
        ("金山", "上海市金山区卫清西路100号", "上海市金山区卫清西路100号"),
        ("金山", "上海 上海市 金山 卫清西路100号", "上海市金山区卫清西路100号"),
        ("金山", "上海市金山区金山卫西路1号", "上海市金山区金山卫西路1号"),
        ("王明", "上海市黄浦区王明福州路1号", "上海市黄浦区福州路1号"),
        ("林海", "上海市闵行区绿地林海3号", "上海市闵行区绿地林海"),
        ("王先生", "上海市闵行区万科城市花园王小明收", "上海市闵行区万科城市花园"),
        ("甲乙", "上海市闵行区万科城市花园王先生", "上海市闵行区万科城市花园"),
        ("甲乙", "上海市闵行区万科城市花园门卫代收", "上海市闵行区万科城市花园"),
        ("王小明", "上海市闵行区万科城市花园王小明", "上海市闵行区万科城市花园"),
        ("王明", "上海市闵行区万科城市花园王明收", "上海市闵行区万科城市花园"),
        ("王明", "上海市闵行区万科城市花园王明", "上海市闵行区万科城市花园"),
        ("欧阳小明", "欧阳小明 闵行区万科城市花园", "上海市闵行区万科城市花园"),
    ],
)
def test_a_name_is_cut_only_where_it_is_one(name, address, query):
    assert [each.query for each in read(customers=orders(address, name=name)).to_look_up()] == [query]


def test_masked_twins_are_filled_in_one_by_one():
    twins = orders(*["上海市徐汇区田林街道****"] * 2)
    header, first, second = (
        blank_file(each.to_fill_in for each in read(customers=twins).locations).decode().split()
    )
    filled = "\n".join((header, first.replace(",,,", ",31.1,121.4,"), second.replace(",,,", ",31.2,121.5,")))
    assert [order.lat for order in read(customers=twins, addresses=filled).day.orders] == [31.1, 31.2]

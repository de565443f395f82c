"""Layouts that no list of headers spells out, and whose meaning is plain from their parts and values."""

from datetime import date

import pytest

from engine.geo.datum import to_wgs84
from engine.intake.choices import Choices
from tests.support.reading import account, amounts, located, pieces, read, said


def goods(reading):
    assert not reading.questions
    return [dict(place.goods) for place in (*reading.day.stores, *reading.day.orders)]


@pytest.mark.parametrize(
    ("headers", "cells"),
    [
        ("预计送达开始时间,预计送达结束时间", "2031-05-06 14:00:00,2031-05-06 16:00:00"),
        ("时间窗结束时间,时间窗开始时间", "16:00,14:00"),
        ("客户要求到货时间起,客户要求到货时间止", "14:00,16:00"),
        ("deliveryStartTime,delivery_end_time", "2 PM,4 PM"),
        ("收货时间,备注", "14:00-16:00,"),
        ("客户期望上门时间,备注", "下午2点-4点,"),
    ],
)
def test_a_window_is_known_by_the_parts_of_its_headers(headers, cells):
    reading = read(customers=located(f"订单号,数量,{headers}", f"A,1,{cells}"))
    assert (reading.day.orders[0].earliest, reading.day.orders[0].latest) == (840, 960)
    assert not said(reading, "warning")


def test_a_window_s_date_is_the_day_of_delivery():
    rows = [
        f"{id_},1,2031-05-{day} 10:00,2031-05-{day} 11:00"
        for id_, day in zip("ABC", (16, 16, 19), strict=True)
    ]
    orders = located("订单号,数量,最早收货时间,最晚收货时间", *rows)
    assert list(pieces(reading := read(customers=orders))) == ["A", "B"] and reading.questions
    assert list(pieces(read(Choices(date=date(2031, 5, 19)), customers=orders))) == ["C"]


def test_a_barcode_tells_a_style_s_products_apart():
    orders = located("订单号,商品编码,商品条形码,数量", "A,K1,K1WM,2")
    stock = "门店,商品编码,商品条形码,可用库存\nS1,K1,K1BL,5\nS2,K1,K1WM,5"
    assert goods(read(customers=orders, stock=stock)) == [{}, {"K1WM": 5}, {"K1WM": 2}]


def test_numbered_variants_may_stand_in_another_order():
    orders = located("订单号,商品编码,规格2,规格1,数量", "A,K1,M,白,2")
    stock = "门店,商品编码,规格1名称,规格2名称,可用库存\nS1,K1,白,L,5\nS1,K1,黑,M,5\nS2,K1,白,M,5"
    assert goods(read(customers=orders, stock=stock)) == [{}, {"K1-白-M": 5}, {"K1-白-M": 2}]


@pytest.mark.parametrize(
    "stock",
    [
        "门店,款号,S,M,L,库存数量\nS1,K1,4,0,3,7\nS2,K1,0,2,0,2",
        "门店,款号,S,M,L\nS1,K1,4,,3\nS2,K1,,2,",
        "门店,款号,库存,,\n,,S,M,L\nS1,K1,4,0,3\nS2,K1,0,2,0",
    ],
)
def test_stock_with_a_column_for_each_size(stock):
    reading = read(customers=located("订单号,款号,尺码,数量", "A,K1,M,2"), stock=stock)
    assert goods(reading) == [{}, {"K1-M": 2}, {"K1-M": 2}] and amounts(reading) == [(20, 7), (30, 2)]


def test_orders_with_a_column_for_each_size():
    stock = "门店,款号,尺码,库存\nS1,K1,S,4\nS2,K1,M,2"
    reading = read(customers=located("订单号,款号,S,M,L,数量", "A,K1,1,2,,3"), stock=stock)
    assert goods(reading) == [{"K1-S": 4}, {"K1-M": 2}, {"K1-S": 1, "K1-M": 2}]


def test_damaged_goods_are_no_stock():
    reading = read(stock="仓库,商家编码,残次品,可用库存\nS1,K,是,6\nS1,K,否,1\nS2,K,否,2")
    assert amounts(reading) == [(20, 1), (30, 2)] and account(reading, "stock").counts["status"] == 1


@pytest.mark.parametrize("header", ["车牌号", "栏目甲"])
def test_a_row_for_each_plate_is_one_van(header):
    vans = f"{header},车型,可装件数\n沪A00001,小面,25\n沪A00002,厢货,900\n沪A·D0003,小面,25"
    assert [(van.name, van.count) for van in read(vans=vans).day.van_types] == [("小面", 2), ("厢货", 1)]
    assert "has other figures" in said(read(vans=vans[:-2] + "30"), "error")
    assert "沪A00001 is listed 2 times" in said(read(vans=vans.replace("00002", "00001")), "error")


@pytest.mark.parametrize("header", ["coord_system", "栏目甲"])
def test_a_column_that_names_the_datum(header):
    order = read(customers=located(f"id,quantity,{header}", "A,1,gcj02")).day.orders[0]
    assert (order.lat, order.lon) == to_wgs84(31.21, 121.45, "gcj02")


def test_the_courier_s_own_position_is_not_the_stop():
    returns = "order_id,lng,lat,pickup_gps_lng,pickup_gps_lat,quantity\n901,121.44,31.2,121.5,31.25,1"
    assert [(each.lat, each.lon) for each in read(returns=returns).day.returns] == [(31.2, 121.44)]


@pytest.mark.parametrize("headers", ["经纬度,经纬度1", "经纬度,经纬度", "经纬度,"])
@pytest.mark.parametrize("cells", ["31.2,121.44", "121.44,31.2"])
def test_coordinates_split_under_one_name(headers, cells):
    order = read(customers=f"订单号,{headers},件数\nA,{cells},2").day.orders[0]
    assert (order.lat, order.lon) == (31.2, 121.44)


def test_several_statuses_in_one_cell():
    words = [
        "已确认 未发货 已付款",
        "已作废 未发货 已付款",
        "已确认|已发货|已付款",
        "未确认 未发货 未付款",
        "已确认 挂起",
        "not shipped",
    ]
    reading = read(customers=located("订单号,数量,状态", *(f"{n},1,{word}" for n, word in enumerate(words))))
    assert list(pieces(reading)) == ["0", "4", "5"]
    assert "not known, and were planned: 已确认 挂起 (1), not shipped (1)" in said(reading, "warning")


def test_returns_that_are_posted_or_back_are_not_collected():
    returns = located(
        "退单号,退单类型,退单状态,申请退货数量,实际退货数量,退货物流单号",
        "R1,退货单,已确认|待收货,3,1,",
        "R2,退款单,已确认|待退款,1,0,",
        "R3,退货单,已作废|待收货,1,0,",
        "R4,退货单,已确认|已收货,1,1,",
        "R5,退货单,已确认,1,0,SF0000000001",
        "R6,退货单,已确认,2,2,",
    )
    assert pieces(read(returns=returns), "returns") == {"R1": 2}
    assert "has only 1 piece" in said(read(returns=located("退单号,申请数量,实收数量", "R1,1,2")), "error")
    assert pieces(read(returns=located("退单号,实际退货数量", "R1,2")), "returns") == {"R1": 2}


def test_returns_with_no_count_have_their_order_s():
    orders = located("订单号,订单状态,数量", "O1,已完成,1", "O1,已完成,2", "O2,待发货,1")
    returns = "售后单号,订单号,售后类型,售后状态\nR1,O1,退货退款,待买家退货\nR2,O1,换货,换货/补寄关闭"
    reading = read(customers=orders, returns=returns)
    assert pieces(reading, "returns") == {"R1": 3} and "--one-piece-each" in said(reading, "warning")
    assert pieces(read(Choices(one_piece_each=True), customers=orders, returns=returns), "returns") == {
        "R1": 1
    }
    assert "--one-piece-each" in said(read(returns=located("售后单号", "R1")), "error")


def test_of_two_quantities_one_is_the_order_s_total():
    orders = located("订单号,商品数量,商品编码,数量", "A,3,K1,2", "A,3,K2,1", "B,1,K1,1")
    assert pieces(read(customers=orders)) == {"A": 3, "B": 1}
    assert "disagree" in said(read(customers=orders.replace("B,1", "B,4")), "error")


def test_stores_by_the_parts_of_their_headers():
    stores = (
        "店仓编号,店仓名称,类别,经度,纬度,补货量\nW,中央仓,仓库,121.28,31.24,0\nS1,甲店,店铺,121.45,31.23,10"
    )
    (store,) = read(stores=stores, stock="专柜代码,库存数量\nS1,5").day.stores
    assert (store.id, store.name, store.stock) == ("S1", "甲店", 5)


def test_an_address_under_an_unknown_header_is_suggested():
    orders = "销售订单,{},数量\nM1,上海市徐汇区示例路1号,2\nM1,上海市徐汇区示例路1号,1".format
    addresses = "address,lat,lon\n上海市徐汇区示例路1号,31.19,121.44"
    assert pieces(read(customers=orders("子客户地址"), addresses=addresses)) == {"M1": 3}
    assert "Is it “栏目甲”?" in said(read(customers=orders("栏目甲"), addresses=addresses), "error")

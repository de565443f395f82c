"""Layouts that look like something else."""

import pytest

from tests.support import forms
from tests.support.reading import amounts, located, pieces, read, said

BOOK = "address,lat,lon\n上海市黄浦区人民路100号,31.228,121.485\n"


@pytest.mark.parametrize(
    ("header", "rows"),
    [
        ("订单号,数量,订单当前状态", ["A,3,待发货", "B,1,已取消"]),
        ("订单号,数量,是否自提", ["A,3,否", "B,1,是"]),
        ("订单号,数量,订单类型", ["A,3,普通", "B,1,退货订单"]),
        ("订单号,数量,取消时间", ["A,3,0000-00-00 00:00:00"]),
        ("订单号,数量,配送方式", ["A,3,商家配送(不支持自提)"]),
        ("订单号,数量,支付状态,支付方式", ["A,3,未付款,货到付款", "B,1,未付款,微信"]),
        ("订单号,货号,数量,状态", ["A,K1,3,", "A,K2,1,已取消"]),
        ("订单号,商品名称,数量", ["A,衬衫,x3", "A,小计,3", "A,运费,8", "A,赠品,0"]),
        ("订单号,货号,商品数量,单品数量", ["A,K1,3,1", "A,K2,3,2双"]),
        ("编号,平台单号,数量", ["A,,3"]),
        ("id,items,total items", ["A,3,7"]),
        ("id,quantity,stock", ["A,3,7"]),
        ("订单号,数量,退货数量", ["A,3,0"]),
        ("订单号,数量,骑手纬度,骑手经度", ["A,3,31.5,121.1"]),
    ],
)
@pytest.mark.parametrize("name", ["customers", "订单_不含退款"])
def test_only_the_live_pieces_are_planned(name, header, rows):
    assert pieces(read(**{name: located(header, *rows) + "\n制表人：某某,,审核人：某某"})) == {"A": 3}


@pytest.mark.parametrize(
    ("header", "rows", "words"),
    [
        (
            "订单号,数量,进度",
            ["A,1,待发货", "B,1,已取消"],
            "“进度” looks like a status, as it holds “已取消”",
        ),
        ("订单号,数量,退款数量", ["A,5,2"], "“退款数量” may count pieces that are gone already"),
        ("订单号,数量,单位", ["A,2,箱"], "counts cartons"),
        ("订单号,数量,交货日期", ["A,1,2026-03-01", "B,1,明天"], "row 3: This date cannot be read"),
        ("订单号,数量,交货日期", ["A,1,2026-03-01"], "were due on 2026-03-01"),
    ],
)
def test_what_may_be_wrong_gets_a_warning(header, rows, words):
    assert words in said(read(customers=located(header, *rows)), "warning")


@pytest.mark.parametrize(
    ("files", "words"),
    [
        (
            {"订单": located("订单号,数量", "A,1") + "\n退货：\nR1,1,31.2,121.4"},
            "row 3: Another table seems to start here",
        ),
        (
            {"订单1": located("订单号,货号,数量", "A,M,2"), "订单2": located("订单号,货号,数量", "A,L,2")},
            "is also on row 2",
        ),
        (
            {f"订单{n}": located("订单号,数量,配送日期", f"A,2,2026-03-0{n}") for n in (1, 2)},
            "is also on row 2",
        ),
        ({"订单": "订单号,数量,地址\nA,1,黄浦区人民路100号\nA,2,奉贤区人民路100号"}, "different addresses"),
    ],
)
def test_what_cannot_be_settled_is_an_error(files, words):
    assert words in said(read(**files), "error")


def test_a_sheets_title_can_be_its_status_or_its_date():
    def sheet(id_):
        return [["订单号", "纬度", "经度", "数量"], [id_, 31.2, 121.4, 1]]

    assert list(
        pieces(
            read(
                订单=forms.xlsx({"待发货订单": sheet("A"), "已取消订单": sheet("B"), "自提订单": sheet("C")})
            )
        )
    ) == ["A"]
    assert list(pieces(read(订单=forms.xlsx({"2026-03-01": sheet("A"), "2026-03-02": sheet("B")})))) == ["B"]


def test_one_road_name_in_several_places():
    rows = [
        "A,1,上海,上海市,黄浦区,人民路100号",
        "B,1,上海,上海市,奉贤区,人民路100号",
        "C,1,上海,上海市,黄浦区,江苏省苏州市人民路100号",
    ]
    orders = "\n".join(
        ["订单号,数量,所在省份,所在城市,所在区县,详细地址", *rows, "D,1,NY,New York,,100 Renmin Rd"]
    )
    for book in (BOOK, BOOK.replace("上海市黄浦区", "")):
        reading = read(customers=orders, addresses=book)
        assert (list(pieces(reading)), [each.id for each in reading.day.unplaced]) == (["A"], ["B"])


def test_a_changed_address_brings_its_recipient_who_is_never_sent():
    orders = "订单号,数量,收货人,手机,收货地址,修改后的收货地址\nA,1,顾客甲,10000000001,旧址路1号,顾客乙，13900000000，黄浦区人民路100号"
    reading = read(customers=orders + "\nB,1,顾客丙,,黄浦区顾客丙示例路2号,", addresses=BOOK)
    assert (reading.day.orders[0].name, reading.day.orders[0].details["phone"]) == ("顾客乙", "13900000000")
    assert [address.query for address in reading.to_look_up()] == ["上海市黄浦区示例路2号"]


def test_only_stock_that_can_be_sold_counts_once():
    stock = "门店,货号,库存,可售数量,库存状态\nS1,K1,9,3,正品\n,K2,9,4,正品\nS1,K3,9,5,残次品\nS1,,18,7,"
    assert amounts(read(库存=stock)) == [(20, 7), (30, 0)]


def test_a_return_has_the_pieces_that_were_asked_for():
    assert pieces(
        read(returns=located("售后单号,商品数量,退货商品数量,售后方式", "A,5,1,退货", "B,5,1,仅退款")),
        "returns",
    ) == {"A": 1}

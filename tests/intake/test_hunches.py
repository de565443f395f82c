"""A column that could change the plan is used, or else asked about."""

import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from dashboard.cli import main
from dashboard.state.column_memory import merged
from engine.intake.choices import Choices
from tests.support.reading import located, pieces, read, write

TELLING = {
    "stores": """门店编号,类型,纬度,经度,补货量,收货时间,营业时间
W,仓库,31.25,121.29,0,,
S1,门店,31.22,121.45,20,9:00-11:00,10:00-22:00
S2,门店,31.19,121.44,30,,10:00-22:00""",
    "customers": """订单号,订单状态,退款状态,配送方式,是否取消,配送日期,配送时段,款号,颜色,尺码,数量,纬度,经度,坐标系
A1,待发货,无退款,同城送,否,2031-05-06,14:00-16:00,K1,白色,M,2,31.21,121.45,GCJ-02
A1,待发货,无退款,同城送,否,2031-05-06,14:00-16:00,K2,黑色,L,1,31.21,121.45,GCJ-02
A2,已取消,无退款,同城送,否,2031-05-06,上午,K1,白色,M,1,31.22,121.45,GCJ-02
A3,待发货,退款成功,同城送,否,2031-05-06,,K1,白色,M,1,31.23,121.45,GCJ-02
A4,待发货,无退款,到店自提,否,2031-05-06,,K1,白色,M,1,31.24,121.45,GCJ-02
A5,待发货,无退款,同城送,是,2031-05-06,,K1,白色,M,1,31.25,121.45,GCJ-02
A6,待发货,无退款,同城送,否,2031-05-09,,K1,白色,M,1,31.26,121.45,GCJ-02
A7,待发货,无退款,同城送,否,2031-05-06,,K1,黑色,L,3,31.27,121.45,GCJ-02""",
    "returns": """退货单号,售后类型,退货数量,实收数量,退货物流单号,最早取件时间,最晚取件时间,纬度,经度
R1,退货退款,3,1,,13:00,15:30,31.21,121.46
R2,仅退款,1,0,,,,31.22,121.46
R3,退货退款,2,0,SF0000000001,,,31.23,121.46""",
    "stock": """门店,款号,颜色,尺码,残次品,库存状态,库存日期,可用库存,实际库存
S1,K1,白色,M,是,正品,2031-05-06,6,6
S1,K1,黑色,L,否,正品,2031-05-06,4,5
S1,K1,黑色,M,否,在途,2031-05-06,7,7
S2,K1,白色,M,否,正品,2031-05-06,2,3
S2,K1,白色,M,否,正品,2031-05-05,9,9
S2,K1,白色,L,否,正品,2031-05-06,8,8
S2,K2,黑色,L,否,正品,2031-05-06,1,1""",
    "vans": """车牌号,车型,可装件数,固定成本,每公里成本
沪A00001,小面,25,200,1.8
沪A00002,厢货,900,900,3.5""",
}
CELLS = [(file, header) for file, text in TELLING.items() for header in text.splitlines()[0].split(",")]
UNKNOWN_HEADERS = st.text("甲乙丙丁戊己庚辛", min_size=2, max_size=4) | st.from_regex(
    r"zz[a-f]{2,5}", fullmatch=True
)


def renamed(file, header, name):
    rows = list(csv.reader(io.StringIO(TELLING[file])))
    rows[0][rows[0].index(header)] = name
    return TELLING | {file: "\n".join(map(",".join, rows))}


def what_is_planned(reading):
    day = reading.day
    return day and (
        [
            (p.key, p.lat, p.lon, p.quantity, p.replenishment, p.stock, p.goods, p.earliest, p.latest)
            for p in day.places.values()
        ],
        day.van_types,
    )


def answered(reading, field, choices=None):
    (hunch,) = reading.hunches
    return Choices(columns=merged((choices or Choices()).columns, hunch.answer(field)))


def test_the_telling_day_is_read_with_no_question_about_a_column():
    reading = read(**TELLING)
    assert (pieces(reading), pieces(reading, "returns")) == ({"A1": 3, "A7": 3}, {"R1": 2})
    assert [store.stock for store in reading.day.stores] == [4, 11] and not reading.hunches


@pytest.mark.parametrize(("file", "header"), CELLS)
@settings(max_examples=3, derandomize=True, deadline=None, database=None)
@given(name=UNKNOWN_HEADERS)
def test_a_renamed_column_gives_the_same_day_or_is_named(file, header, name):
    reading = read(**renamed(file, header, name))
    if reading.day is None:
        assert reading.errors
    elif what_is_planned(reading) != what_is_planned(read(**TELLING)):
        assert any(name in str(question.cause) for question in reading.questions)


@pytest.mark.parametrize(
    ("file", "header", "field"),
    [
        ("stores", "收货时间", "slot"),
        ("customers", "订单号", "id"),
        ("customers", "订单状态", "status"),
        ("customers", "退款状态", "refund"),
        ("customers", "配送方式", "method"),
        ("customers", "是否取消", "leave_if_yes"),
        ("customers", "配送日期", "date"),
        ("customers", "配送时段", "slot"),
        ("returns", "实收数量", "taken_off"),
        ("returns", "退货物流单号", "waybill"),
        ("returns", "最早取件时间", "earliest"),
        ("stock", "残次品", "leave_if_yes"),
        ("stock", "库存状态", "status"),
        ("stock", "库存日期", "date"),
        ("stock", "尺码", "variant"),
        ("stock", "可用库存", "stock"),
        ("vans", "固定成本", "cost_per_van"),
    ],
)
def test_yes_restores_the_day_and_no_is_not_asked_again(file, header, field):
    files = renamed(file, header, "栏目甲")
    asked = read(**files)
    assert field in asked.hunches[0].fields
    yes, no = (read(answered(asked, answer), **files) for answer in (field, None))
    assert what_is_planned(yes) == what_is_planned(read(**TELLING))
    assert what_is_planned(no) == what_is_planned(asked)
    assert not yes.hunches and not no.hunches


@pytest.mark.parametrize(
    ("header", "values"),
    [
        ("实付金额", ("2", "1")),
        ("栏目甲", ("199.00", "59.90")),
        ("栏目甲", ("2026-03-01 10:23:11", "2026-03-02 18:01:45")),
        ("付款时间", ("2026-03-01 10:00", "2026-03-01 18:00")),
        ("确认收货时间", ("2026-03-01 10:00", "2026-03-02 18:00")),
        ("收货时间", ("2026-03-01 10:23:11", "2026-03-02 18:01:45")),
        ("商家备注", ("下午", "已取消")),
        ("是否开票", ("是", "否")),
        ("栏目甲", ("否", "否")),
        ("Lineitem discount", ("1", "0")),
        ("序号", ("1", "2")),
    ],
)
def test_money_notes_and_times_of_ordering_do_not_nag(header, values):
    reading = read(customers=located(f"订单号,数量,{header}", f"A,3,{values[0]}", f"B,2,{values[1]}"))
    assert (
        not reading.questions and [(o.earliest, o.latest) for o in reading.day.orders] == [(None, None)] * 2
    )


@pytest.mark.parametrize(
    ("header", "values"),
    [("消费者约定", ("14:00-16:00", "")), ("确认的安排", ("上午", "下午")), ("Postponed", ("yes", "-"))],
)
def test_a_word_in_a_header_does_not_silence_telling_values(header, values):
    assert read(customers=located(f"订单号,数量,{header}", f"A,3,{values[0]}", f"B,2,{values[1]}")).hunches


@pytest.mark.parametrize(
    ("header", "values", "field", "planned"),
    [
        ("时效", ("0900-1200", "1400-1830"), "slot", [("A", 540, 720), ("B", 840, 1110)]),
        ("档期", ("9-12", "14~18"), "slot", [("A", 540, 720), ("B", 840, 1080)]),
        ("拦截", ("已拦截", ""), "leave_if_yes", [("B", None, None)]),
        ("挂起", ("", "挂起"), "leave_if_yes", [("A", None, None)]),
    ],
)
def test_bare_hours_and_a_mark_that_repeats_its_header(header, values, field, planned):
    customers = located(f"订单号,数量,{header}", f"A,3,{values[0]}", f"B,2,{values[1]}")
    day = read(answered(read(customers=customers), field), customers=customers).day
    assert [(order.id, order.earliest, order.latest) for order in day.orders] == planned


def test_flags_under_a_header_that_names_a_figure_are_asked_about():
    stock = "门店,货号,库存,可售否\nS1,P1,5,是\nS1,P2,4,否\nS2,P1,1,是"
    day = read(answered(read(stock=stock), "leave_if_no"), stock=stock).day
    assert [store.stock for store in day.stores] == [5, 1]


def test_an_unknown_grade_of_stock_is_asked_about_and_then_named():
    stock = "门店,货号,库存,等级\nS1,P1,5,正品\nS1,P2,4,样衣\nS2,P1,1,瑕疵\nS2,P2,2,正品"
    reading = read(answered(read(stock=stock), "status"), stock=stock)
    assert [store.stock for store in reading.day.stores] == [9, 2]
    assert any("“样衣” is not known" in str(finding) for finding in reading.findings)
    assert read(stock=stock.replace("瑕疵", "正品")).hunches


def test_one_flag_far_down_the_file_is_seen():
    rows = [f"A{number},1,{'是' if number == 900 else '否'}" for number in range(1000)]
    assert "“暂缓” says yes or no" in str(read(customers=located("订单号,数量,暂缓", *rows)).questions[0])


def test_codes_that_both_files_share_under_unknown_headers():
    files = {
        "customers": located("订单号,款号,甲,数量", "A1,K1,K1WM,2"),
        "stock": "门店,款号,乙,库存\nS1,K1,K1BL,5\nS2,K1,K1WM,5",
    }
    asked = read(**files)
    assert "“甲” of the orders and “乙” of the stock" in str(asked.questions[0])
    assert [s.goods for s in read(answered(asked, "product"), **files).day.stores] == [{}, {"K1WM": 5}]


def test_sizes_that_do_not_add_up_to_the_stock_are_asked_about():
    files = {
        "customers": located("订单号,款号,尺码,数量", "A1,K1,M,2"),
        "stock": "门店,款号,S,M,可用库存\nS1,K1,4,,3\nS2,K1,0,2,2",
    }
    asked = read(**files)
    assert "The columns S, M look like sizes" in str(asked.questions[0])
    assert [s.goods for s in read(answered(asked, "by_size"), **files).day.stores] == [{}, {"K1-M": 2}]


def test_deadlines_on_several_days_are_all_planned_until_the_user_says():
    files = {"customers": located("订单号,数量,最晚送达时间", "A,1,2031-05-06 18:00", "B,1,2031-05-09 18:00")}
    asked = read(**files)
    assert len(pieces(asked)) == 2 and len(pieces(read(answered(asked, "date"), **files))) == 1
    assert [order.latest for order in read(answered(asked, None), **files).day.orders] == [1080, 1080]


def test_a_closed_store_and_a_van_in_repair():
    files = {
        "stores": "id,type,lat,lon,replenishment,stock,甲\nW,warehouse,31.2,121.3,0,0,\nS1,store,31.2,121.4,1,1,停业\nS2,store,31.2,121.5,1,1,营业",
        "vans": "车牌,车型,容量,乙\n沪A00001,小面,50,是\n沪A00002,小面,50,否\n沪A00003,小面,50,是",
    }
    store, van = read(**files).hunches
    day = read(Choices(columns=merged(store.answer("status"), van.answer("leave_if_no"))), **files).day
    assert [each.id for each in day.stores] == ["S2"] and day.van_types[0].count == 2


def test_check_is_not_ready_until_the_flag_that_it_suggests_is_given(tmp_path, capsys):
    day = str(write(tmp_path, customers=located("订单号,数量,栏目甲", "A,1,14:00-16:00")))
    assert main(["check", day]) == 0
    printed = capsys.readouterr().out
    assert "Ready" not in printed and '--column "orders.slot=栏目甲"' in printed
    for flag in ("orders.slot=栏目甲", "orders.unused=栏目甲"):
        assert main(["check", day, "--column", flag]) == 0 and "Ready to plan" in capsys.readouterr().out

"""Every row is accounted for, and no part of an order is taken for the whole."""

from datetime import date, timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from engine.intake.choices import Choices
from engine.intake.dates import parse_date
from engine.intake.user_words import remember_statuses
from tests.support.reading import account, located, pieces, read, said

LINES = st.lists(st.tuples(st.integers(1, 4), st.booleans()), min_size=1, max_size=3)
FATES = st.sampled_from(["live", "live", "status", "pickup", "outside", "unplaced", "faulty"])


@given(
    st.lists(st.tuples(FATES, LINES), min_size=1, max_size=6), st.randoms(use_true_random=False), st.data()
)
def test_however_rows_are_shuffled_split_repeated_or_cancelled_the_sum_holds(orders, draw, data):
    header = "订单号,商家编码,数量,订单状态,退款状态,配送方式,收货地址"
    places = {"outside": "浙江省杭州市示例路1号", "unplaced": "上海市徐汇区别的路2号"}
    rows, wanted, counts = ["A,K,1,待发货,,,上海市徐汇区示例路1号"], {"A": 1}, {"planned": 1}
    for number, (fate, lines) in enumerate(orders):
        whole = f"{'已取消' if fate == 'status' else '待发货'},{{}},{'自提' * (fate == 'pickup')},"
        whole += places.get(fate, "上海市徐汇区示例路1号")
        first_live = next((at for at, (_, refunded) in enumerate(lines) if not refunded), None)
        for at, (quantity, refunded) in enumerate(lines):
            is_blank = at > 0 and draw.random() < 0.5
            cells = (",{},," if is_blank else whole).format("退款成功" * refunded)
            rows.append(
                f"{number},K{at},{'x' if fate == 'faulty' and at == first_live else quantity},{cells}"
            )
            own = (
                "status"
                if refunded
                else fate
                if fate != "live"
                else "planned"
                if at == first_live
                else "line"
            )
            counts[own] = counts.get(own, 0) + 1
        if fate == "live" and first_live is not None:
            wanted[str(number)] = sum(quantity for quantity, refunded in lines if not refunded)
    # A second export repeats whole orders; pasting may repeat any row.
    again = data.draw(st.sets(st.sampled_from([row.split(",")[0] for row in rows])))
    second = [row for row in rows if row.split(",")[0] in again]
    pasted = data.draw(st.lists(st.sampled_from(rows), max_size=3))
    first, second = draw.sample(rows + pasted, len(rows + pasted)), draw.sample(second, len(second))
    files = {"订单甲": "\n".join([header, *first]), "订单乙": "\n".join([header, *second])}
    if is_one_file := draw.random() < 0.5:
        files = {"订单": "\n".join(files.values())}
    reading = read(Choices(skip_bad_rows=True), addresses="address,lat,lon\n示例路1号,31.2,121.4", **files)

    assert pieces(reading) == wanted
    found = {}
    for each in (each for each in reading.accounts if each.table.kind == "orders"):
        found |= {fate: found.get(fate, 0) + count for fate, count in each.counts.items()}
    counts |= {"repeated": len(pasted) + len(second), "no-data": int(is_one_file)}
    assert found == {fate: count for fate, count in counts.items() if count}


def test_an_unknown_status_is_planned_with_a_warning_until_it_is_decided():
    orders = located("订单号,数量,订单状态", "A,1,待发货", "B,1,挂起", "C,1,挂起", "D,1,(删除)挂起")
    reading = read(customers=orders)
    assert list(pieces(reading)) == ["A", "B", "C"]
    assert "row 3: “订单状态” has statuses that are not known, and were planned: 挂起 (2)" in said(
        reading, "warning"
    )
    remember_statuses({("orders", "挂起"): False})
    reading = read(customers=orders)
    assert (list(pieces(reading)), reading.questions) == (["A"], [])
    assert account(reading).reasons("status") == {"挂起": 2, "(删除)挂起": 1}


def test_a_word_means_what_its_column_means():
    orders = located(
        "订单号,数量,订单状态,退款状态,支付状态", "A,1,待发货,已关闭,已完成", "B,1,已关闭,,", "C,1,已完成,,"
    )
    assert list(pieces(read(customers=orders))) == ["A"]
    assert list(pieces(read(Choices(statuses={("", "已完成"): True}), customers=orders))) == ["A", "C"]


def test_a_refund_with_nothing_to_collect_is_no_return():
    returns = located(
        "售后单号,申请数量,售后类型,货物状态,退货方式",
        "A,1,退货退款,买家已退货,上门取件",
        "B,0,仅退款,,",
        "C,1,退货,买家未收到货,",
        "D,1,退货,,到店退货",
    )
    reading = read(returns=returns)
    assert (pieces(reading, "returns"), account(reading, "returns").counts) == (
        {"A": 1},
        {"planned": 1, "status": 2, "pickup": 1},
    )


def test_a_file_with_nothing_left_says_so():
    reading = read(customers=located("订单号,数量,订单状态", "A,1,交易成功"))
    assert "Every row of this file is left out" in str(reading.questions[0])


@pytest.mark.parametrize(
    ("earlier", "later", "planned"), [("待付款", "待发货", {"A": 2}), ("待发货", "已取消", {})]
)
@pytest.mark.parametrize("turn", [1, -1])
def test_of_two_exports_the_later_status_counts_whichever_comes_first(earlier, later, planned, turn):
    first, second = (located("订单号,数量,订单状态", f"A,2,{status}") for status in (earlier, later)[::turn])
    assert pieces(read(订单1=first, 订单2=second)) == planned


def test_one_order_from_two_systems_counts_once_and_a_clash_is_an_error():
    shop = located("订单号,商家编码,数量", "A,K1,1", "A,K2,2")
    assert pieces(read(订单1=shop, 订单2=located("订单编号,货品总数", "A,3"))) == {"A": 3}
    for other in (located("订单编号,货品总数", "A,4"), located("订单号,商家编码,数量", "A,K1,5")):
        assert "订单2.csv, row 2: The id A is also on row 2 of 订单1.csv" in said(
            read(订单1=shop, 订单2=other), "error"
        )


def test_files_without_ids_do_not_share_row_numbers():
    assert pieces(read(订单1=located("数量", "1"), 订单2=located("数量", "1"))) == {
        "订单1-2": 1,
        "订单2-2": 1,
    }


@pytest.mark.parametrize(
    ("header", "row", "guess"),
    [
        ("订单号,数量", "A,2", 4),
        ("订单号,数量,下单时间", "A,2,2026-12-19", 2),
        ("订单号,数量,货号", "A,2,K", 2),
    ],
)
def test_identical_rows_are_a_question(header, row, guess):
    orders = located(header, row, row)
    assert pieces(reading := read(customers=orders)) == {"A": guess}
    assert "--identical-rows" in str(reading.questions[0])
    for choice, total in (("add", 4), ("once", 2)):
        assert pieces(reading := read(Choices(identical_rows=choice), customers=orders)) == {"A": total}
        assert not reading.questions


def test_skipping_a_bad_line_leaves_out_its_whole_order():
    reading = read(
        Choices(skip_bad_rows=True), customers=located("订单号,数量", "A,1", "A,两件", "B,3", ",1", "C,2")
    )
    assert pieces(reading) == {"C": 2}
    assert sorted(finding.row for finding in reading.day.left_out) == [2, 3, 4, 5]


def test_a_line_with_blank_cells_belongs_to_the_order_above_but_a_total_does_not():
    orders = "订单号,纬度,经度,数量,商品\nA,31.2,121.4,1,衬衫\n,,,2,裙\nA 汇总,,,3,\nB,31.2,121.4,4,裙\nB,,,4,小计\n导出时间：今天"
    reading = read(customers=orders)
    assert (pieces(reading), account(reading).counts["no-data"]) == ({"A": 3, "B": 4}, 3)
    unlabelled = "订单号,纬度,经度,数量\nA,31.2,121.4,1\n,,,2\nB,31.2,121.4,4\n,,,7"
    assert [str(error.cause) for error in read(customers=unlabelled).errors] == ["The id is empty."]


def test_a_total_cannot_tell_what_is_left_of_an_order():
    orders = located("订单号,货号,货品总数,退款状态", "A,K1,3,", "A,K2,3,退款成功")
    assert "Some lines of this order are left out" in said(read(customers=orders), "error")


def test_of_several_days_today_is_planned_unless_another_is_chosen():
    days = [date.today() + timedelta(step) for step in (-1, 0, 1)]
    orders = located(
        "订单号,数量,配送日期",
        f"A,1,{days[0]}",
        f"B,1,{days[1]}",
        f"C,1,{days[2]}",
        f"D,1,{days[2]}",
        "E,1,尽快",
    )
    reading = read(customers=orders)
    assert (list(pieces(reading)), account(reading).counts["date"]) == (["A", "B", "E"], 2)
    assert f"The plan is for {days[1]}" in str(reading.questions[0])
    assert list(pieces(read(Choices(date=days[0]), customers=orders))) == ["A", "E"]
    assert len(pieces(read(Choices(date="all"), customers=orders))) == 5
    assert list(pieces(read(customers=orders.replace(str(days[1]), str(days[0]))))) == ["C", "D", "E"]


def test_the_date_of_ordering_leaves_nothing_out_unasked():
    orders = located("订单号,数量,下单时间", "A,1,2026/3/1 9:00", "B,1,2026/3/2 9:00")
    assert len(pieces(reading := read(customers=orders))) == 2
    assert "placed on several days" in said(reading, "warning")
    assert list(pieces(read(Choices(date=date(2026, 3, 2)), customers=orders))) == ["B"]


@pytest.mark.parametrize(
    "cell",
    [
        "2026-06-20 11:00 - 2026-06-20 12:00",
        "2026年6月20日",
        "20260620",
        "20.06.2026",
        "6/20/26",
        "２０２６/６/２０",
        46193.5,
        "46193",
        "20-Jun-26",
        "Sat, June 20th, 2026",
        "20 June 2026",
    ],
)
def test_dates(cell):
    assert parse_date(cell) == date(2026, 6, 20)


@pytest.mark.parametrize("cell", ["14:00-16:00", "9-12", "2026-13-01", "202606201234567", 3.0])
def test_what_is_no_date(cell):
    assert parse_date(cell) is None

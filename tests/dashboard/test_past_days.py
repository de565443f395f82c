import pytest

from dashboard.cli import main
from dashboard.state.archive import batch, days
from dashboard.state.archive.database import Archive
from engine.intake.sheet import Source
from tests.support.reading import located
from tests.support.uploads import CUSTOMERS, STORES


def test_a_folder_of_past_days_is_brought_in_and_each_failure_named(tmp_path, capsys):
    files = {"stores.csv": STORES, "2026-11-02/customers.csv": CUSTOMERS, "orders 20261103.csv": CUSTOMERS}
    files |= {
        "2026-11-04/customers.csv": CUSTOMERS.replace(",9,", ",many,"),
        "someday/customers.csv": CUSTOMERS,
    }
    for name, text in files.items():
        (path := tmp_path / "past" / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    command = ["history", "--add", str(tmp_path / "past"), "--iterations", "300", "--sharing"]
    assert main(command) == 3
    said = capsys.readouterr().err
    assert "2026-11-04: Error: customers.csv, row 2" in said and "someday: Error: Neither its name" in said
    assert [(day.date, day.unserved) for day in days.past_days(Archive())] == [
        ("2026-11-03", 0),
        ("2026-11-02", 0),
    ]
    assert main(command) == 3 and "in the history already" in capsys.readouterr().err
    assert (main(["backup", str(tmp_path / "b")]), main(["restore", str(tmp_path / "b")])) == (0, 0)


def brought_in(folder, files):
    """The exit status, and each stored day's date with its served orders."""
    for name, text in ({"stores.csv": STORES} | files).items():
        (path := folder / name).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, encoding="utf-8")
    status = main(["history", "--add", str(folder), "--iterations", "300"])
    return status, {day.date: day.orders for day in days.past_days(Archive())}


def with_statuses(*statuses):
    return located("订单号,购买数量,订单状态", *(f"A{n},1,{status}" for n, status in enumerate(statuses)))


def test_finished_and_shipped_orders_count_in_a_past_day_and_cancelled_ones_are_named(tmp_path, capsys):
    files = {
        "orders 20261207.csv": with_statuses("交易成功", "已发货", "待发货", "交易关闭"),
        "returns 20261207.csv": located("退货单号,退货数量,状态", "R1,1,已入库", "R2,1,已撤销"),
        "orders 20261208.csv": with_statuses("交易关闭", "已退款"),
    }
    assert brought_in(tmp_path, files) == (3, {"2026-12-07": 3})
    assert [each.id for each in days.load(Archive(), days.DayKey("2026-12-07", False), 1).day.returns] == [
        "R1"
    ]
    said = capsys.readouterr().err
    assert "2026-12-07: Note: Orders that do not count: 交易关闭 (1)." in said
    assert "2026-12-08: Error: No order is left to plan." in said


def test_a_folder_for_each_month_holds_its_dated_files(tmp_path):
    files = {
        "2026-11/orders 20261103.csv": with_statuses("交易成功"),
        "2026-11/orders 20261104.csv": with_statuses("交易成功", "交易成功"),
        "2026-12/orders 20261201.csv": with_statuses("交易成功", "交易成功", "交易成功"),
    }
    assert brought_in(tmp_path, files) == (0, {"2026-11-03": 1, "2026-11-04": 2, "2026-12-01": 3})


@pytest.mark.parametrize(
    ("paths", "expected"),
    [
        (["monday/orders 20261103.csv", "monday/stock 20261102.csv"], {"monday": (2, 0)}),
        (["2026-11-03/orders 20261102.csv", "2026-11-03/orders 20261103.csv"], {"2026-11-03": (2, 0)}),
        (
            ["stores.csv", "11月/库存.csv", "11月/订单20261103.csv", "11月/订单20261104.csv", "x/orders.csv"],
            {"2026-11-03": (1, 2), "2026-11-04": (1, 2), "x": (1, 1)},
        ),
    ],
)
def test_which_files_are_a_days_own_and_which_it_shares(paths, expected):
    past = batch.days_in((path, Source(path.rpartition("/")[2], b"")) for path in paths)
    assert {name: (len(own), sum(map(len, shared))) for name, (own, shared) in past.items()} == expected

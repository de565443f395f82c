"""Every file of a folder is used, or named as unused."""

import os

import pytest

from engine.intake.choices import Choices
from engine.intake.reader import read_path
from tests.support import forms
from tests.support.reading import located, pieces, said, write

A, B = (located("订单号,数量", row) for row in ("A,2", "B,3"))
ROUTES = "van,fleet,stop,kind,id,lat,lon,quantity\n1,integrated,1,order,X,31.2,121.4,1"


@pytest.mark.parametrize(
    ("files", "planned", "unused"),
    [
        ({"京东订单": A, "天猫订单": B}, "AB", []),
        ({"20261220": A}, "A", []),
        ({"订单.et": forms.xls([line.split(",") for line in A.splitlines()])}, "A", []),
        ({"customers": A, "orders_yesterday": B, "copy": B}, "A", ["copy.csv", "orders_yesterday.csv"]),
        (
            {"订单": A, "说明.txt": "请查收, 谢谢。", "订单说明.txt": "见附件", "photo.png": b"\x89PNG"},
            "A",
            ["photo.png", "订单说明.txt", "说明.txt"],
        ),
        (
            {"routes": ROUTES, "broken.xlsx": b"PK\x03\x04", "prices": "货号,价格\nK,9"},
            "",
            ["broken.xlsx", "prices.csv", "routes.csv"],
        ),
    ],
)
def test_which_files_make_the_day(tmp_path, files, planned, unused):
    reading = read_path(write(tmp_path, **files), Choices())
    assert "".join(pieces(reading)) == planned
    assert len(reading.files) == len(files) + 1
    assert sorted(file.name for file in reading.files if not file.uses) == unused


@pytest.mark.parametrize(
    "files", [{"订单.zip": b"PK\x03\x04"}, {"20261220": "订单号,收货地址,几件\nA,示例路1号,2"}]
)
def test_orders_that_cannot_be_read_never_give_a_day_without_orders(tmp_path, files):
    reading = read_path(write(tmp_path, **files), Choices())
    assert [error.file.split(".")[0] for error in reading.errors] == [name.split(".")[0] for name in files]


def test_a_file_much_older_than_the_orders_is_pointed_out(tmp_path):
    write(tmp_path, customers=A, returns=located("id,qty", "R,1"))
    os.utime(tmp_path / "returns.csv", (0, (tmp_path / "customers.csv").stat().st_mtime - 86400))
    assert said(read_path(tmp_path, Choices()), "warning").startswith("returns.csv: This file was saved on")

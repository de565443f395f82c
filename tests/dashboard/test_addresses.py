"""An export with addresses alone, on the command line and in every file that is handed out."""

import csv
import io
import json
import zipfile

import openpyxl
import pptx
import pytest

from dashboard.cli import main
from engine.geo import amap
from engine.scenarios.scenario_file import open_scenario
from tests.support.amap import KEY, amap_stand_in, match
from tests.support.reading import located, write

QUICKLY = ["--iterations", "500"]
ORDERS = """订单号,数量,状态,收货人,手机,收货地址
A,1,待发货,顾客甲,10000000001,上海市徐汇区示例路1弄2号301室 10000000001
B,2,待发货,顾客乙,10000000002,上海市徐汇区示例路１弄9号
C,1,待发货,顾客丙,10000000003,上海市静安区难找路3号
D,1,已取消,顾客丁,10000000004,上海市静安区取消路4号
E,1,待发货,顾客戊,10000000005,北京市朝阳区远方路5号
"""
PLACED = "address,lat,lon\n徐汇区示例路1弄,31.19,121.44\n"


@pytest.fixture
def service(monkeypatch):
    with amap_stand_in({"示例路1弄": match(31.19, 121.44, "徐汇区")}) as stand_in:
        for name, value in (
            (amap.URL_VARIABLE, stand_in.url),
            (amap.KEY_VARIABLE, KEY),
            (amap.RATE_VARIABLE, "500"),
        ):
            monkeypatch.setenv(name, value)
        yield stand_in


@pytest.fixture
def day(tmp_path):
    (tmp_path / "day").mkdir()
    return str(write(tmp_path / "day", 订单=ORDERS.encode("gbk")))


def rows(path):
    return list(csv.DictReader(io.StringIO(path.read_text(encoding="utf-8-sig"))))


def test_locate_asks_once_for_each_compound_and_nothing_else_ever_asks(service, day, tmp_path, capsys):
    assert [main([command, day]) for command in ("check", "plan")] == [2, 2]
    assert service.requests == []
    assert main(["locate", day, "--unplaced", str(blank := tmp_path / "fill.csv")]) == 3
    assert service.asked == ["上海市徐汇区示例路1弄", "上海市静安区难找路3号"]
    (found,) = rows(tmp_path / "day" / "addresses.csv")
    assert (found["address"], found["precision"], found["source"]) == (
        "上海市徐汇区示例路1弄2号301室",
        "door",
        "amap",
    )
    assert (float(found["lat"]), float(found["lon"])) == pytest.approx((31.19, 121.44), abs=1e-5)
    assert rows(blank) == [{"address": "上海市静安区难找路3号", "lat": "", "lon": ""}]
    assert (main(["locate", day]), len(service.asked)) == (3, 2)

    service.known["难找路"] = match(31.23, 121.45, "静安区")
    assert (main(["locate", day, "--again"]), len(service.asked)) == (0, 3)
    assert main(["export", day, "--into", str(tmp_path / "out"), *QUICKLY]) == 0
    assert "10000000003" in (tmp_path / "out" / "drivers.html").read_text(encoding="utf-8")
    assert KEY not in "".join(capsys.readouterr())
    for file in filter(lambda file: file.is_file(), tmp_path.rglob("*")):
        parts = (
            map(zipfile.ZipFile(file).read, zipfile.ZipFile(file).namelist())
            if zipfile.is_zipfile(file)
            else [file.read_bytes()]
        )
        assert not any(KEY.encode() in part for part in parts)


def test_locate_keeps_all_that_the_addresses_file_held(service, day, tmp_path):
    file = tmp_path / "day" / "addresses.csv"
    file.write_bytes(
        "备注;地址;经度;纬度\n旧;别处路1号;121,4;31,2\n空;上海市徐汇区示例路1弄2号301室;;\n".encode("gbk")
    )
    main(["locate", day])
    assert [(row["备注"], row["纬度"][:4]) for row in rows(file)] == [("旧", "31,2"), ("空", "31.1")]
    file.write_text("something,else\n1,2")
    assert (main(["locate", day]), file.read_text()) == (2, "something,else\n1,2")


@pytest.mark.parametrize(
    ("key", "replies", "status", "words"),
    [
        ("", [], 2, amap.KEY_VARIABLE),
        ("wrong", [], 2, "does not accept"),
        (KEY, [None, "10003"], 3, "used up"),
    ],
)
def test_locate_says_why_it_stopped(service, day, tmp_path, monkeypatch, capsys, key, replies, status, words):
    monkeypatch.setenv(amap.KEY_VARIABLE, key)
    service.replies = list(replies)
    assert main(["locate", day]) == status
    assert words in capsys.readouterr().err
    assert (tmp_path / "day" / "addresses.csv").exists() == bool(replies)


def test_check_prints_the_sum_and_opens_a_count(day, tmp_path, capsys):
    write(tmp_path / "day", addresses=PLACED)
    assert main(["check", day, "--rows", "outside"]) == 0
    out = capsys.readouterr().out
    assert "5 rows = 2 planned + 3 left out (1 by status, 1 outside the area, 1 unplaced)" in out
    assert "1 by status: rows 5" in out
    assert "北京市朝阳区远方路5号" in out


def test_flags_settle_what_the_files_leave_open(tmp_path, capsys):
    write(
        tmp_path,
        customers=located(
            "订单号,数量,件数,状态,配送日期",
            "A,1,2,挂起,2026-03-01",
            "B,1,3,好,2026-03-01",
            "C,1,4,好,2026-03-02",
        ),
    )
    assert main(["check", str(tmp_path)]) == 2
    assert (
        main(
            [
                "check",
                str(tmp_path),
                "--column",
                "quantity=件数",
                "--leave-status",
                "挂起",
                "--date",
                "2026-03-01",
            ]
        )
        == 0
    )
    assert "Pieces: 3 ordered" in capsys.readouterr().out


def exported(day, folder, *flags):
    status = main(["export", day, "--into", str(folder), *QUICKLY, *flags])
    slides = [
        " ".join(s.text_frame.text for s in slide.shapes if s.has_text_frame)
        for slide in pptx.Presentation(folder / "deck.pptx").slides
    ]
    book = openpyxl.load_workbook(folder / "plan.xlsx")
    texts = [
        *slides,
        str(list(book["Summary"].values)),
        *(file.read_text(encoding="utf-8") for file in folder.glob("*.html")),
    ]
    counts = [rows(folder / "routes.csv")[0], json.loads((folder / "routes.geojson").read_bytes())]
    counts.append(open_scenario((folder / "scenario.json").read_bytes())[0].day.gaps)
    for command in ("plan", "compare"):
        assert main([command, day, "--json", str(folder / "plan.json"), *QUICKLY, *flags]) == status
        counts.append(json.loads((folder / "plan.json").read_bytes()))
    return status, book, texts, {(int(each["unplaced"]), int(each["estimated"])) for each in counts}


def test_every_export_gives_the_number_of_the_unplaced(day, tmp_path):
    write(tmp_path / "day", addresses=PLACED)
    status, book, texts, counts = exported(day, tmp_path / "out")
    assert (status, counts, len(texts)) == (3, {(1, 0)}, 14)
    assert all("have no place: 1 order, 0 returns" in text for text in texts)
    assert list(book["Unplaced"].values)[1][:5] == ("Order", "C", 1, "顾客丙", "10000000003")


def test_an_estimate_is_marked_everywhere_and_reaches_no_driver(day, tmp_path, capsys):
    status, book, texts, counts = exported(day, tmp_path / "out", "--estimate")
    assert (status, counts) == (0, {(0, 3)})
    assert all("All figures are estimates" in text for text in texts)
    assert book.sheetnames == ["Summary", "Routes", "Unserved", "Settings", "Costs"]
    assert (
        main(
            [
                "export",
                str(tmp_path / "out" / "scenario.json"),
                "--into",
                str(tmp_path),
                "--only",
                "drivers.html",
            ]
        )
        == 2
    )
    assert "No driver sheet is made from an estimate" in capsys.readouterr().err
    assert not list(tmp_path.rglob("drivers.html"))

"""An ordinary file gives the same day as a clean one."""

from dataclasses import replace
from itertools import permutations

import pytest

from dashboard.cli import main
from engine import read_day
from engine.geo.datum import from_wgs84
from engine.intake.choices import Choices
from engine.intake.reader import read_sources
from engine.intake.sheet import Source
from engine.model.day_files import day_files, write_files
from engine.model.sphere import great_circle_metres
from sample_data import FOLDER
from tests.support import forms
from tests.support.days import random_day, with_km

CLEAN = read_day(FOLDER / "quick")


@pytest.mark.parametrize("form", forms.FORMS)
def test_each_form_gives_the_same_day_and_the_same_check(form, tmp_path, capsys):
    for source in forms.sources(form):
        (tmp_path / source.name).write_bytes(source.content)
    assert read_day(tmp_path).places == CLEAN.places
    assert main(["check", str(tmp_path)]) == 0
    assert "Ready to plan: 8 stores, 32 orders, 8 returns." in capsys.readouterr().out


def test_one_workbook_among_other_sheets(tmp_path):
    tables = forms.tables()
    sheets = {
        "Order notes": [["Call before noon"]],
        "退货": forms.numbers(tables["returns"]),
        "Sheet3": forms.numbers(tables["stores"]),
        "订单": forms.numbers(tables["customers"]),
    }
    (tmp_path / "today.xlsx").write_bytes(forms.xlsx(sheets))
    assert read_day(tmp_path / "today.xlsx").places == CLEAN.places


def test_nameless_files_in_any_order():
    sources = [Source(f"{n}.csv", source.content) for n, source in enumerate(forms.sources("gbk"))]
    assert all(read_sources(order).day.places == CLEAN.places for order in permutations(sources))


@pytest.mark.parametrize("name", ["Café Müller", "Crème brûlée", "Zoë’s", "Ångström Straße"])
def test_windows_1252(name):
    rows = forms.cells(forms.tables()["stores"], ["name"], lambda _: name)
    assert read_sources([Source("stores.csv", forms.text(rows, "cp1252"))]).day.warehouse.name == name


@pytest.mark.parametrize(("system", "least", "most"), [("gcj02", 400, 600), ("bd09", 1000, 1400)])
def test_offset_coordinates(system, least, most):
    rows = forms.tables()["stores"]
    shifted = [
        rows[0],
        *([*row[:3], *from_wgs84(float(row[3]), float(row[4]), system), *row[5:]] for row in rows[1:]),
    ]
    files = [Source("stores.csv", forms.text(shifted))]

    def metres_off(choices):
        read, true = read_sources(files, choices).day.warehouse, CLEAN.warehouse
        return great_circle_metres(read.lat, read.lon, true.lat, true.lon)

    assert least < metres_off(Choices()) < most
    assert metres_off(Choices(settings={"coordinates": system})) < 0.05


def test_a_day_with_a_matrix_survives_its_files(tmp_path):
    day = with_km(random_day(1), lambda a, b: 1.234 + a.lat - b.lat)
    day = replace(day, matrix=replace(day.matrix, minutes=day.matrix.metres / 700))
    write_files(day_files(day), tmp_path)
    read = read_day(tmp_path)
    assert (read.places, read.settings) == (day.places, day.settings)
    assert (read.matrix.metres == day.matrix.metres).all()
    assert (read.matrix.minutes == day.matrix.minutes).all()

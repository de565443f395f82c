"""The samples, and the project's own rules."""

import ast
from pathlib import Path

import pytest

from engine import read_day
from engine.model.day_files import day_files
from sample_data import FOLDER, SAMPLES
from sample_data.generator import generate
from sample_data.shanghai import is_dry
from sample_data.shop_export import shop_export

ROOT = Path(__file__).parent.parent


def work_of(day):
    return day.settings, day.stores, [(p.lat, p.lon, p.quantity) for p in (*day.orders, *day.returns)]


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_are_what_the_generator_writes(name):
    day = read_day(FOLDER / name)
    files = shop_export(generate(name)) if name == "export" else day_files(generate(name))
    assert {file.name: file.read_bytes() for file in (FOLDER / name).iterdir()} == files
    assert work_of(day) == work_of(generate(name))
    assert all(is_dry(place.lat, place.lon) for place in (*day.stores, *day.orders, *day.returns))


def test_the_huangpu_counts_as_water():
    assert not is_dry(31.2400, 121.4900)


def test_the_study_family():
    day = generate("tight-S10-D30-R9", seed=3)
    assert (len(day.stores), len(day.orders), len(day.returns), day.settings.speed_kmh) == (10, 30, 9, 60)
    assert day != generate("tight-S10-D30-R9", seed=4)


def test_the_engine_knows_nothing_of_the_dashboard():
    imported = set()
    for source in (ROOT / "engine").rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                names = (
                    [node.module]
                    if isinstance(node, ast.ImportFrom)
                    else [alias.name for alias in node.names]
                )
                imported |= {name.split(".")[0] for name in names}
    assert "numba" in imported
    assert not imported & {"dashboard", "streamlit", "folium", "plotly"}

"""The samples, and the project's own rules."""

import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest

from engine import read_day
from engine.model.day_files import day_files, for_excel
from sample_data import FOLDER, SAMPLES
from sample_data.generator import generate
from sample_data.shanghai import is_dry
from sample_data.shop_export import shop_export

ROOT = Path(__file__).parent.parent


def work_of(day):
    ordered = {product for order in day.orders for product in order.goods}
    stores = [replace(s, goods={p: s.goods[p] for p in ordered & s.goods.keys()}) for s in day.stores]
    return day.settings, stores, [(p.lat, p.lon, p.quantity, p.goods) for p in (*day.orders, *day.returns)]


@pytest.mark.parametrize("name", SAMPLES)
def test_the_samples_are_what_the_generator_writes(name):
    day = read_day(FOLDER / name)
    files = shop_export(generate(name)) if name == "export" else for_excel(day_files(generate(name)))
    assert {file.name: file.read_bytes() for file in (FOLDER / name).iterdir()} == files
    assert work_of(day) == work_of(generate(name))
    assert all(is_dry(place.lat, place.lon) for place in (*day.stores, *day.orders, *day.returns))


def test_the_huangpu_counts_as_water():
    assert not is_dry(31.2400, 121.4900)


def test_the_study_family():
    day = generate("tight-S10-D30-R9", seed=3)
    assert (len(day.stores), len(day.orders), len(day.returns), day.settings.speed_kmh) == (10, 30, 9, 60)
    assert day != generate("tight-S10-D30-R9", seed=4)


LAYERS = {
    "engine": [
        "model",
        "jit",
        "geo",
        "intake",
        "fleet",
        "search exact",
        "sourcing",
        "planner",
        "scenarios",
        "dispatch",
        "outcomes",
    ],
    "dashboard": ["reporting", "state", "gate views", "cli"],
}
"""Each folder imports only those before it. Two in one place import neither each other."""


def imports(folder):
    for source in folder.rglob("*.py"):
        for node in ast.walk(ast.parse(source.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((source, alias.name) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield from ((source, f"{node.module}.{alias.name}") for alias in node.names)


@pytest.mark.parametrize("package", LAYERS)
def test_each_folder_imports_only_those_above_it(package):
    ranks = {name: rank for rank, names in enumerate(LAYERS[package]) for name in names.split()}
    entries = {each.name for each in (ROOT / package).iterdir() if not each.name.startswith(("_", "."))}
    assert entries - {"app.py", "py.typed"} == ranks.keys()
    for folder, rank in ranks.items():
        for source, name in imports(ROOT / package / folder):
            top, other, *_ = *name.split("."), ""
            assert top != package or other == folder or ranks.get(other, rank) < rank, (
                f"{source} imports {name}"
            )


def test_the_engine_knows_nothing_of_the_page_and_only_the_views_know_streamlit():
    def libraries(*folders):
        return {name.split(".")[0] for folder in folders for _, name in imports(ROOT / folder)}

    assert "numba" in libraries("engine")
    assert not libraries("engine") & {"dashboard", "streamlit", "folium", "plotly"}
    assert "streamlit" not in libraries("dashboard/reporting", "dashboard/state")


def test_every_link_between_the_docs_leads_to_a_file():
    pages = [ROOT / "README.md", *(ROOT / "docs").glob("*.md"), *(ROOT / "dashboard").rglob("*.md")]
    links = [
        (page, link)
        for page in pages
        for link in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text("utf-8"))
    ]
    assert len(links) > 50
    assert [(page.name, link) for page, link in links if not (page.parent / link).exists()] == []

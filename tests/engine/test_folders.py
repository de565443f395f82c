"""The data folder on Windows, as far as it can be acted out."""

from pathlib import Path
from types import SimpleNamespace

import pytest

from engine.model import folders

STORE = r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.12_3.12.2800.0_x64__qbz5n2kfra8p0"
PYTHON_ORG = r"C:\Users\li\AppData\Local\Programs\Python\Python312"


@pytest.fixture
def data_root_under(tmp_path, monkeypatch):
    def under(python):
        monkeypatch.setattr(folders, "sys", SimpleNamespace(platform="win32", base_prefix=python))
        return folders.data_root().relative_to(tmp_path).as_posix()

    monkeypatch.delenv("STOREROUTE_DATA")
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    monkeypatch.setattr(folders.platformdirs, "user_data_dir", lambda name: str(tmp_path / "AppData" / name))
    for name in ("storeroute.sqlite", "columns/a.json", "Cache/kernel"):
        (file := tmp_path / "AppData" / "storeroute" / name).parent.mkdir(parents=True, exist_ok=True)
        file.write_text(name)
    return under


def files_in(folder):
    return {file.relative_to(folder).as_posix() for file in folder.rglob("*") if file.is_file()}


def test_the_stores_python_moves_the_history_to_where_it_outlasts_that_python(data_root_under, tmp_path):
    assert data_root_under(PYTHON_ORG) == "AppData/storeroute"
    assert [data_root_under(python) for python in (STORE, PYTHON_ORG)] == [".storeroute"] * 2
    assert files_in(tmp_path) == {
        ".storeroute/storeroute.sqlite",
        ".storeroute/columns/a.json",
        "AppData/storeroute/Cache/kernel",
    }


def test_a_move_that_fails_leaves_the_history_where_it_was(data_root_under, tmp_path, monkeypatch):
    def refuse(*_):
        raise PermissionError

    before = files_in(tmp_path)
    monkeypatch.setattr(Path, "rename", refuse)
    with pytest.raises(PermissionError):
        data_root_under(STORE)
    assert files_in(tmp_path) == before

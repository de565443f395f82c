"""The command line on a Windows machine, as far as it can be acted out."""

import csv
import io
import json
import shutil
import sys
from pathlib import Path

import pytest

import engine
from dashboard.cli import machine, main
from engine.scenarios.sweeps.table import SweepTable
from sample_data import FOLDER

QUICK = str(FOLDER / "quick")
BRIEFLY = ["--iterations", "200"]


@pytest.fixture
def open_in_excel(monkeypatch):
    """The files in this set can be read but not written."""
    held, plain, replace = set(), Path.open, Path.replace

    def guarded(path, mode="r", *more, **named):
        if path in held and "r" not in mode:
            raise PermissionError(13, "Permission denied", str(path))
        return plain(path, mode, *more, **named)

    def guarded_replace(draft, path):
        guarded(path, "ab").close()
        return replace(draft, path)

    monkeypatch.setattr(Path, "open", guarded)
    monkeypatch.setattr(Path, "replace", guarded_replace)
    return held


def test_an_open_file_is_found_before_the_solve(open_in_excel, tmp_path, capsys, monkeypatch):
    (tmp_path / "plan.xlsx").touch()
    open_in_excel.add(tmp_path / "plan.xlsx")
    monkeypatch.setattr(engine, "compare", lambda *_, **__: pytest.fail("solved in vain"), raising=False)
    assert main(["export", QUICK, "--into", str(tmp_path)]) == 2
    assert "close it in Excel" in capsys.readouterr().err


def test_a_file_opened_during_the_solve_loses_nothing(open_in_excel, tmp_path, capsys):
    open_in_excel.add(tmp_path / "plan.json")
    assert main(["plan", QUICK, "--json", str(tmp_path / "plan.json"), *BRIEFLY]) == 0
    assert json.loads((tmp_path / "plan (2).json").read_bytes())["routes"]
    assert "close it in Excel" in capsys.readouterr().err


def test_a_sweep_outlasts_an_open_table_and_its_lock_file(open_in_excel, tmp_path, monkeypatch):
    shutil.copytree(QUICK, tmp_path / "days" / "monday")
    (tmp_path / "days" / "~$notes.xlsx").write_bytes(b"\x05owner")
    table, plain = tmp_path / "s.csv", SweepTable.add
    monkeypatch.setattr(SweepTable, "add", lambda *given: (plain(*given), open_in_excel.add(table)))
    command = ["sweep", str(tmp_path / "days"), "--analyses", "stock", "--cores", "1", "--csv", str(table)]
    assert main([*command, *BRIEFLY]) == 0
    first, whole = (
        list(csv.DictReader(io.StringIO(f.read_text("utf-8-sig")))) for f in (table, tmp_path / "s (2).csv")
    )
    assert len(first) < 8 <= len(whole)
    assert {row["day"] for row in whole} == {"monday"}
    # A row that was written early may since have gained another run's routes.
    for early, late in zip(first, whole, strict=False):
        figures = "cost", "vans", "distance_km", "van_cost", "time_cost"
        assert late == early | {figure: late[figure] for figure in figures}
        assert float(late["cost"]) <= float(early["cost"])


@pytest.mark.parametrize(
    ("encoding", "printed"), [("gbk", "￥5 店"), ("cp1252", "¥5 \\u5e97"), ("utf-8", "¥5 店")]
)
def test_redirected_output(monkeypatch, encoding, printed):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(file := io.BytesIO(), encoding))
    machine.prepare_output()
    print("¥5 店", end="", flush=True)
    assert file.getvalue().decode(encoding) == printed


def test_a_missing_runtime_is_named(monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "numba", None)
    monkeypatch.setattr(
        machine, "sys", type("Windows", (), {"platform": "win32", "stdout": None, "stderr": None})
    )
    assert main(["plan", QUICK]) == 2
    assert "Visual C++ Redistributable" in capsys.readouterr().err


def test_version(capsys):
    with pytest.raises(SystemExit):
        main(["--version"])
    assert capsys.readouterr().out == f"StoreRoute {engine.__version__}\n"

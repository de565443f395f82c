"""The double-click starters."""

import os
from importlib.metadata import distributions
from pathlib import Path

import pytest

import start


@pytest.mark.parametrize(
    ("version", "system", "machine", "says"),
    [
        ((3, 9), "win-amd64", "AMD64", "This is Python 3.9"),
        ((3, 16), "linux-x86_64", "x86_64", "needs 3.11 to 3.15"),
        ((3, 12), "win32", "AMD64", "64-bit"),
        ((3, 12), "macosx-10.9-universal2", "x86_64", "Apple silicon"),
    ],
)
def test_the_starter_explains_an_unsuitable_python(version, system, machine, says):
    assert says in start.why_unsuitable(version, system, machine)
    assert start.why_unsuitable((3, 12), "macosx-10.9-universal2", "arm64") == ""


@pytest.fixture
def steps(tmp_path, monkeypatch):
    """The commands that setting up runs, each with its environment. They succeed, and do nothing."""
    called = []
    monkeypatch.setattr(start, "MARK", tmp_path / "installed")
    monkeypatch.setattr(start, "wanted_mark", lambda: "mark")
    monkeypatch.setattr(start.subprocess, "call", lambda step, env: called.append((step, env)))
    return called


def test_setting_up_shows_its_progress_and_uses_the_users_mirror(steps, tmp_path, monkeypatch, capsys):
    (file := tmp_path / "pip.ini").write_text("[global]\nindex-url = http://127.0.0.1/simple\n")
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("PIP_CONFIG_FILE", str(file))
    assert start.set_up() == ""
    install, variables = steps[-1]
    assert "-q" not in install and variables["PIP_INDEX_URL"] == "http://127.0.0.1/simple"
    assert "pip config set global.index-url" in capsys.readouterr().out


@pytest.mark.parametrize(("length", "is_allowed", "is_refused"), [(114, 0, 0), (115, 0, 1), (115, 1, 0)])
def test_a_folder_too_deep_for_windows_is_named_before_anything_is_fetched(
    steps, monkeypatch, length, is_allowed, is_refused
):
    monkeypatch.setattr(start, "HERE", Path("x" * length))
    monkeypatch.setattr(start, "allows_long_paths", lambda: is_allowed)
    monkeypatch.setattr(start, "pip_settings", dict)
    assert ("path is too long" in start.set_up(), not steps) == (is_refused, is_refused)


def test_the_longest_folder_path_leaves_room_for_streamlits_deepest_file():
    (streamlit,) = distributions(name="streamlit")
    deepest = max(len(str(file)) for file in streamlit.files if file.suffix != ".pyc")
    assert start.LONGEST_FOLDER_PATH + len("/.venv/Lib/site-packages/") + deepest <= 259


def test_the_batch_file_takes_only_0_for_success():
    """“if not errorlevel 1” holds for every negative code too."""
    lines = (start.HERE / "Start StoreRoute.bat").read_text(encoding="utf-8").splitlines()
    assert [line[:21] for line in lines if "errorlevel" in line] == ["if %errorlevel% equ 0"] * 2

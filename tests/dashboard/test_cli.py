import json
import shutil

import pytest

from dashboard.cli import main
from engine import check_plan, plan_from_json, read_day
from sample_data import FOLDER

QUICKLY = ["--iterations", "3000"]


@pytest.fixture
def day(tmp_path):
    return shutil.copytree(FOLDER / "quick", tmp_path / "day")


@pytest.mark.parametrize("system", ["integrated", "two-stage", "three-stage"])
def test_plan_writes_the_contracts_json(day, tmp_path, system):
    file = tmp_path / "plan.json"
    assert main(["plan", str(day), "--system", system, "--sharing", "--json", str(file), *QUICKLY]) == 0
    data = json.loads(file.read_text(encoding="utf-8"))
    assert (data["format"], data["system"], data["sharing"], data["status"]) == (1, system, True, "feasible")
    assert check_plan(read_day(day), plan_from_json(data)) == []


def test_a_partial_plan_is_still_written(capsys):
    assert main(["plan", str(FOLDER / "scarce"), "--json", "-", *QUICKLY]) == 3
    assert all(item["reason"] for item in json.loads(capsys.readouterr().out)["unserved"])


def test_simulated_returns_are_marked(day, capsys):
    assert main(["plan", str(day), "--return-rate", "0.5", "--json", "-", *QUICKLY]) == 0
    stops = [stop for route in json.loads(capsys.readouterr().out)["routes"] for stop in route["stops"]]
    assert sum(stop.get("simulated", False) for stop in stops) == 8


def test_compare_names_its_assumptions(day, capsys):
    assert main(["compare", str(day), "--set", "online_base=stores", *QUICKLY]) == 0
    out = capsys.readouterr().out
    assert all(
        words in out for words in ("One fleet", "Two fleets", "Three fleets", "starts from the stores")
    )


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("id,lat,lon\nC1,31.2,121.4\n", "customers.csv, row 1: The column “quantity” is missing"),
        (
            "id,lat,lon,quantity\nC1,31.2,121.4,2\nC2,31.2,121.5,two\n",
            "customers.csv, row 3: quantity is “two”",
        ),
        ("", "customers.csv, row 1: The file is empty"),
    ],
)
@pytest.mark.parametrize("command", ["plan", "compare", "check"])
def test_bad_input_names_file_row_and_cause(day, capsys, command, content, words):
    (day / "customers.csv").write_text(content, encoding="utf-8")
    assert main([command, str(day)]) == 2
    assert words in "".join(capsys.readouterr())


def test_a_missing_folder_and_an_unwritable_file_are_bad_input(day, tmp_path, capsys):
    assert main(["plan", str(tmp_path / "nowhere")]) == 2
    assert main(["plan", str(day), "--json", str(tmp_path / "nowhere" / "plan.json")]) == 2
    assert capsys.readouterr().err.count("nowhere") == 2

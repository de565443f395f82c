import csv
import shutil
from concurrent.futures import ThreadPoolExecutor
from itertools import islice
from types import ModuleType

import pytest

from dashboard.cli import main, workers
from dashboard.reporting import findings
from engine import InputError
from engine.model.day_files import day_files, write_files
from engine.scenarios.scenario import Question
from engine.scenarios.sweeps import runner
from engine.scenarios.sweeps.runs import ANALYSES, Point
from engine.scenarios.sweeps.table import SweepTable, point_of, read_rows
from sample_data.generator import generate

DAY = generate("tight-S4-D12-R4")
OPTIONS = {"iterations": 600, "cores": 1}


def sweep(path, analyses, most=None, day=DAY):
    with ThreadPoolExecutor(1) as executor:
        runs = runner.run_sweeps({"=day": Question(day)}, analyses, OPTIONS, SweepTable(path), executor)
        return list(islice(runs, most))


def test_every_analysis_runs_and_looser_never_costs_more(tmp_path):
    assert not any(done.error for done in sweep(tmp_path / "s.csv", ANALYSES))
    rows = read_rows(tmp_path / "s.csv")
    assert {row["day"] for row in rows} == {"'=day"}
    points = [point for point in map(point_of, rows) if point.system == "integrated"]
    for analysis in ("return-rate", "capacity"):
        costs = [point.cost for point in points if point.analysis == analysis and not point.unserved]
        assert costs == sorted(costs, reverse=True)
        assert len(costs) >= 4
    stock = {(p.value, p.sharing): p.cost for p in points if p.analysis == "stock" and not p.unserved}
    assert all(stock[level, True] <= cost for (level, _), cost in stock.items())
    assert [p.orders for p in points if p.analysis == "order-volume"] == [60, 36, 24, 18, 15, 12, 9, 6]
    assert all(findings.about_sweep(analysis, list(map(point_of, rows))) for analysis in ANALYSES)


def test_all_analyses_give_one_answer_for_the_unchanged_day(tmp_path):
    sweep(tmp_path / "s.csv", ["stock", "order-volume", "capacity"], day=generate("tight-S10-D60-R15"))
    points = [point for point in map(point_of, read_rows(tmp_path / "s.csv")) if point.system == "integrated"]
    seeds = {point.cost for point in points if point.analysis == "noise"}
    answers = [point.cost for point in points if point.value in ("uploaded", "100") and not point.sharing]
    assert len(seeds) == len(answers) == 3
    assert len(set(answers)) == 1
    assert answers[0] <= min(seeds)


def test_an_interrupted_sweep_resumes_unless_the_day_changed(tmp_path):
    file = tmp_path / "s.csv"
    sweep(file, ["return-rate"], most=4)
    file.write_bytes(file.read_bytes()[:-20])
    assert len(sweep(file, ["return-rate"])) == 14 - 3
    assert len(read_rows(file)) == 42
    assert sweep(file, ["return-rate"]) == []
    assert len(sweep(file, ["return-rate"], day=DAY.with_settings(vans=9))) == 14


def test_one_failed_run_loses_no_other(tmp_path, monkeypatch):
    execute = runner.execute
    monkeypatch.setattr(
        runner, "execute", lambda q, run, *rest: 1 / 0 if run.value == "125" else execute(q, run, *rest)
    )
    assert [bool(done.error) for done in sweep(tmp_path / "s.csv", ["capacity"])].count(True) == 1
    monkeypatch.undo()
    assert [done.run.value for done in sweep(tmp_path / "s.csv", ["capacity"])] == ["125"]


def test_another_file_is_not_overwritten(tmp_path):
    (tmp_path / "s.csv").write_text("id,lat\n1,2\n")
    with pytest.raises(InputError, match="not a sweep's table"):
        SweepTable(tmp_path / "s.csv")
    assert (tmp_path / "s.csv").read_text() == "id,lat\n1,2\n"


def test_a_difference_within_the_noise_is_called_so():
    def point(analysis, value, cost, sharing=False):
        return Point(analysis, value, sharing, "integrated", cost, 1, 1, 0, None, 1, 1, 1)

    noise = [point("noise", "1", 1000), point("noise", "2", 1010), point("stock", "uploaded", 1000)]
    assert "noise" in findings.about_sweep("stock", [*noise, point("stock", "uploaded", 995, True)])[0]
    assert findings.about_sweep("stock", [*noise, point("stock", "uploaded", 950, True)]) == [
        "Sharing on today's stock: ¥50 a day less (5.0%)."
    ]


def test_local_cores_and_a_dask_cluster_agree_on_a_folder_of_days(tmp_path):
    from distributed import LocalCluster

    write_files(day_files(DAY), tmp_path / "days" / "monday")
    shutil.copytree(tmp_path / "days" / "monday", tmp_path / "days" / "tuesday")

    def rows(name, *flags):
        command = [
            "sweep",
            str(tmp_path / "days"),
            "--analyses",
            "capacity",
            "--iterations",
            "600",
            "--csv",
            str(tmp_path / name),
        ]
        assert main([*command, *flags]) == 0
        return sorted(csv.reader((tmp_path / name).read_text("utf-8-sig").splitlines()))

    with LocalCluster(n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None) as cluster:
        remote = rows("dask.csv", "--scheduler", cluster.scheduler_address)
    assert remote == rows("local.csv")
    assert len(remote) == 1 + 2 * (5 + 9)


def test_a_cluster_that_cannot_work_is_refused(tmp_path, monkeypatch, capsys):
    from distributed import LocalCluster

    write_files(day_files(DAY), tmp_path / "day")
    monkeypatch.setattr(workers, "PATIENCE_SECONDS", 2)
    with LocalCluster(
        n_workers=0, processes=False, protocol="tcp", host="127.0.0.1", dashboard_address=None
    ) as cluster:
        command = [
            "sweep",
            str(tmp_path / "day"),
            "--csv",
            str(tmp_path / "s.csv"),
            "--scheduler",
            cluster.scheduler_address,
        ]
        assert main(command) == 2
        assert "has no workers" in capsys.readouterr().err
        cluster.scale(1)
        monkeypatch.setattr(workers, "runs", ModuleType("not_installed"))
        assert main(command) == 2
        assert "lacks StoreRoute" in capsys.readouterr().err

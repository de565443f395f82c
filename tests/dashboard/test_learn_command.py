import json
import shutil

import pytest

from dashboard.cli import main
from engine import Speed, plan_to_json, read_day, solve
from engine.model.clock import time_text
from engine.outcomes.timings import Timings, with_timings
from sample_data import FOLDER
from sample_data.driving import driven


def learn(tmp_path, folder, outcomes_of, *flags):
    day = read_day(folder)
    plan = solve(day, iterations=3000, method="search")
    (tmp_path / "plan.json").write_text(json.dumps(plan_to_json(plan)))
    (tmp_path / "outcomes.csv").write_text("\n".join(("kind,id,outcome,time", *outcomes_of(day, plan))))
    files = folder, tmp_path / "plan.json", tmp_path / "outcomes.csv"
    return main(["learn", *map(str, files), *(flags or ("--into", str(tmp_path / "next")))]), day, plan


def test_the_fitted_figures_can_be_copied_into_a_day(tmp_path):
    def at_an_even_pace(day, plan):
        outcomes = driven(with_timings(day, Timings((Speed(0, 18),), (), (7, 0, 15))), plan, noise=0.02)
        return (f"{kind},{id_},done,{time_text(each.minute)}" for (kind, id_), each in outcomes.items())

    status, day, _plan = learn(
        tmp_path, folder := shutil.copytree(FOLDER / "typical", tmp_path / "day"), at_an_even_pace
    )
    for name in ("settings.toml", "speeds.csv", "rush_hours.csv"):
        shutil.copy(tmp_path / "next" / name, folder)
    learned = read_day(folder)
    assert (status, learned.settings.break_minutes) == (0, day.settings.break_minutes)
    assert [each.kmh for each in learned.traffic.speeds] == pytest.approx([18] * 3, rel=0.1)
    assert all(abs(each.factor - 1) < 0.1 for each in learned.traffic.rush_hours)
    assert learned.settings.customer_minutes == pytest.approx(7, abs=0.5)


@pytest.mark.parametrize(
    ("sample", "coordinates"), [("scarce", "wgs84"), ("products", "gcj02"), ("windows", "wgs84")]
)
def test_the_failed_and_unserved_stops_are_the_next_days_files(tmp_path, sample, coordinates):
    def two_failures(day, plan):
        served = {stop.kind: stop for stop in plan.stops}
        failed.extend(served[kind].key for kind in ("order", "return"))
        return (f"{kind},{id_},failed," for kind, id_ in failed)

    failed, folder = [], shutil.copytree(FOLDER / sample, tmp_path / "day")
    (folder / "settings.toml").write_text(
        (folder / "settings.toml").read_text().replace("wgs84", coordinates)
    )
    _status, day, plan = learn(tmp_path, folder, two_failures)
    assert sorted(file.name for file in (tmp_path / "next").iterdir()) == ["customers.csv", "returns.csv"]
    again = read_day(shutil.copytree(tmp_path / "next", folder, dirs_exist_ok=True))
    stops = (*again.orders, *again.returns)
    assert {place.key for place in stops} == {*failed, *(item.key for item in plan.unserved)}
    for place in stops:
        old = day.places[place.key]
        assert (place.overdue_days, place.latest, place.quantity, place.goods) == (
            1,
            None,
            old.quantity,
            old.goods,
        )
        assert (place.lat, place.lon) == pytest.approx((old.lat, old.lon), abs=1e-6)


def test_bad_input_writes_nothing(tmp_path, capsys):
    folder = shutil.copytree(FOLDER / "quick", tmp_path / "day")
    assert learn(tmp_path, folder, lambda *_: ["order,nobody,done,"])[0] == 2
    assert "outcomes.csv, row 2" in capsys.readouterr().err and not (tmp_path / "next").exists()
    assert learn(tmp_path, folder, lambda *_: [], "--into", str(folder))[0] == 2
    assert learn(tmp_path, folder, lambda *_: [], "--set", "van_capacity=1")[0] == 2
    assert "plan.json: This plan does not fit the day" in capsys.readouterr().err

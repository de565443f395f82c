"""A large day that had too little time says so, wherever its saving is stated."""

from concurrent.futures import ThreadPoolExecutor
from contextlib import nullcontext
from dataclasses import replace

import pytest

from dashboard.cli import main, workers
from dashboard.reporting import effects, punctuality, sharing, verdicts
from dashboard.reporting.exports.handout import Handout
from dashboard.reporting.recommendations import recommendation
from engine import Comparison, compare
from engine.model.day_files import day_files, write_files
from engine.scenarios.assumptions import case_of
from engine.scenarios.haste import is_rough
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps import runner
from engine.scenarios.sweeps.runs import Run
from sample_data.generator import generate

DAY = "city-relaxed-S12-D320-R40"


@pytest.fixture(scope="module")
def hasty():
    return compare(generate(DAY), iterations=2000)


def with_effort(comparison, **changes):
    plans = {
        system: replace(plan, efforts=tuple(replace(effort, **changes) for effort in plan.efforts))
        for system, plan in comparison.plans.items()
    }
    return Comparison(comparison.day, plans)


def test_its_finding_is_rough_and_gives_no_advice_and_no_year(hasty):
    def scenario(comparison):
        return Scenario("", Question(comparison.day), comparison, (case_of(comparison),) * 2)

    def first_figure(own):
        return Handout(own).proposal.key_figures()[0].label

    assert verdicts.headline(hasty).startswith("Rough, as this day needs more time to plan. One fleet")
    assert recommendation(scenario(hasty)) == verdicts.headline(hasty)
    assert first_figure(scenario(hasty)) == "Cost a day"
    thorough = scenario(with_effort(hasty, iterations=10_000))
    assert recommendation(thorough).startswith("Run one fleet") and first_figure(thorough) == "Cost a year"


@pytest.mark.parametrize(
    ("effort", "doubt"),
    [
        ({}, "One of the two had too little time to plan."),
        ({"stopped": True}, "One of the two was stopped early."),
        ({"iterations": 10_000}, None),
    ],
)
def test_a_difference_says_when_one_side_is_rough(hasty, effort, doubt):
    off, on = with_effort(hasty, **effort), with_effort(hasty, iterations=10_000)
    before, after = Scenario("", Question(off.day), off), Scenario("", Question(on.day, sharing=True), on)
    for said in (
        effects.about_the_change(before, after, 0),
        sharing.about_sharing(off.plans["integrated"], on.plans["integrated"], 0),
        punctuality.about_window_cost(off, on, 0),
    ):
        assert said.endswith(doubt) if doubt else "One of the two" not in said


def test_small_days_and_plans_without_a_search_are_not_judged(hasty):
    assert not is_rough(with_effort(hasty, seconds=0.0))
    assert not is_rough(compare(generate("tight-S10-D30-R9"), iterations=10))


def test_a_sweep_counts_its_hasty_runs(hasty, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(workers, "on_this_machine", lambda _: nullcontext((ThreadPoolExecutor(1), None)))
    monkeypatch.setattr(runner, "chains", lambda *_: [[Run("capacity", "200", False)]])
    write_files(day_files(hasty.day), tmp_path / "day")
    table = str(tmp_path / "sweep.csv")
    assert main(["sweep", str(tmp_path / "day"), "--csv", table, "--iterations", "500"]) == 0
    assert "Runs that were too short to trust: 1." in capsys.readouterr().out

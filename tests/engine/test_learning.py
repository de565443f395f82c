import random
from statistics import mean

import pytest

from engine import RushHour, Speed, read_day, solve
from engine.model.timeline import timeline
from engine.outcomes.learning import learn
from engine.outcomes.outcome import Outcome
from engine.outcomes.ticks import driven_shifts
from engine.outcomes.timings import Stretch, Stretches, Timings, timings_of, with_timings
from sample_data import FOLDER
from sample_data.driving import driven, finishing_minutes
from tests.support.days import on_a_line, with_windows

SLOWER = Timings((Speed(0, 14), Speed(3, 20), Speed(10, 45)), (RushHour(450, 630, 1.8),), (6.0, 0.0, 22.0))


@pytest.fixture(scope="module")
def planned():
    day = read_day(FOLDER / "typical")
    return day, solve(day, iterations=5000, method="search")


def times(day, plan):
    return [
        minute
        for trips in plan.by_van.values()
        for _, minute in finishing_minutes(day, trips, 0, random.Random())
    ]


@pytest.mark.parametrize("sample", ["typical", "windows"])
def test_under_its_own_figures_a_plan_is_driven_as_its_timeline_says(sample):
    day = read_day(FOLDER / sample).with_settings(parking_minutes=1.5)
    shifts = [timeline(day, trips) for trips in solve(day, iterations=2000, method="search").by_van.values()]
    clocks = Stretches([Stretch(day, own, own[0].start) for own in shifts]).clocks(timings_of(day))
    assert clocks[-1] == pytest.approx([own[-1].end for own in shifts], abs=1)


@pytest.mark.parametrize("batched", [0, 0.2])
def test_other_speeds_are_learned_from_noisy_days(planned, batched):
    day, plan = planned
    true = with_timings(day, SLOWER)
    days = [driven_shifts(day, plan, driven(true, plan, batched=batched, seed=seed)) for seed in range(3)]
    lesson = learn(days, timings_of(day))
    assert lesson.is_judged_by_days and lesson.error_after < lesson.error_before / 3
    errors = (
        abs(a - b)
        for a, b in zip(times(with_timings(day, lesson.timings), plan), times(true, plan), strict=True)
    )
    assert mean(errors) < 8


def test_nothing_is_offered_where_the_figures_were_right(planned):
    day, plan = planned
    lesson = learn([driven_shifts(day, plan, driven(day, plan))], timings_of(day))
    assert (lesson.is_better, lesson.timings, lesson.is_judged_by_days) == (False, timings_of(day), False)


def test_a_few_times_teach_nothing(planned):
    day, plan = planned
    few = dict(list(driven(day, plan).items())[:20])
    assert learn([driven_shifts(day, plan, few)], timings_of(day)) is None


@pytest.mark.parametrize(
    ("ticked", "trusted"),
    [
        ([495, 510, 525, 540, 555], [495, 510, 525, 540, 555]),
        ([495, 540, 540, 541, 555], [495, 541, 555]),
        ([495, 900, 525, 540, 555], [495, 525, 540, 555]),
        ([555, 540, 525, 510, 495], []),
    ],
)
def test_batches_and_ticks_out_of_order_are_not_trusted(ticked, trusted):
    day = with_windows(
        on_a_line(returns=[(10 * n, 1) for n in range(1, 6)]), R1="-8:15", R2="-8:30", R3="-8:45", R4="-9:00"
    )
    outcomes = {place.key: Outcome("done", minute) for place, minute in zip(day.returns, ticked, strict=True)}
    shifts = driven_shifts(day, solve(day, iterations=500, method="search"), outcomes)
    assert [tick.minute for shift in shifts for tick in shift.ticks] == trusted

"""The first sample's result, which comes with StoreRoute. `python -m dashboard.state.first_result` makes it anew."""

import gzip
import json
import logging
import zlib
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from dashboard.state.datasets import sample, usual_seconds
from dashboard.state.uploads import Dataset
from dashboard.state.workspace import Request, Result, Workspace
from engine import Day, InputError, Plan, check_plan, compare
from engine.model.files import replace_file
from engine.scenarios.assumptions import days_to_try, solve_cases
from engine.scenarios.best_plans import BestPlans
from engine.scenarios.saved_forms import UNREADABLE, whole_plan_from_json, whole_plan_to_json
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario
from engine.scenarios.sweeps.restating import RunAnswers
from engine.scenarios.sweeps.runs import CASE, MEETING_ANALYSES, NOISE, Point, chains, day_of, execute

FILE = Path(__file__).with_name("first_result.json.gz")
RELATED_FILE = FILE.with_name("first_result_plans.json.gz")
SWEEP_SECONDS = 5
STORED_ANALYSES = (*MEETING_ANALYSES, CASE)


def first_request() -> Request:
    """Return what the sidebar asks for before anyone has touched it."""
    dataset = sample("typical")
    day = dataset.day
    return Request(dataset, day.settings, False, None, "uploaded", usual_seconds(day), False, day.van_types)


def answering(request: Request) -> Result | None:
    if request != first_request() or (result := _loaded()) is None:
        return None
    return replace(result, points=list(result.points))


@cache
def _loaded() -> Result | None:
    """Load the stored first result.

    If one of its plans fails the check, return None, and the day is planned like any other.
    """
    request = first_request()
    try:
        scenario, points = open_scenario(gzip.decompress(FILE.read_bytes()), FILE.name)
    except (OSError, EOFError, zlib.error, InputError) as error:
        logging.getLogger(__name__).warning("The stored first result cannot be used: %s", error)
        return None
    if scenario.question != request.question():
        logging.getLogger(__name__).warning("The stored first result is for another day.")
        return None
    return Result(request, scenario, points=points, is_stored=True)


def best_plans(workspace: Workspace, dataset: Dataset) -> BestPlans:
    """Return this browser's best plans for a dataset.

    The browser's. For the first sample they include the plans behind its stored range and sweeps.
    """
    best = workspace.best_plans(dataset)
    for day, plans in _related_plans() if dataset == first_request().dataset else ():
        answer = best.answer(day, plans[0].sharing)
        answer.plans = {plan.system: plan for plan in plans} | dict(answer.plans)
    return best


def _related_days(question: Question) -> list[tuple[Day, bool]]:
    """Return the days behind the stored range and sweeps, each with whether sharing is on."""
    runs = (run for chain in chains(question, STORED_ANALYSES) for run in chain if run.exchanges_routes)
    swept = ((day_of(question, run), run.sharing) for run in runs)
    return [*((day, question.sharing) for day in days_to_try(question.day)), *swept]


@cache
def _related_plans() -> list[tuple[Day, list[Plan]]]:
    """Load the plans behind the stored range and sweeps.

    The first screen does not wait for them, and one that breaks a rule is left out.
    """
    try:
        stored = json.loads(gzip.decompress(RELATED_FILE.read_bytes()))
        days = _related_days(first_request().question())
        related = [
            (day, list(map(whole_plan_from_json, own))) for (day, _), own in zip(days, stored, strict=True)
        ]
    except (OSError, EOFError, InputError, *UNREADABLE) as error:
        logging.getLogger(__name__).warning("The stored plans cannot be used: %s", error)
        return []
    return [(day, plans) for day, plans in related if not any(check_plan(day, plan) for plan in plans)]


def main() -> None:
    request, best = first_request(), BestPlans()
    question, points = request.question(), list[Point]()
    options: dict[str, Any] = {"sharing": request.sharing, "seconds": request.seconds}
    scenario = Scenario(request.dataset.label, question, compare(question.day, **options))
    scenario = scenario.with_range(solve_cases(scenario.comparison, **options), best)
    for chain in chains(question, STORED_ANALYSES):
        plans = list(scenario.restated(best).plans.values())
        for run in chain:
            day, seconds = day_of(question, run), request.seconds if run.variant else SWEEP_SECONDS
            starts = plans if run.variant else [] if run.analysis == NOISE else best.starts(day, run.sharing)
            more, plans = execute(question, run, starts, {"seconds": seconds})
            if run.exchanges_routes or not run.variant:
                best.keep(day, plans[: len(more)])
            points += more
    points = RunAnswers().restated(question, points, best)
    related = [best.answer(day, sharing).plans.values() for day, sharing in _related_days(question)]
    stored = json.dumps([list(map(whole_plan_to_json, plans)) for plans in related])
    replace_file(FILE, gzip.compress(save_scenario(scenario.restated(best), points), mtime=0))
    replace_file(RELATED_FILE, gzip.compress(stored.encode(), mtime=0))


if __name__ == "__main__":
    main()

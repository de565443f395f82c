"""The first sample's result, which comes with StoreRoute. `python -m dashboard.state.first_result` makes it anew."""

import gzip
import logging
import zlib
from dataclasses import replace
from functools import cache
from pathlib import Path

from dashboard.state.datasets import sample, usual_seconds
from dashboard.state.workspace import Request, Result
from engine import InputError, Plan, compare
from engine.model.files import replace_file
from engine.scenarios.assumptions import solve_cases
from engine.scenarios.scenario import Scenario
from engine.scenarios.scenario_file import open_scenario, save_scenario
from engine.scenarios.sweeps.runs import MEETING_ANALYSES, Point, chains, execute

FILE = Path(__file__).with_name("first_result.json.gz")
SWEEP_SECONDS = 5


def first_request() -> Request:
    """What the sidebar asks for before anyone has touched it."""
    dataset = sample("typical")
    day = dataset.day
    return Request(dataset, day.settings, False, None, "uploaded", usual_seconds(day), False, day.van_types)


def answering(request: Request) -> Result | None:
    if request != first_request() or (result := _loaded()) is None:
        return None
    return replace(result, points=list(result.points))


@cache
def _loaded() -> Result | None:
    """Opening checks each plan. One that does not hold is not shown, and the day is planned as any other."""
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


def main() -> None:
    request = first_request()
    question, points = request.question(), list[Point]()
    comparison = compare(question.day, sharing=request.sharing, seconds=request.seconds)
    cases = tuple(solve_cases(comparison, sharing=request.sharing, seconds=request.seconds))
    for chain in chains(question, MEETING_ANALYSES):
        earlier: list[Plan] = []
        for run in chain:
            more, earlier = execute(question, run, earlier, {"seconds": SWEEP_SECONDS})
            points += more
    scenario = Scenario(request.dataset.label, question, comparison, cases)
    replace_file(FILE, gzip.compress(save_scenario(scenario, points), mtime=0))


if __name__ == "__main__":
    main()

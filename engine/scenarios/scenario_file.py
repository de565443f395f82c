"""A scenario as one versioned JSON file, which opens without solving."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.errors import input_error, too_new
from engine.model.message import Message
from engine.model.plan import SYSTEMS
from engine.scenarios.assumptions import Case, case_of
from engine.scenarios.pilot import Pilot
from engine.scenarios.saved_forms import (
    UNREADABLE,
    day_from_json,
    day_to_json,
    drop_people,
    places_from_json,
    places_to_json,
    whole_plan_from_json,
    whole_plan_to_json,
)
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps.runs import Point

KIND, FORMAT = "storeroute-scenario", 1


def save_scenario(
    scenario: Scenario, points: Sequence[Point] = (), stamp: Mapping[str, Any] | None = None
) -> bytes:
    """Return a scenario's file.

    The day after its what-ifs is stored too, so the file does not depend on how they are drawn.
    """
    question, day = scenario.question, scenario.day
    content = {
        "name": scenario.name,
        "sharing": question.sharing,
        "return_rate": question.return_rate,
        "stock_level": question.stock_level,
        **day_to_json(question.uploaded),
        "planned": places_to_json(day) if question.is_what_if else None,
        "plans": {system: whole_plan_to_json(plan) for system, plan in scenario.plans.items()},
        "sweep": [asdict(point) for point in points],
        "cases": [asdict(case) for case in scenario.cases],
    } | ({} if question.pilot.is_whole_day else {"pilot": question.pilot})
    data = {
        "kind": KIND,
        "format": FORMAT,
        "sha256": _digest(content),
        "content": content,
        "stamp": stamp or {},
    }
    return json.dumps(data, ensure_ascii=False).encode()


def open_scenario(
    file: bytes, name: str = "", needs_all_systems: bool = True
) -> tuple[Scenario, list[Point]]:
    """Read a scenario's file. Raises `InputError`. Each plan is checked again before it is handed out."""
    try:
        data = json.loads(file)
        if not (is_newer := data["kind"] == KIND and data["format"] > FORMAT):
            if data["kind"] != KIND or data["sha256"] != _digest(data["content"]):
                raise ValueError("not as it was saved")
            return _scenario(data["content"], needs_all_systems), [
                Point(**point) for point in data["content"]["sweep"]
            ]
    except UNREADABLE:
        is_newer = False
    if is_newer:
        raise too_new(name)
    raise input_error(Message("This file is not a StoreRoute scenario, or it is damaged."), file=name)


def without_people(file: bytes) -> bytes:
    data = json.loads(file)
    drop_people(data["content"])
    return _signed(data)


def with_sweep(file: bytes, change: Callable[[list[Point]], list[Point]]) -> bytes:
    """Return the same file, with its sweeps' points changed."""
    data = json.loads(file)
    points = change([Point(**point) for point in data["content"]["sweep"]])
    data["content"]["sweep"] = [asdict(point) for point in points]
    return _signed(data)


def _signed(data: dict[str, Any]) -> bytes:
    return json.dumps(data | {"sha256": _digest(data["content"])}, ensure_ascii=False).encode()


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _scenario(content: Any, needs_all_systems: bool) -> Scenario:
    uploaded = day_from_json(content)
    day = replace(uploaded, **places_from_json(content["planned"])) if content["planned"] else uploaded
    systems = (system for system in SYSTEMS if needs_all_systems or system in content["plans"])
    plans = {system: whole_plan_from_json(content["plans"][system]) for system in systems}
    if any(plan.system != system or check_plan(day, plan) for system, plan in plans.items()):
        raise ValueError("a plan breaks the rules")
    pilot = Pilot(*(tuple(map(str, names)) for names in content.get("pilot", ())))
    question = Question(uploaded, content["sharing"], content["return_rate"], content["stock_level"], pilot)
    comparison, cases = Comparison(day, plans), tuple(Case(**each) for each in content.get("cases", ()))
    if cases and cases[0] != case_of(comparison):
        raise ValueError("the range is of other plans")
    return Scenario(str(content["name"]), question.with_day(day), comparison, cases)

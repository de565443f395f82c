"""A scenario as one versioned JSON file, which opens without solving."""

import base64
import hashlib
import json
import re
import zlib
from collections.abc import Mapping, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from engine.model.checker import check_plan
from engine.model.comparison import Comparison
from engine.model.day import Day, Matrix, Place, Unplaced
from engine.model.errors import Finding, input_error
from engine.model.message import Message
from engine.model.plan import SYSTEMS, Effort, Plan
from engine.model.plan_json import NEWER, UPDATE, plan_from_json, plan_to_json
from engine.model.settings import Settings
from engine.model.vans import VanType
from engine.scenarios.assumptions import Case, case_of
from engine.scenarios.scenario import Question, Scenario
from engine.scenarios.sweeps.runs import Point

KIND, FORMAT = "storeroute-scenario", 1
LARGEST_MATRIX = 4000
PLAIN_FIELD = re.compile(r"\{\w+(:,?(\.\df)?)?\}")


def save_scenario(
    scenario: Scenario, points: Sequence[Point] = (), stamp: Mapping[str, Any] | None = None
) -> bytes:
    """The day after its what-ifs is stored too, so the file does not depend on how they are drawn."""
    question, day = scenario.question, scenario.day
    content = {
        "name": scenario.name,
        "sharing": question.sharing,
        "return_rate": question.return_rate,
        "stock_level": question.stock_level,
        "settings": day.settings.to_write(),
        "uploaded": _places_to_json(question.uploaded),
        "planned": _places_to_json(day) if question.is_what_if else None,
        "matrix": day.matrix and _matrix_to_json(day.matrix),
        "left_out": [_finding_to_json(finding) for finding in day.left_out],
        "plans": {system: _plan_to_json(plan) for system, plan in scenario.plans.items()},
        "sweep": [asdict(point) for point in points],
        "unplaced": [asdict(each) for each in day.unplaced],
        "estimated": day.estimated,
        "van_types": [asdict(each) for each in day.van_types],
        "cases": [asdict(case) for case in scenario.cases],
    }
    data = {
        "kind": KIND,
        "format": FORMAT,
        "sha256": _digest(content),
        "content": content,
        "stamp": stamp or {},
    }
    return json.dumps(data, ensure_ascii=False).encode()


def open_scenario(file: bytes, name: str = "") -> tuple[Scenario, list[Point]]:
    """Raises `InputError`. Each plan is checked again before it is handed out."""
    try:
        data = json.loads(file)
        if not (is_newer := data["kind"] == KIND and data["format"] > FORMAT):
            if data["kind"] != KIND or data["sha256"] != _digest(data["content"]):
                raise ValueError("not as it was saved")
            return _scenario(data["content"]), [Point(**point) for point in data["content"]["sweep"]]
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, zlib.error):
        is_newer = False
    if is_newer:
        raise input_error(NEWER, UPDATE, name)
    raise input_error(Message("This file is not a StoreRoute scenario, or it is damaged."), file=name)


def _places_to_json(day: Day) -> list[dict[str, Any]]:
    unset: dict[str, Any] = {"goods": {}, "earliest": None, "latest": None}
    return [
        {k: v for k, v in vars(place).items() if k not in unset or v != unset[k]}
        for place in day.places.values()
    ]


def _digest(content: Any) -> str:
    return hashlib.sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()


def _scenario(content: Any) -> Scenario:
    left_out = tuple(
        Finding(
            **each | {"cause": _message(each["cause"]), "remedy": each["remedy"] and _message(each["remedy"])}
        )
        for each in content["left_out"]
    )
    shared = Settings(**content["settings"]), content["matrix"] and _matrix(content["matrix"]), left_out
    unplaced = tuple(Unplaced(**each) for each in content.get("unplaced", ()))
    estimated = tuple((kind, id_) for kind, id_ in content.get("estimated", ()))
    van_types = tuple(VanType(**each) for each in content.get("van_types", ()))

    def day_of(rows: list[Any]) -> Day:
        places = [Place(**row) for row in rows]
        stores, orders, returns = (
            tuple(p for p in places if p.kind == kind) for kind in ("store", "order", "return")
        )
        return Day(places[0], stores, orders, returns, *shared, unplaced, estimated, van_types)

    uploaded = day_of(content["uploaded"])
    day = day_of(content["planned"]) if content["planned"] else uploaded
    plans = {system: _plan(content["plans"][system]) for system in SYSTEMS}
    if any(plan.system != system or check_plan(day, plan) for system, plan in plans.items()):
        raise ValueError("a plan breaks the rules")
    question = Question(uploaded, content["sharing"], content["return_rate"], content["stock_level"])
    vars(question)["day"] = day
    comparison, cases = Comparison(day, plans), tuple(Case(**each) for each in content.get("cases", ()))
    if cases and cases[0] != case_of(comparison):
        raise ValueError("the range is of other plans")
    return Scenario(str(content["name"]), question, comparison, cases)


def _plan_to_json(plan: Plan) -> dict[str, Any]:
    messages = [_message_to_json(item.message) for item in plan.unserved]
    efforts = [
        {key: value for key, value in vars(each).items() if key != "open_tree"} for each in plan.efforts
    ]
    return plan_to_json(plan) | {"messages": messages, "efforts": efforts}


def _plan(data: Any) -> Plan:
    plan = plan_from_json(data)
    unserved = (
        replace(item, message=_message(m)) for item, m in zip(plan.unserved, data["messages"], strict=True)
    )
    efforts = (Effort(**each | {"history": tuple(map(tuple, each["history"]))}) for each in data["efforts"])
    return replace(plan, unserved=tuple(unserved), efforts=tuple(efforts))


def _finding_to_json(finding: Finding) -> dict[str, Any]:
    remedy = finding.remedy and _message_to_json(finding.remedy)
    return vars(finding) | {"cause": _message_to_json(finding.cause), "remedy": remedy}


def _message_to_json(message: Message) -> dict[str, Any]:
    values = {k: _message_to_json(v) if isinstance(v, Message) else v for k, v in message.values}
    return {"template": message.template, "values": values}


def _message(data: Any) -> Message:
    # A template from a file may only fill in values, not reach into them or pad them without end.
    if re.search("[{}]", PLAIN_FIELD.sub("", data["template"])):
        raise ValueError("not a plain template")
    message = Message(
        data["template"], **{k: _message(v) if isinstance(v, dict) else v for k, v in data["values"].items()}
    )
    str(message)
    return message


def _matrix_to_json(matrix: Matrix) -> dict[str, Any]:
    def packed(grid: Any, dtype: str) -> str | None:
        return (
            None
            if grid is None
            else base64.b64encode(zlib.compress(grid.astype(dtype).tobytes(), 1)).decode()
        )

    grids = {"metres": packed(matrix.metres, "<i4"), "minutes": packed(matrix.minutes, "<f8")}
    return {"labels": matrix.labels, "source": matrix.source} | grids


def _matrix(data: Any) -> Matrix:
    size = min(len(data["labels"]), LARGEST_MATRIX)

    def unpacked(text: str | None, dtype: str) -> Any:
        if text is None:
            return None
        raw = zlib.decompressobj().decompress(base64.b64decode(text), 8 * size * size + 1)
        return np.frombuffer(raw, dtype).reshape(size, size)

    return Matrix(
        tuple(data["labels"]),
        unpacked(data["metres"], "<i4"),
        unpacked(data["minutes"], "<f8"),
        data["source"],
    )

"""A day and a plan as JSON that loses nothing, for scenario files and for whatever else keeps them."""

import base64
import re
import zlib
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from engine.model.day import Day
from engine.model.errors import Finding
from engine.model.matrix import Matrix
from engine.model.message import Message
from engine.model.place import Place, Unplaced
from engine.model.plan import Effort, Plan
from engine.model.plan_json import plan_from_json, plan_to_json
from engine.model.settings import Settings
from engine.model.traffic import RushHour, Speed
from engine.model.vans import VanType

LARGEST_MATRIX = 4000
PLAIN_FIELD = re.compile(r"\{\w+(:,?(\.\df)?)?\}")
UNREADABLE = (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError, zlib.error)
"""What reading a damaged form may raise."""
UNSET: dict[str, Any] = {"goods": {}, "overdue_days": 0} | dict.fromkeys(
    ("earliest", "latest", "service_minutes", "carrier_price")
)
"""A place's fields that are written only where they differ from this."""


def day_to_json(day: Day) -> dict[str, Any]:
    return {
        "settings": day.settings.to_write(),
        "uploaded": places_to_json(day),
        "matrix": day.matrix and _matrix_to_json(day.matrix),
        "left_out": [_finding_to_json(finding) for finding in day.left_out],
        "unplaced": [asdict(each) for each in day.unplaced],
        "estimated": day.estimated,
        "van_types": [each.to_write() for each in day.van_types],
    } | {name: own for name, own in (("speeds", day.speeds), ("rush_hours", day.rush_hours)) if own}


def day_from_json(content: Any) -> Day:
    left_out = tuple(
        Finding(
            **each | {"cause": _message(each["cause"]), "remedy": each["remedy"] and _message(each["remedy"])}
        )
        for each in content["left_out"]
    )
    return Day(
        **places_from_json(content["uploaded"]),
        settings=Settings(**content["settings"]),
        matrix=content["matrix"] and _matrix(content["matrix"]),
        left_out=left_out,
        unplaced=tuple(Unplaced(**each) for each in content.get("unplaced", ())),
        estimated=tuple((kind, id_) for kind, id_ in content.get("estimated", ())),
        van_types=tuple(VanType(**each) for each in content.get("van_types", ())),
        speeds=tuple(Speed(*each) for each in content.get("speeds", ())),
        rush_hours=tuple(RushHour(*each) for each in content.get("rush_hours", ())),
    )


def places_to_json(day: Day) -> list[dict[str, Any]]:
    return list(map(place_to_json, day.places.values()))


def place_to_json(place: Place) -> dict[str, Any]:
    return {k: v for k, v in vars(place).items() if k not in UNSET or v != UNSET[k]}


def places_from_json(rows: list[Any]) -> dict[str, Any]:
    """Read stored places, as the fields of a `Day`."""
    places = [Place(**row) for row in rows]
    kinds = {f"{kind}s": tuple(p for p in places if p.kind == kind) for kind in ("store", "order", "return")}
    return {"warehouse": places[0]} | kinds


def drop_people(content: dict[str, Any]) -> None:
    """Take customers' names, phones, addresses and notes out of a day's JSON. Ids and points stay."""
    for row in (*content["uploaded"], *(content.get("planned") or ())):
        if row["kind"] in ("order", "return"):
            row.update(name="", details={})
    for row in content.get("unplaced", ()):
        row.update(name="", address="", phone="")
    for row in content["left_out"]:
        row.update(cause=_message_to_json(Message("This row was left out.")), remedy=None, value="")


def whole_plan_to_json(plan: Plan) -> dict[str, Any]:
    messages = [_message_to_json(item.message) for item in plan.unserved]
    efforts = [
        {key: value for key, value in vars(each).items() if key != "open_tree"} for each in plan.efforts
    ]
    why_carried = [stop.message and _message_to_json(stop.message) for stop in plan.by_carrier]
    added = {"why_carried": why_carried} if any(why_carried) else {}
    return plan_to_json(plan) | {"messages": messages, "efforts": efforts} | added


def whole_plan_from_json(data: Any) -> Plan:
    plan = plan_from_json(data)
    unserved = (
        replace(item, message=_message(m)) for item, m in zip(plan.unserved, data["messages"], strict=True)
    )
    efforts = (Effort(**each | {"history": tuple(map(tuple, each["history"]))}) for each in data["efforts"])
    why_carried = zip(plan.by_carrier, data.get("why_carried", [None] * len(plan.by_carrier)), strict=True)
    carried = tuple(replace(stop, message=why and _message(why)) for stop, why in why_carried)
    return replace(plan, unserved=tuple(unserved), efforts=tuple(efforts), by_carrier=carried)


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
    return (
        {"labels": matrix.labels, "source": matrix.source}
        | grids
        | ({"partial": True} if matrix.is_partial else {})
    )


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
        data.get("partial", False),
    )

"""The settings that were changed by hand on one's own files, for the next morning."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from dashboard.reporting.wording import SETTING_NAMES
from engine import Day, VanType
from engine.intake.night_shift import with_windows_after_midnight
from engine.model.settings import TIMES_IN_ORDER, setting_problems
from engine.model.traffic import RushHour, Speed
from engine.scenarios.scenario import Question

Controls = Mapping[str, Any]
TABLES = ("van_types", "speeds", "rush_hours")
"""The controls that are fields of the day, and no settings."""


def brought_by(day: Day) -> dict[str, Any]:
    settings = {key: getattr(day.settings, key) for key in (*SETTING_NAMES, "use_windows")}
    return settings | {name: getattr(day, name) for name in TABLES}


def question_on(day: Day, earlier: Mapping[str, list[Any]]) -> Question:
    values = with_changes(brought_by(day) | {"sharing": False}, earlier)
    sharing, tables = values.pop("sharing"), {name: values.pop(name) for name in TABLES}
    changed = replace(day, **tables).with_settings(**values)
    return Question(with_windows_after_midnight(changed), sharing)


def _plain(controls: Controls) -> dict[str, Any]:
    traffic = {name: list(map(list, controls[name])) for name in ("speeds", "rush_hours")}
    return {**controls, "van_types": [each.to_write() for each in controls["van_types"]], **traffic}


def changes(brought: Controls, now: Controls) -> dict[str, list[Any]]:
    """Return each control that was changed, with the files' value and the user's."""
    old, new = _plain(brought), _plain(now)
    return {key: [old[key], new[key]] for key in old if old[key] != new[key]}


def with_changes(brought: Controls, earlier: Mapping[str, list[Any]]) -> dict[str, Any]:
    """Apply earlier changes to the controls, except where the files now say something else."""
    plain = _plain(brought)
    kept = {key: new for key, (old, new) in earlier.items() if key in plain and plain[key] == old}
    if "speed_kmh" in kept:
        # A speed that was set by hand before there was a choice of traffic would else be overruled by Shanghai's.
        kept.setdefault("traffic", "none")
    for pair in TIMES_IN_ORDER:
        if any(setting_problems({key: kept.get(key, plain[key]) for key in pair})):
            kept = {key: value for key, value in kept.items() if key not in pair}
    plain |= kept
    return plain | {
        "van_types": tuple(VanType(**each) for each in plain["van_types"]),
        "speeds": tuple(Speed(*each) for each in plain["speeds"]),
        "rush_hours": tuple(RushHour(*each) for each in plain["rush_hours"]),
    }
